// The expected values: dense forward differentiation of a model's definition, with derivative formulas of its own.
import { evaluator, FLOAT64 } from '../../src/graph/evaluate.js';
import type { Arithmetic } from '../../src/graph/node.js';
import { decompositionOf, mathsOf, OPERATIONS, type OperationName } from '../../src/graph/operations.js';
import { TRIVIAL, type Model, type Ragged } from '../../src/model/model.js';

/** A value with its gradient and its Hessian by rows. A constant has neither. */
export interface Jet {
  value: number;
  gradient?: number[];
  hessian?: number[][];
}

/** The first and second partial derivatives of an operation. Those left out are zero. */
type Slopes = [first: number[], second?: number[][]];

const { cos, cosh, exp, log, sin, sinh, sqrt, tan, tanh, trunc, LN10 } = Math;
const one = (first: number, second = 0): Slopes => [[first], [[second]]];
const two = (a: number, b: number, aa = 0, ab = 0, bb = 0): Slopes => [
  [a, b],
  [
    [aa, ab],
    [ab, bb],
  ],
];
const signOf = (a: number) => (a < 0 ? -1 : 1);

/** The operations that are left out are piecewise constant, choose one argument, or are decomposed. */
const SLOPES: Partial<Record<OperationName, (a: number, b: number) => Slopes>> = {
  neg: () => one(-1),
  real: () => one(1),
  add: () => two(1, 1),
  sub: () => two(1, -1),
  mul: (a, b) => two(b, a, 0, 1, 0),
  div: (a, b) => two(1 / b, -a / b ** 2, 0, -1 / b ** 2, (2 * a) / b ** 3),
  pow: (a, b) =>
    two(
      b && b * a ** (b - 1),
      a ** b * log(a),
      b * (b - 1) && b * (b - 1) * a ** (b - 2),
      a ** (b - 1) * (1 + b * log(a)),
      a ** b * log(a) ** 2,
    ),
  mod: (a, b) => two(1, -trunc(a / b)),
  abs: (a) => one(signOf(a)),
  sign: (a, b) => one(signOf(a) * signOf(b)),
  sqrt: (a) => one(0.5 / sqrt(a), -0.25 / a ** 1.5),
  exp: (a) => one(exp(a), exp(a)),
  log: (a) => one(1 / a, -1 / a ** 2),
  log10: (a) => one(1 / a / LN10, -1 / a ** 2 / LN10),
  sin: (a) => one(cos(a), -sin(a)),
  cos: (a) => one(-sin(a), -cos(a)),
  tan: (a) => one(cos(a) ** -2, (2 * tan(a)) / cos(a) ** 2),
  asin: (a) => one((1 - a * a) ** -0.5, a * (1 - a * a) ** -1.5),
  acos: (a) => one(-((1 - a * a) ** -0.5), -a * (1 - a * a) ** -1.5),
  atan: (a) => one(1 / (1 + a * a), (-2 * a) / (1 + a * a) ** 2),
  atan2: (a, b, r = a * a + b * b) =>
    two(b / r, -a / r, (-2 * a * b) / r ** 2, (a * a - b * b) / r ** 2, (2 * a * b) / r ** 2),
  sinh: (a) => one(cosh(a), sinh(a)),
  cosh: (a) => one(sinh(a), cosh(a)),
  tanh: (a) => one(cosh(a) ** -2, (-2 * tanh(a)) / cosh(a) ** 2),
};

/** The chain rule. */
function compose(value: number, args: readonly Jet[], [first, second]: Slopes): Jet {
  const active = args.flatMap(({ gradient, hessian }, k) => (gradient ? [{ k, gradient, hessian: hessian! }] : []));
  if (!active.length) return { value };
  const sum = (term: (arg: (typeof active)[0]) => number) => active.reduce((total, arg) => total + term(arg), 0);
  const indices = [...active[0].gradient.keys()];
  const curvature = (i: number, j: number) =>
    sum((a) => (first[a.k] ?? 0) * a.hessian[i][j]) +
    (second ? sum((a) => sum((b) => (second[a.k]?.[b.k] ?? 0) * a.gradient[i] * b.gradient[j])) : 0);
  return {
    value,
    gradient: indices.map((i) => sum((a) => (first[a.k] ?? 0) * a.gradient[i])),
    hessian: indices.map((i) => indices.map((j) => curvature(i, j))),
  };
}

