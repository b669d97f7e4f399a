import { evaluator, FLOAT64, type Evaluator } from '../graph/evaluate.js';
import type { Weighted } from '../model/lists.js';
import {
  TRIVIAL,
  type ElementType,
  type Intermediates,
  type Model,
  type Triplets,
  type Variables,
} from '../model/model.js';
import { checkLength } from '../problem/arguments.js';
import type { Problem } from '../problem/problem.js';
import { derive } from './counters.js';
import { fixType, type FixedType } from './fixed-type.js';
import { elementAt, ElementTable, groupAt, GroupTable, type Group } from './tables.js';

export interface ReducedProblem extends Problem {
  /** The index in the full problem of each variable. */
  readonly free: Int32Array;
  /** A point of the full problem, with the fixed values filled in. */
  expand(x: ArrayLike<number>): Float64Array;
  /** The free entries of a vector of the full problem. */
  restrict(x: ArrayLike<number>): Float64Array;
}

/** What becomes of the variables, or of the elements: each has a new index, or is FIXED at a value. */
interface Renumbering {
  readonly index: Int32Array;
  readonly value: Float64Array;
}

const FIXED = -1;

/** The problem in the variables whose bounds differ. It keeps every constraint, so multipliers carry over. */
export function withoutFixedVariables(problem: Problem): ReducedProblem {
  const { model } = problem;
  const { lower, upper } = model.variables;
  const free = Int32Array.from(lower.keys()).filter((j) => lower[j] !== upper[j]);

  return Object.assign(derive(problem, free.length < problem.n ? reduce(model, free) : model), {
    free: free.slice(),
    expand(x: ArrayLike<number>): Float64Array {
      checkLength(x, 'x', free.length, 'the number of free variables');
      const full = lower.slice();
      free.forEach((j, k) => (full[j] = x[k]));
      return full;
    },
    restrict(x: ArrayLike<number>): Float64Array {
      checkLength(x, 'x', problem.n, "the full problem's n");
      return Float64Array.from(free, (j) => x[j]);
    },
  });
}

/** The model with each changeable parameter replaced by its value. */
export function withoutParameters(model: Model): Model {
  return model.intermediates?.parameterCount ? reduce(model, Int32Array.from(model.variables.lower.keys())) : model;
}

function reduce(model: Model, free: Int32Array): Model {
  const { count: n, lower } = model.variables;
  const size = n + (model.intermediates?.count ?? 0);
  const variables = { index: new Int32Array(size).fill(FIXED), value: new Float64Array(size) };
  variables.value.set(lower);
  free.forEach((j, k) => (variables.index[j] = k));
  const elements = new ElementReducer(model, variables);
  const reduceGroup = (i: number): Group => {
    const group = groupAt(model.groups, i);
    for (const { index } of group.elements) elements.reduce(index);
    const [linear, nonlinear] = [split(group.linear, variables), split(group.elements, elements)];
    const constant = group.constant - linear.fixedSum - nonlinear.fixedSum;
    return { ...group, linear: linear.terms, elements: nonlinear.terms, constant };
  };

  // An intermediate that depends on fixed variables alone is fixed too.
  const definitions = new Map<number, Group | undefined>();
  let next = free.length;
  model.intermediates?.groups.forEach((i, k) => {
    const group = reduceGroup(i);
    const isFixed = !group.linear.length && !group.elements.length;
    if (isFixed) variables.value[n + k] = 0 - group.constant;
    else variables.index[n + k] = next++;
    definitions.set(i, isFixed ? undefined : group);
  });
  for (let e = 0; e < model.elements.count; e++) elements.reduce(e);

  const groups = new GroupTable();
  const places = Int32Array.from({ length: model.groups.count }, (_, i) => {
    const group = definitions.has(i) ? definitions.get(i) : reduceGroup(i);
    return group ? groups.add(group, () => model.groups.names[i]) : FIXED;
  });
  const moved = (list: Int32Array): Int32Array => list.map((i) => places[i]);

  const { quadratic, remainder } = reduceQuadratic(model.objective.quadratic, variables);
  const added = remainder ? [groups.add(remainder, () => 'FIXED TERMS')] : [];
  return {
    ...model,
    variables: selectVariables(model.variables, free),
    elementTypes: elements.types,
    elements: elements.table.build(),
    groups: groups.build(),
    objective: { ...model.objective, quadratic, groups: Int32Array.from([...moved(model.objective.groups), ...added]) },
    constraints: { ...model.constraints, groups: moved(model.constraints.groups) },
    intermediates: model.intermediates && remaining(model.intermediates.levels, moved(model.intermediates.groups)),
  };
}

