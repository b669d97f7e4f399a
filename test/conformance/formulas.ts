import type { Node } from '../../src/graph/node.js';
import {
  OPERATION_NAMES,
  OPERATIONS,
  tabulate,
  type OperationName,
  type RefinedName,
} from '../../src/graph/operations.js';
import { g, op, u, v } from './build.js';

type Case = [formula: Node, ...points: number[][]];

const smooth = (name: OperationName, ...points: number[]): Case => [op(name, u), ...points.map((a) => [a, 1])];
const QUADRANTS = [[2.75, 1.25], [-2.75, 1.25], [2.75, -1.25], [-0.5, -1.25]]; // prettier-ignore
const binary = (name: OperationName, ...more: number[][]): Case => [op(name, u, v), ...QUADRANTS, ...more];
const branching = (test: Node): Case => [op('select', test, op('mul', u, v), op('sin', u)), ...QUADRANTS, [2, 2]];
const positive = [op('gt', u, 0), op('gt', v, 0)];

const POINTS = [0, 0.25, -0.75, 1.25, -2.5, 7];

function usual(name: OperationName): Case {
  const { arity, typing, evaluate } = OPERATIONS[name];
  if (typing === 'comparison') return branching(op(name, u, v));
  if (typing === 'logical') return branching(op(name, ...positive.slice(0, arity)));
  const isTame = (a: number) => [-1e-9, 1e-9].every((h) => Math.abs(evaluate(a + h, 0, 0) - evaluate(a, 0, 0)) < 1e-5);
  return arity === 1 ? smooth(name, ...POINTS.filter(isTame)) : binary(name);
}

/** A formula of u and v for every operation that a model can hold, with the points at which to try it. Those listed need special points. */
export const OPERATION_CASES: Record<Exclude<OperationName, RefinedName>, Case> = {
  ...tabulate(
    OPERATION_NAMES.filter((name) => name !== 'select' && !OPERATIONS[name].refinement),
    usual,
  ),
  mul: binary('mul', [0, 0]),
  div: binary('div', [0, 3]),
  pow: [op('pow', u, v), [1.5, 2.5], [0.25, -1.5], [2, 0], [2, 1], [1, 3]],
  quotient: [op('quotient', op('trunc', u), op('trunc', v)), ...QUADRANTS, [7, -2]],
  mod: binary('mod'),
  trunc: smooth('trunc', 2.75, -2.75, 0.5, 3),
  round: smooth('round', 2.5, -2.5, 0.5, 1.25, -1.75, 3),
  real: [op('real', op('add', u, op('trunc', v))), ...QUADRANTS],
  abs: smooth('abs', 2, -2, 0),
  sign: binary('sign', [2, 0], [0, -1]),
  min: binary('min', [2, 2]),
  max: binary('max', [2, 2]),
  select: branching(op('select', positive[0], positive[1], g.constant(1, 'logical'))),
  sin: smooth('sin', 0, 0.5, -40),
  cos: smooth('cos', 0, 0.5, -40),
  atan2: binary('atan2', [0, 2], [0, -2], [2, 0]),
  tanh: smooth('tanh', 0, 0.5, -3, 50),
};

const root = op('sqrt', u);

/** Formulas whose derivatives exist, although a careless rule finds a NaN or a zero. */
// prettier-ignore
export const DELICATE_CASES: Record<string, Case> = {
  'whole powers of zero and of negatives': [g.sum([0, 1, 2, 3, 4, 7].map((k) => op('pow', u, k))), [0, 1], [-1.5, 1]],
  'negative and fractional powers': [op('add', op('pow', u, -2), op('pow', v, 2.5)), [-1.5, 0], [0.5, 2]],
  'an integer exponent that varies': [op('pow', u, op('trunc', v)), [-2, 3.5], [0, 0.5], [0, 1.5], [0, 2.5]],
  'the exponent before the base': [op('pow', v, u), [0, 2], [1, 2], [2.5, 0.5]],
  'a constant base': [op('pow', 2, op('mul', u, v)), [0, 1], [1.5, -2]],
  'NaN on the untaken side': [op('select', op('gt', u, 0), op('mul', root, v), op('mul', v, v)), [-1, 2], [0, 2], [4, 2]],
  'a NaN constant on the untaken side': [op('select', op('gt', u, 0), op('mul', u, v), NaN), [1, 2]],
  'a pole on the untaken side': [op('select', op('eq', u, 0), v, op('div', op('sin', op('mul', u, v)), u)), [0, 2], [1, 2]],
  'overflow on the untaken side': [op('min', op('mul', u, v), op('exp', op('mul', u, u))), [40, 2], [0.5, 8]],
  'one subexpression under two conditions': [
    op('add', op('select', op('gt', u, 1), op('mul', root, v), v), op('select', op('gt', v, 0), op('exp', root), u)),
    [-1, -1], [4, -1], [0.25, 1], [4, 1],
  ],
  'nested branches': [
    op('select', op('gt', u, 0), op('select', op('gt', v, 0), op('mul', root, op('log', v)), root), op('mul', u, v)),
    ...QUADRANTS, [0, 0],
  ],
  'a test that uses its own branch': [op('select', op('gt', root, 1), op('mul', root, v), op('mul', u, v)), [-1, 2], [0, 2], [4, 2]],
  'an integer part with an infinite slope inside': [op('mul', op('add', op('trunc', root), 1), op('mul', u, v)), [0, 2]],
};