const JETS: Arithmetic<Jet> = {
  constant: (value) => ({ value }),
  toNumber: (jet) => jet.value,
  apply(operation, args, type) {
    const [a, b] = args.map(JETS.toNumber);
    if (operation === 'select') return args[a ? 1 : 2];
    if (operation === 'min') return args[a <= b ? 0 : 1];
    if (operation === 'max') return args[a >= b ? 0 : 1];
    if (!SLOPES[operation] && OPERATIONS[operation].decomposition && OPERATIONS[operation].slopes?.length !== 0) {
      return decompositionOf(operation, JET_MATHS, args);
    }
    const value = FLOAT64.apply(operation, args.map(JETS.toNumber), type);
    const slopes = SLOPES[operation]?.(a, b);
    return slopes ? compose(value, args, slopes) : { value };
  },
};

const JET_MATHS = mathsOf<Jet>((operation, args) => JETS.apply(operation, args, 'real'), JETS.constant);

export function weightedSum(jets: readonly Jet[], weights: ArrayLike<number>): Jet {
  const value = jets.reduce((sum, jet, k) => sum + weights[k] * jet.value, 0);
  return compose(value, jets, [Array.from(weights)]);
}

/** f and each constraint at x. */
export function referenceAt(model: Model, point: ArrayLike<number>): { f: Jet; c: Jet[] } {
  const { elements, elementTypes, groups, groupTypes, objective } = model;
  const listOf = ({ start, items }: Ragged<ArrayLike<number>>, i: number) =>
    Array.from({ length: start[i + 1] - start[i] }, (_, k) => items[start[i] + k]);
  const constants = (values: number[]) => values.map((value) => ({ value }));

  const zeros = Array.from(point, () => 0);
  const x = Array.from(point, (value, i) => ({ value, gradient: zeros.with(i, 1), hessian: zeros.map(() => zeros) }));

  const elementJets = Array.from(elements.type, (typeIndex, e) => {
    const { value, range, variables } = elementTypes[typeIndex];
    const bound = listOf(elements.variables, e).map((j) => x[j]);
    const rowOf = (row: number) => range!.subarray(row * bound.length, (row + 1) * bound.length);
    const internal = range ? variables.map((_, row) => weightedSum(bound, rowOf(row))) : bound;
    return evaluator([value], JETS)(internal, constants(listOf(elements.parameters, e)))[0];
  });

  const groupJet = (i: number) => {
    const terms = [
      ...listOf(groups.elements, i).map((e) => elementJets[e]),
      ...listOf(groups.linear, i).map((j) => x[j]),
    ];
    const weights = [groups.elements, groups.linear].flatMap(({ start, weights }) =>
      listOf({ start, items: weights }, i),
    );
    const argument = weightedSum([...terms, { value: groups.constant[i] }], [...weights, -1]);
    const formula = groups.type[i] === TRIVIAL ? undefined : groupTypes[groups.type[i]].value;
    const parameters = constants(listOf(groups.parameters, i));
    return weightedSum(formula ? evaluator([formula], JETS)([argument], parameters) : [argument], [
      1 / groups.scale[i],
    ]);
  };

  const { rows, cols, values } = objective.quadratic;
  const products = Array.from(rows, (row, k) => JETS.apply('mul', [x[row], x[cols[k]]], 'real'));
  const halved = values.map((value, k) => (rows[k] === cols[k] ? value / 2 : value));
  const parts = [...Array.from(objective.groups, groupJet), weightedSum(products, halved)];
  return { f: weightedSum(parts, new Array(parts.length).fill(1)), c: Array.from(model.constraints.groups, groupJet) };
}
