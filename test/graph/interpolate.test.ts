import { describe, expect, test } from '@jest/globals';
import { Algebra } from '../../src/graph/algebra.js';
import { decompose } from '../../src/graph/decompose.js';
import { interpolant, interpolate } from '../../src/graph/interpolate.js';
import { tablesOf } from '../../src/graph/lookup.js';
import { externalsOf, topologicalOrder } from '../../src/graph/walk.js';
import { g, only, problemOf, problemOfFormula, u } from '../conformance/build.js';
import { expectClose } from '../conformance/compare.js';
import { ENGINES } from '../conformance/engines.js';
import { valueOf } from './differences.js';

const XS = [-1, 0, 0.5, 2, 2.25, 4];
const YS = [3, 1, -2, 0.5, 4, 1];
/** x and the value and derivatives there, from scipy.interpolate.CubicSpline(XS, YS). */
const SCIPY = [
  [-2, -13.119972260748952, 30.294613962089674, -33.46393897364769],
  [0.25, -0.5331245665742025, -6.159832986592695, 1.0599861303744795],
  [2, 0.5, 12.1586916319926, 18.536061026352286],
  [3, 14.315533980582536, 7.8611881645862365, -27.131067961165076],
  [5, -85.11373092926503, -137.73520573277878, -118.46532593619995],
];

describe.each(ENGINES)('on the %s engine', (_, open) => {
  test('a line joins the points, goes on beyond them, and has its right-hand slope at each', async () => {
    const p = await open(problemOfFormula(interpolate(g, interpolant(XS, YS, 'linear'), u), [0]));
    for (const [x, f, slope] of [
      [-2, 5, -2],
      [0, 1, -6],
      [0.25, -0.5, -6],
      [2, 0.5, 14],
      [4, 1, -12 / 7],
      [11, -11, -12 / 7],
    ]) {
      expectClose(p.fgHx([x]), { f, g: [slope], H: [[0]] }, 1e-14);
    }
  });

  test('a spline is the one that SciPy finds', async () => {
    const p = await open(problemOfFormula(interpolate(g, interpolant(XS, YS, 'cubic'), u), [0]));
    for (const [x, f, slope, curvature] of SCIPY) expectClose(p.fgHx([x]), { f, g: [slope], H: [[curvature]] }, 1e-13);
  });
});

test.each([2, 3, 4, 5, 8, 9])('a spline through %d points of a polynomial is that polynomial', (count) => {
  const polynomial = (x: number) => [1, -2, 0.5, 0.25].slice(0, count).reduceRight((sum, c) => c + x * sum);
  const xs = Array.from({ length: count }, (_, k) => k ** 1.5);
  const spline = interpolate(g, interpolant(xs, xs.map(polynomial), 'cubic'), u);
  for (const x of [-1, 0.3, 2.9, 30]) expect(valueOf(spline, [x]) / polynomial(x)).toBeCloseTo(1, 11);
});

describe('a long table', () => {
  const xs = Array.from({ length: 1000 }, (_, k) => k ** 1.1);
  const ys = xs.map(Math.sin);
  const spline = interpolate(g, interpolant(xs, ys, 'cubic'), u);

  test('makes a short graph, with one table and no external function', () => {
    expect(topologicalOrder([spline]).length).toBeLessThan(70);
    expect([tablesOf([spline]).length, externalsOf([spline])]).toEqual([1, []]);
  });

  test.each([true, false])('is exact at its points, with simd: %s', (simd) => {
    const p = problemOf({ x0: xs, constraints: xs.map((_, k) => only(spline, [k])) }, { simd });
    expect([...p.cx(xs)]).toEqual(ys);
    expect([...p.cx(xs.map(() => NaN))].every(Number.isNaN)).toBe(true);
  });

  test('has the same values when it is written with conditionals', () => {
    const [branching] = decompose(new Algebra(), [spline], {});
    expect(tablesOf([branching])).toEqual([]);
    for (const x of [-3, 0, 17.3, xs[512], 1993, 5000]) expect(valueOf(branching, [x])).toBe(valueOf(spline, [x]));
  });
});