/** The intermediates whose groups are not FIXED. */
function remaining(levels: Int32Array, allGroups: Int32Array): Intermediates | undefined {
  const groups = allGroups.filter((group) => group !== FIXED);
  const before = new Int32Array(allGroups.length + 1);
  allGroups.forEach((group, k) => (before[k + 1] = before[k] + Number(group !== FIXED)));
  const starts = Int32Array.from(new Set(levels.map((k) => before[k])));
  return groups.length ? { count: groups.length, groups, levels: starts, parameterCount: 0 } : undefined;
}

function selectVariables(variables: Variables, free: Int32Array): Variables {
  const select = (values: ArrayLike<number>): Float64Array => Float64Array.from(free, (j) => values[j]);
  let names: string[] | undefined;
  return {
    count: free.length,
    start: select(variables.start),
    lower: select(variables.lower),
    upper: select(variables.upper),
    scale: select(variables.scale),
    kind: Uint8Array.from(select(variables.kind)),
    get names() {
      return (names ??= Array.from(free, (j) => variables.names[j]));
    },
  };
}

/** Gives each pattern of fixed variables a type of its own, and evaluates the elements that have become constant. */
class ElementReducer implements Renumbering {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly types: ElementType[] = [];
  readonly table = new ElementTable();
  private readonly isDone: Uint8Array;
  private readonly variants = new Map<string, FixedType & { index: number; evaluate: Evaluator<number> }>();

  constructor(
    private readonly model: Model,
    private readonly variables: Renumbering,
  ) {
    const { count } = model.elements;
    this.index = new Int32Array(count).fill(FIXED);
    this.value = new Float64Array(count);
    this.isDone = new Uint8Array(count);
  }

  /** What becomes of the element's variables must be settled by now. */
  reduce(e: number): void {
    if (this.isDone[e]) return;
    this.isDone[e] = 1;
    const { model, variables, variants } = this;
    const element = elementAt(model.elements, e);
    const isFixed = element.variables.map((j) => variables.index[j] === FIXED);
    const key = `${element.type} ${isFixed.join()}`;
    let variant = variants.get(key);
    if (!variant) {
      const original = model.elementTypes[element.type];
      const name = isFixed.includes(true) ? `${original.name}_${variants.size}` : original.name;
      const { type, shifts } = fixType(original, isFixed, name);
      const index = type.variables.length ? this.types.push(type) - 1 : FIXED;
      variant = { type, shifts, index, evaluate: evaluator([type.value], FLOAT64) };
      variants.set(key, variant);
    }

    const parameters = [...element.parameters, ...variant.shifts((k) => variables.value[element.variables[k]])];
    if (variant.index === FIXED) {
      [this.value[e]] = variant.evaluate([], parameters);
    } else {
      const bound = element.variables.map((j) => variables.index[j]).filter((j) => j !== FIXED);
      const reduced = { type: variant.index, variables: bound, parameters };
      this.index[e] = this.table.add(reduced, () => model.elements.names[e]);
    }
  }
}

function split(all: readonly Weighted[], renumbering: Renumbering): { terms: Weighted[]; fixedSum: number } {
  const terms: Weighted[] = [];
  let fixedSum = 0;
  for (const { index, weight } of all) {
    if (renumbering.index[index] === FIXED) fixedSum += weight * renumbering.value[index];
    else terms.push({ index: renumbering.index[index], weight });
  }
  return { terms, fixedSum };
}

/** The free block of ½ xᵀHx, and a linear group for the entries that touch a fixed variable. */
function reduceQuadratic(H: Triplets, { index, value }: Renumbering): { quadratic: Triplets; remainder?: Group } {
  const kept: number[] = [];
  const slopes = new Map<number, number>();
  let constant = 0;
  H.values.forEach((entry, k) => {
    const [i, j] = [H.rows[k], H.cols[k]];
    const [fixed, other] = index[i] === FIXED ? [i, j] : [j, i];
    if (index[fixed] !== FIXED) kept.push(k);
    else if (index[other] === FIXED) constant -= (i === j ? 0.5 : 1) * entry * value[i] * value[j];
    else slopes.set(index[other], (slopes.get(index[other]) ?? 0) + entry * value[fixed]);
  });

  const quadratic = {
    rows: Int32Array.from(kept, (k) => index[H.rows[k]]),
    cols: Int32Array.from(kept, (k) => index[H.cols[k]]),
    values: Float64Array.from(kept, (k) => H.values[k]),
  };
  if (kept.length === H.values.length) return { quadratic };
  const linear = Array.from(slopes, ([index, weight]) => ({ index, weight }));
  return { quadratic, remainder: { type: TRIVIAL, parameters: [], linear, elements: [], constant, scale: 1 } };
}
