/** The plans and arrays of a model with intermediates, under the names by which runtimes/c/nested.c uses them. */
import { Planner } from '../../engines/compiled/planner.js';
import { listByRow } from '../../engines/compiled/sparsity/pattern.js';
import { FLOAT64_NUMBERS } from '../../engines/float64.js';
import { completionOf, LINEAR } from '../../engines/nested/complete.js';
import { Dependencies, parametersOf, type NestedModel } from '../../engines/nested/dependencies.js';
import { tapeLayout } from '../../engines/nested/elimination.js';
import { joined, linksOf, mirroredLinks, type Links } from '../../engines/nested/links.js';
import { reducedHessian, reducedJacobian, withinVariables, type Reduced } from '../../engines/nested/reduced.js';
import { FLOAT64_SWEEPS } from '../../engines/nested/sweeps.js';
import type { DerivativeSource } from '../../model/derivatives.js';
import { LimitError } from '../../model/limits.js';
import { listAt } from '../../model/lists.js';
import type { ArrayTable } from './arrays.js';
import { addCommonPlans, withinLimit, type Evaluation } from './plain.js';
import type { PlanTable } from './plans.js';
import { rangeKernel } from './scalar-loop.js';
import { block, enumeration, initialised } from './syntax.js';
import { kernelsOf, MAX_LANES } from './vector-loop.js';

/** In place of an array's number. */
const MISSING = -1;

export function nestedEvaluation(
  model: NestedModel,
  derivatives: DerivativeSource,
  plans: PlanTable,
  arrays: ArrayTable,
): Evaluation {
  const dependencies = new Dependencies(model);
  const { n, size, curved } = dependencies;
  const m = model.constraints.count;
  const [outer, inner] = [dependencies.outer, dependencies.inner].map((part) => new Planner(part, { derivatives }));
  const outerJacobian = addCommonPlans(outer, plans);
  const [outerHessian, innerHessian, innerJacobian] = [outer.hessian(true), inner.hessian(true), inner.jacobian()];
  plans.add('HESSIAN', outerHessian);
  plans.add('INNER_JACOBIAN', innerJacobian, [innerJacobian.outputs.values]);
  plans.add('INNER_HESSIAN', innerHessian);
  plans.add('INNER_PRODUCT', inner.hessianProduct(true));
  addCompletion(model, plans);

  const layout = tapeLayout(dependencies, innerJacobian.pattern);
  const tape = { ...layout, values: layout.constants };
  const setting = { n, tape, numbers: FLOAT64_NUMBERS, sweeps: FLOAT64_SWEEPS, maxNonzeros: outer.maxNonzeros };
  const [a, b] = [outerHessian.pattern, innerHessian.pattern];
  const byInputs = { rows: joined(a.rows, b.rows), cols: joined(a.cols, b.cols) };
  const jacobian = reducedJacobian(setting, outerJacobian, m);
  const hessian = withinLimit(() =>
    tape.cols.length ? reducedHessian(setting, byInputs) : withinVariables<Float64Array>(byInputs, n, n),
  );

  const inputs = new Float64Array(size);
  inputs.set(parametersOf(model), n);
  const nodes = Math.max(size, m);
  const numbers = {
    INTERMEDIATES: size - n,
    OUTER_ENTRIES: a.size,
    INPUTS: arrays.work(size, inputs),
    ...Object.fromEntries(['ADJOINTS', 'TANGENTS', 'PRODUCT', 'ADDEND'].map((name) => [name, arrays.work(size)])),
    CURVED: arrays.integers(curved),
    MULTIPLIERS: arrays.work(curved.length),
    TAPE: arrays.work(tape.values.length, tape.values),
    TAPE_START: arrays.integers(tape.start),
    TAPE_COLS: arrays.integers(tape.cols),
    TAPE_CHANGING: arrays.integers(tape.changing),
    TAPE_SLOPES: arrays.integers(tape.slopes),
    INNER_SLOPES: arrays.work(innerJacobian.pattern.size),
    JACOBIAN_BY_INPUTS: arrays.work(outerJacobian.size),
    HESSIAN_BY_INPUTS: arrays.work(a.size + b.size),
    BEFORE: arrays.work(MAX_LANES * nodes),
    AFTER: arrays.work(MAX_LANES * nodes),
    QUEUES: arrays.integerWork(4 * nodes),
  };
  const declarations = [
    enumeration(numbers),
    `static const Links JACOBIAN_LINKS = ${printLinks(linksOf(outerJacobian, m), arrays)};`,
    `static const Links HESSIAN_LINKS = ${printLinks(mirroredLinks(byInputs, size), arrays)};`,
    printRoute('JACOBIAN_ROUTE', jacobian.method, arrays),
    printRoute('HESSIAN_ROUTE', hessian instanceof LimitError ? {} : hessian.method, arrays),
  ];
  return {
    jacobian: listByRow(m, [jacobian]),
    hessian: hessian instanceof LimitError ? hessian : listByRow(n, [hessian]),
    declarations,
    runtime: { before: ['nested-types.c'], after: ['routes.c', 'nested.c'] },
  };
}

