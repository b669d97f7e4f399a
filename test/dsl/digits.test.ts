import { describe, expect, test } from '@jest/globals';
import * as dsl from '../../src/api/dsl.js';

const { cos, exp, expr, log, logSumExp, model, norm, range, sqrt, sum, sumOfSquares } = dsl;

function minimizing(n, objective) {
  const m = model('TEST');
  return m.minimize(objective(m.variables('x', n), m)).build();
}

function expectRelative(actual, expected, tolerance = 1e-12) {
  expect(actual).toHaveLength(expected.length);
  const isOff = (value, k) => value !== expected[k] && !(Math.abs(value / expected[k] - 1) <= tolerance);
  if ([...actual].some(isOff)) expect([...actual]).toEqual(expected);
}

describe('a sum keeps the digits of the plain JavaScript expression', () => {
  const n = 2000;
  const chained = (x, step) => [...x].reduce(step, dsl.constant(0));
  test.each([
    ['0.1·(1 − cos x)', 1e-6, (x) => sum(x, (v) => expr`0.1 * (1 - cos(${v}))`), (v) => 0.1 * (1 - Math.cos(v))],
    ['√(1 + x²) − 1', 1e-6, (x) => sum(x, (v) => expr`sqrt(1 + ${v}^2) - 1`), (v) => Math.sqrt(1 + v * v) - 1],
    ['x − 1e8', 1e8 + 2 ** -25, (x) => sum(x.sub(1e8)), (v) => v - 1e8],
    ['x² − 1, in a chain', 1 + 2 ** -40, (x) => chained(x, (s, v) => s.add(v.square().sub(1))), (v) => v * v - 1],
    [
      'x² − 1, with no parentheses',
      1 + 2 ** -40,
      (x) => chained(x, (s, v) => s.add(v.square()).sub(1)),
      (v) => v * v - 1,
    ],
    ['x² − x', 1 + 2 ** -40, (x) => sum(x, (v) => v.square().sub(v)).div(1), (v) => v * v - v],
    [
      'a long sum less a constant',
      0.5 + 2 ** -45,
      (x) => sum(x, (v) => sum(new Array(32).fill(v)).sub(16).mul(0.1)),
      (v) => (32 * v - 16) * 0.1,
    ],
  ])('%s', (_, value, objective, term) => {
    expectRelative([minimizing(n, objective).fx(new Array(n).fill(value))], [n * term(value)], 1e-10);
  });

  test('a difference over a small step, in an objective and in a constraint that is still linear', () => {
    const m = model('TEST');
    const [a, b, c] = m.variables('x', 3);
    m.minimize(b.sub(a).div(1e-9));
    m.subjectTo([b.sub(a).div(1e-9).eq(c), c.sub(b.sub(a).mul(1e9)).eq(0), b.sub(1000.1).add(c).eq(0)]);
    const [p, x] = [m.build(), [1000.1, 1000.1 + 2 ** -30, 1e-15]];
    const slope = 2 ** -30 / 1e-9;
    expectRelative([p.fx(x), ...p.cx(x)], [slope, slope, -slope, 2 ** -30 + 1e-15]);
    expect([...p.lincons]).toEqual([0, 1, 2]);
  });
});

describe('a datum of 0 stops an infinite slope', () => {
  const times = [0, 1, 4];
  test.each([
    ['√(D·t)', (D, t) => sqrt(D.mul(t)), [2, 1.5]],
    ['√(t/D)', (D, t) => sqrt(dsl.div(t, D)), [-2, 5.5]],
    ['√(D·t + D²·t)', (D, t) => sqrt(D.mul(t).add(D.square().mul(t)).div(2)), [3, 5.375]],
    ['√(t·sin(πD/2))', (D, t) => sqrt(expr`${t} * sin(pi * ${D} / 2)`), [0, -(Math.PI ** 2) / 2]],
  ])('%s, as data and as parameters', (_, curve, expected) => {
    for (const data of [() => times, (m) => m.parameters('t', times)]) {
      const p = minimizing(1, ([D], m) => sumOfSquares(data(m), (t) => curve(D, t).sub(1)));
      const { g, H } = p.fgHx([1]);
      [g[0], H.values[0], p.fHxv([1], [1])[0]].forEach((value, k) =>
        expect(value).toBeCloseTo(expected[Math.min(k, 1)], 12),
      );
    }
  });

  test('in a declared type', () => {
    const root = dsl.elementType('ROOT', { variables: ['D'], parameters: ['t'] }, ({ D, t }) => sqrt(D.mul(t)));
    expect([...minimizing(1, ([D]) => sum(times, (t) => root({ D, t }))).fgx([1]).g]).toEqual([1.5]);
  });

  test('over a long sum', () => {
    const p = minimizing(30, (x) => sum(times, (t) => sqrt(sum(x, (v) => dsl.sub(1, cos(v.mul(t)))))));
    expect([...p.fgx(new Array(30).fill(1)).g].every(Number.isFinite)).toBe(true);
  });
});

