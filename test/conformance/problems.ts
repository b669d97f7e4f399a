import type { ExternalFunction } from '../../src/graph/node.js';
import { element, g, only, op, p, q, u, v, w, type ElementSpec, type GroupSpec, type ModelSpec } from './build.js';
import { probe } from './compare.js';

const square = op('pow', u, 2);
const product = op('mul', u, v);
const wave = op('mul', op('sin', u), op('exp', op('mul', p, v)));
const shiftedPower = op('pow', op('add', u, q), p);
const indices = (length: number) => Array.from({ length }, (_, i) => i);

export const HS71: ModelSpec = {
  x0: [1, 5, 5, 1],
  objective: [
    {
      elements: [
        [
          {
            formula: op('mul', product, w),
            variables: [0, 1, 2, 3],
            range: [
              [1, 0, 0, 0],
              [0, 0, 0, 1],
              [1, 1, 1, 0],
            ],
          },
          1,
        ],
      ],
      linear: { 2: 1 },
    },
  ],
  constraints: [
    { elements: indices(4).map((j) => [element(square, [j]), 1]), constant: 40 },
    { ...only(op('mul', op('mul', product, w), g.variable(3)), [0, 1, 2, 3]), constant: 25 },
  ],
};

/** A chain of n variables that uses most of the structure a model can have. */
export function chain(n: number): ModelSpec {
  const links = indices(n - 1).map((i) => element(wave, [i, i + 1], [0.25 + (i % 3) / 8]));
  return {
    x0: probe(n, 3),
    objective: [
      ...links.map((link, i): GroupSpec => ({
        formula: square,
        elements: [[link, -1]],
        linear: { [i + 1]: 2 },
        scale: 4,
      })),
      { elements: indices(n).map((i) => [element(product, [i, n - 1]), 0.5]) },
    ],
    quadratic: indices(n).map((i) => [i, 0, 0.25]),
    constraints: links.map((link, i) => ({ elements: [[link, 3]], linear: { [i]: -1 }, constant: 1 })),
  };
}

/** Elements of five variables, whose Hessian products take a sweep of their own. One branch is NaN where not taken. */
function wideElements(): ModelSpec {
  const [s, t] = [g.variable(3), g.variable(4)];
  const root = op('select', op('gt', s, 0), op('mul', op('sqrt', s), t), op('mul', op('mul', s, t), q));
  const formula = op('mul', op('add', wave, root), op('div', w, op('add', op('mul', t, t), 1)));
  const range = indices(5).map((row) => indices(6).map((k) => (k === row ? 2 : k === 5 ? -1 : 0)));
  return {
    x0: [0.5, -1.25, 2, 0.75, -0.5, 0.25],
    objective: [
      only(formula, [0, 1, 2, 3, 4], [0.5, 3]),
      { ...only(formula, [3, 2, 2, 1, 0], [-1, 2]), formula: square },
    ],
    constraints: [{ elements: [[{ formula, variables: indices(6), parameters: [0.25, -2], range }, 1.5]] }],
  };
}

function sharedElements(): ModelSpec {
  const [a, b] = [element(wave, [0, 1], [0.5]), element(wave, [2, 1], [-0.75])];
  return {
    x0: [0.5, -1.25, 2],
    objective: [
      { elements: [[a, 2]] },
      {
        formula: square,
        elements: [
          [a, 1],
          [b, -3],
          [a, 0.5],
        ],
        linear: { 0: 1 },
        scale: 2,
      },
    ],
    constraints: [
      {
        elements: [
          [b, 1],
          [b, 1],
        ],
      },
      {
        formula: op('cos', u),
        elements: [
          [b, 0.25],
          [a, -1],
        ],
        constant: 0.5,
        scale: -4,
      },
      {
        elements: [
          [a, 1],
          [a, -1],
          [b, 0],
        ],
      },
    ],
  };
}

const ranged = (variables: number[]): ElementSpec => ({
  formula: wave,
  variables,
  parameters: [0.5],
  range: [
    [1, -1, 0],
    [0.5, 2, -3],
  ],
});

/** a²·sin b, as a routine would supply it. */
export const EXTERNAL: ExternalFunction = {
  name: 'SWING',
  evaluate(arithmetic, [a, b], partials) {
    const by = (k: number) => partials.filter((index) => index === k).length;
    const mul = (left: typeof a, right: typeof a) => arithmetic.apply('mul', [left, right], 'real');
    const two = arithmetic.constant(2);
    const ofA = [mul(a, a), mul(two, a), two][by(0)];
    const ofB = arithmetic.apply(by(1) === 1 ? 'cos' : 'sin', [b], 'real');
    return mul(mul(ofA, ofB), arithmetic.constant(by(1) === 2 ? -1 : 1));
  },
};

