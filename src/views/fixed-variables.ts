import { evaluator, FLOAT64, type Evaluator } from '../graph/evaluate.js';
import { TRIVIAL, type ElementType, type Model, type Triplets, type Variables } from '../model/model.js';
import { checkLength } from '../problem/arguments.js';
import type { Problem } from '../problem/problem.js';
import { derive } from './counters.js';
import { fixType, type FixedType } from './fixed-type.js';
import { elementAt, ElementTable, groupAt, GroupTable, type Group, type Term } from './tables.js';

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

function reduce(model: Model, free: Int32Array): Model {
  const variables = { index: new Int32Array(model.variables.count).fill(FIXED), value: model.variables.lower };
  free.forEach((j, k) => (variables.index[j] = k));
  const { elementTypes, table, elements } = reduceElements(model, variables);

  const groups = new GroupTable();
  for (let i = 0; i < model.groups.count; i++) {
    const group = groupAt(model.groups, i);
    const [linear, nonlinear] = [split(group.linear, variables), split(group.elements, elements)];
    const constant = group.constant - linear.fixedSum - nonlinear.fixedSum;
    groups.add({ ...group, linear: linear.terms, elements: nonlinear.terms, constant }, () => model.groups.names[i]);
  }

  const { quadratic, remainder } = reduceQuadratic(model.objective.quadratic, variables);
  const added = remainder ? [groups.add(remainder, () => 'FIXED TERMS')] : [];
  return {
    ...model,
    variables: selectVariables(model.variables, free),
    elementTypes,
    elements: table.build(),
    groups: groups.build(),
    objective: { ...model.objective, quadratic, groups: Int32Array.from([...model.objective.groups, ...added]) },
  };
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
function reduceElements(
  model: Model,
  variables: Renumbering,
): { elementTypes: ElementType[]; table: ElementTable; elements: Renumbering } {
  const { count } = model.elements;
  const elements = { index: new Int32Array(count).fill(FIXED), value: new Float64Array(count) };
  const table = new ElementTable();
  const elementTypes: ElementType[] = [];
  const variants = new Map<string, FixedType & { index: number; evaluate: Evaluator<number> }>();

  for (let e = 0; e < count; e++) {
    const element = elementAt(model.elements, e);
    const isFixed = element.variables.map((j) => variables.index[j] === FIXED);
    const key = `${element.type} ${isFixed.join()}`;
    let variant = variants.get(key);
    if (!variant) {
      const original = model.elementTypes[element.type];
      const name = isFixed.includes(true) ? `${original.name}_${variants.size}` : original.name;
      const { type, shifts } = fixType(original, isFixed, name);
      const index = type.variables.length ? elementTypes.push(type) - 1 : FIXED;
      variant = { type, shifts, index, evaluate: evaluator([type.value], FLOAT64) };
      variants.set(key, variant);
    }

    const parameters = [...element.parameters, ...variant.shifts((k) => variables.value[element.variables[k]])];
    if (variant.index === FIXED) {
      [elements.value[e]] = variant.evaluate([], parameters);
    } else {
      const bound = element.variables.map((j) => variables.index[j]).filter((j) => j !== FIXED);
      const reduced = { type: variant.index, variables: bound, parameters };
      elements.index[e] = table.add(reduced, () => model.elements.names[e]);
    }
  }
  return { elementTypes, table, elements };
}

function split(all: readonly Term[], renumbering: Renumbering): { terms: Term[]; fixedSum: number } {
  const terms: Term[] = [];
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