test('kinks on one quantity take one side, and a lone one keeps its rule', () => {
  const slope = (formula) => minimizing(1, ([x]) => formula(x)).fgx([0]).g[0];
  const softplus = (x) => expr`max(0, ${x}) + log(1 + exp(-abs(${x})))`;
  const logSigmoid = (x) => expr`min(${x}, 0) - log(1 + exp(-abs(${x})))`;
  expect([softplus, logSigmoid, (x) => dsl.max(0, x), (x) => x.max(0), dsl.abs].map(slope)).toEqual([
    0.5, 0.5, 0, 1, 1,
  ]);
});

test('the largest of many terms equals their maximum', () => {
  const p = minimizing(200, (x) => {
    const v = x.map((each) => each.sin().exp().pow(1.3));
    const top = dsl.max(...v);
    return sum(v, (each) => dsl.where(each.eq(top), 1, 0));
  });
  const points = range(1, 30).map((k) => range(200).map((j) => Math.sin(j * k + k)));
  expect(points.map((x) => p.fx(x))).toEqual(points.map(() => 1));
});

describe('curvature does not underflow', () => {
  test('of log(1 + eˣ)', () => {
    const p = minimizing(1, ([x]) => log(exp(x).add(1)));
    expect(Math.abs(p.fgHx([400]).H.values[0])).toBeLessThan(1e-14);
  });

  test.each([0.1, 0.5])('of a long sum of exponentials to the power %d', (power) => {
    const { H } = minimizing(40, (x) => sum(x, exp).div(2).pow(power)).fgHx(new Array(40).fill(600));
    const f = (20 * Math.exp(600)) ** power;
    expectRelative([H.values[1]], [(f * power * (power - 1)) / 1600], 1e-10);
  });

  const shared = (total) =>
    log(total)
      .add(log(total.add(total)))
      .div(2);
  test.each([
    [400, log],
    [-400, log],
    [400, shared],
    [-400, shared],
  ])('of log Σ eˣ over a long sum, at %d', (value, outer) => {
    const p = minimizing(40, (x) => outer(sum(x, exp)));
    const x = new Array(40).fill(value);
    const column = range(40).map((j) => Number(j === 0) / 40 - 1 / 1600);
    expectRelative(p.fgHx(x).H.toDense()[0], column);
    expectRelative(
      p.fHxv(
        x,
        range(40).map((j) => Number(j === 0)),
      ),
      column,
    );
  });
});

describe.each([0, 38])('with %d more entries', (more) => {
  const n = 2 + more;
  const derivatives = (objective, head, fill) => {
    const { f, g, H } = minimizing(n, (x) => objective(x)).fgHx([...head, ...new Array(more).fill(fill)]);
    const [first, second] = H.toDense();
    return [f, g[0], g[1], first[0], first[1], second[1]];
  };

  test.each([1, 1e200, 1e-200, 1e-100])('norm is right at (3, 4) times %d', (unit) => {
    const curvature = [16, -12, 9].map((entry) => entry / 125 / unit);
    expectRelative(derivatives(norm, [3 * unit, 4 * unit], 0), [5 * unit, 0.6, 0.8, ...curvature], 2e-15);
  });

  test.each([1, 2, Infinity])('the %d-norm is flat at 0', (order) => {
    const p = minimizing(n, (x) => norm(x, order));
    const { f, g, H } = p.fgHx(p.x0);
    expect([f, ...g, ...H.values, ...p.fHxv(p.x0, range(n))].filter((value) => value !== 0)).toEqual([]);
  });

  test('the 1-norm and the ∞-norm', () => {
    expect(derivatives((x) => norm(x, 1), [3, -4], 0).slice(0, 3)).toEqual([7, 1, -1]);
    expectRelative(derivatives((x) => norm(x, Infinity), [3, -4], 1).slice(0, 3), [4, 0, -1]);
  });

  test('logSumExp is right where its terms are huge and equal, and where one dominates', () => {
    const tiny = Math.exp(-40);
    expectRelative(derivatives(logSumExp, [1000, 1000], -1e4), [1000 + Math.LN2, 0.5, 0.5, 0.25, -0.25, 0.25], 1e-15);
    expectRelative(derivatives(logSumExp, [0, -40], -1e4), [tiny, 1, tiny, tiny, -tiny, tiny], 1e-15);
  });
});

test('the slope of lgamma keeps its digits halfway between two poles', () => {
  expectRelative(minimizing(1, ([x]) => dsl.lgamma(x)).fgx([-0.5]).g, [0.03648997397857652], 1e-15);
});