/** The plan that fills in the intermediates, level by level. */
function addCompletion(model: NestedModel, plans: PlanTable): void {
  const { inputs, loops, schedule } = completionOf(model);
  const { linear, constant } = model.groups;
  const own = model.intermediates.groups;
  const start = new Int32Array(own.length + 1);
  own.forEach((group, k) => (start[k + 1] = start[k] + listAt(linear, group).length));
  const entries = new Int32Array(start[own.length]);
  own.forEach((group, k) => {
    for (let slot = start[k]; slot < start[k + 1]; slot++) entries[slot] = linear.start[group] + slot - start[k];
  });
  const numbers = [
    Float64Array.from(entries, (entry) => linear.weights[entry]),
    Float64Array.from(own, (group) => constant[group]),
  ];
  const turns = new Int32Array(loops.length);
  for (let k = 0; k < schedule.length; k += 3) if (schedule[k] !== LINEAR) turns[schedule[k]]++;

  plans.addStatements('COMPLETION', inputs, (place, call) => {
    const rows = `(Rows){${place(start)}, ${place(entries.map((entry) => linear.items[entry]))}}`;
    const data = numbers.map((list) => place({ length: list.length, data: list }));
    const setLinear = `set_linear_parts(${[place(inputs), model.variables.count, rows, ...data].join(', ')}, next[1], next[2]);`;
    const cases = loops.map((loop, k) => {
      // A loop that serves only one level reads nothing that it writes, so its iterations can run side by side.
      const calls =
        turns[k] === 1
          ? kernelsOf(loop).map((kernel) => call(kernel))
          : [call(rangeKernel(loop), 'next[1]', 'next[2]')];
      return `case ${k}: ${calls.join(' ')} break;`;
    });
    const head = `for (const int *next = ${place(schedule)}, *end = next + ${schedule.length}; next < end; next += 3)`;
    return block(head, block('switch (next[0])', [...cases, `default: ${setLinear}`]));
  });
}

function printLinks(links: Links | undefined, arrays: ArrayTable): string {
  const lists = [links?.start, links?.cols, links?.source];
  return `{${lists.map((list) => (list ? arrays.integers(list) : MISSING)).join(', ')}}`;
}

function printRoute(
  name: string,
  { route, reach, source }: Reduced<Float64Array>['method'],
  arrays: ArrayTable,
): string {
  return initialised(`static const Route ${name}`, [
    route?.seeds ?? 0,
    route?.outputs ?? 0,
    String(route?.isLower ?? false),
    ...[route?.forward, route?.middle, route?.backward].map((links) => printLinks(links, arrays)),
    ...[reach?.start, reach?.cols, source].map((list) => (list ? arrays.integers(list) : MISSING)),
    route && source ? arrays.work(source.length) : MISSING,
  ]);
}