// prettier-ignore
export const PROBLEMS: Record<string, ModelSpec> = {
  'HS71': HS71,
  'a chain': chain(8),
  'shared elements': sharedElements(),
  'wide elements': wideElements(),
  'variables bound more than once': {
    x0: [1.5, -0.5],
    objective: [only(product, [0, 0]), { ...only(wave, [1, 1], [2]), formula: square, linear: { 1: 3 } }],
    constraints: [only(op('mul', op('div', u, v), op('sin', w)), [1, 0, 1]), only(product, [1, 0])],
  },
  'range matrices': {
    x0: [0.25, 1, -0.5, 0.75],
    objective: [{ formula: square, elements: [[ranged([0, 1, 2]), 1], [ranged([3, 2, 0]), -2]] }],
    constraints: [
      { elements: [[ranged([1, 1, 3]), 1]] },
      { elements: [[ranged([2, 2, 2]), 1.5]] },
      { elements: [[{ formula: product, variables: [3, 0], range: [[0, 0], [1, 0]] }, 1]] },
      { elements: [[{ formula: op('mul', product, w), variables: [1], range: [[1], [2], [-1]] }, 1]] },
    ],
  },
  'a quadratic term alone': { x0: [1, -2, 0.5], quadratic: [[2, 0, -1.5], [0, 0, 4], [1, 1, 3], [2, 1, 0.25]] },
  'a quadratic term that overlaps elements': {
    x0: [1, -2, 0.5],
    objective: [only(product, [0, 2]), { formula: square, linear: { 0: 1, 1: -1 } }],
    quadratic: [[0, 0, 4], [2, 0, -1.5], [2, 2, 1]],
    constraints: [only(product, [2, 0])],
  },
  'wide groups': {
    x0: probe(24, 4),
    objective: [
      { formula: square, linear: { ...probe(24, 5) }, constant: 1 },
      { formula: op('sin', u), elements: indices(23).map((i) => [element(product, [i, i + 1]), 0.25]), linear: { 3: 1 } },
    ],
    constraints: [
      { elements: indices(24).map((i) => [element(square, [i]), i + 1]) },
      { formula: op('exp', u), elements: indices(12).map((i) => [element(square, [2 * i]), -0.125]), scale: 3 },
      { linear: { ...probe(24, 6) } },
    ],
  },
  'a wide element': {
    x0: probe(9, 7),
    constraints: [only(indices(9).map((i) => op('cos', g.variable(i))).reduce((a, b) => op('mul', a, b)), indices(9))],
  },
  'group functions with parameters': {
    x0: [0.5, 1.5],
    objective: [
      { formula: shiftedPower, parameters: [3, -2], linear: { 0: 1 } },
      { formula: op('mul', p, u), parameters: [2.5], ...only(product, [0, 1]) },
      { formula: shiftedPower, parameters: [0.5, 1], ...only(product, [0, 1]), scale: 0.125 },
    ],
    constraints: [
      { formula: shiftedPower, parameters: [1, 0], linear: { 1: 1 }, constant: 1.5 },
      { formula: shiftedPower, parameters: [0, 0], linear: { 1: 1 }, constant: 1.5 },
      { formula: shiftedPower, parameters: [2, 0], linear: { 1: 1 }, constant: 1.5 },
    ],
  },
  'no objective': { x0: [1, 2], constraints: [only(product, [0, 1]), { linear: { 1: 2 }, constant: 3 }] },
  'no constraints': { x0: [-1.2, 1], objective: [{ formula: square, elements: [[element(square, [0]), -1]], linear: { 1: 1 }, scale: 0.01 }] },
  'neither': { x0: [1, 2] },
  'only linear groups': {
    x0: [1, 2, 3],
    objective: [{ linear: { 0: 2, 2: -1 }, constant: 5, scale: 2 }],
    constraints: [{ linear: { 1: 1 } }, { linear: { 0: 1, 1: 0, 2: 4 }, constant: -1 }],
  },
  'parts that do not depend on x': {
    x0: [1.5, 2, 3],
    objective: [{ constant: 2 }, only(op('mul', p, p), [0], [3]), { formula: g.constant(7), linear: { 0: 1 } }],
    constraints: [{}, { formula: square, constant: 3 }, only(g.constant(2), []), only(op('trunc', u), [0]), only(u, [1, 2])],
  },
  'instances on both sides of a branch': {
    x0: [-2, 0, 0.5, 3],
    objective: indices(4).map((i) => only(op('select', op('gt', u, 0), op('mul', u, op('log', u)), square), [i])),
    constraints: indices(4).map((i) => ({ formula: op('select', op('le', u, p), u, op('sqrt', u)), parameters: [0.25], linear: { [i]: 1 } })),
  },
};
