import { expect, test } from '@jest/globals';
import { only, op, problemOf, u } from '../conformance/build.js';

const COUNT = 2001;
const SPECIAL = [0, NaN, Infinity, -Infinity, 1, -1, 5e-324, 2 ** -1022, Number.MAX_VALUE, 709.7, -745, 1e6, 1e22];

const spread = (at: (t: number) => number) => Array.from({ length: COUNT }, (_, k) => at((k * Math.SQRT2) % 1));
const between = (low: number, high: number) => spread((t) => low + t * (high - low));
const nearQuarterTurns = spread((t) => (Math.round(t * 6e5) * Math.PI) / 2);
const ANGLES = [between(-1e-3, 1e-3), between(-7, 7), between(-2e6, 2e6), nearQuarterTurns];
const EVERY_SIZE = spread((t) => 2 ** (2100 * t - 1075));
const HYPERBOLIC = [between(-1, 1), between(-25, 25), between(-720, 720), EVERY_SIZE];

/** The distance in units of the last place of `expected`. */
function ulps(actual: number, expected: number) {
  if (actual === expected || Object.is(actual, expected)) return 0;
  return Math.abs(actual - expected) / 2 ** Math.max(-1074, Math.floor(Math.log2(Math.abs(expected))) - 52);
}

test.each([
  ['sin', 2, ANGLES],
  ['cos', 2, ANGLES],
  ['tan', 4, ANGLES],
  ['exp', 2, [between(-1, 1), between(-750, 715)]],
  ['log', 2, [between(0.999, 1.001), between(-1, 3), EVERY_SIZE]],
  ['log10', 2, [between(0.999, 1.001), between(-1, 3), EVERY_SIZE]],
  ['sinh', 4, HYPERBOLIC],
  ['cosh', 3, HYPERBOLIC],
  ['tanh', 4, HYPERBOLIC],
] as const)('%s in SIMD is within %d units in the last place of Math', (name, tolerance, samples) => {
  const x0 = Array<number>(COUNT).fill(1);
  const p = problemOf({ x0, constraints: x0.map((_, k) => only(op(name, u), [k])) }, { simd: true });
  for (const x of [...samples, x0.map((one, k) => SPECIAL[k >> 1] ?? one), x0.map((one, k) => SPECIAL[k] ?? one)]) {
    const values = p.cx(x);
    expect(x.filter((entry, k) => !(ulps(values[k], Math[name](entry)) <= tolerance))).toEqual([]);
  }
});

test('log10 in SIMD is exact at the powers of ten', () => {
  const exponents = Array.from({ length: 601 }, (_, k) => k - 300);
  const x0 = exponents.map((k) => Number(`1e${k}`));
  const p = problemOf({ x0, constraints: x0.map((_, k) => only(op('log10', u), [k])) }, { simd: true });
  expect([...p.cx(x0)]).toEqual(exponents);
});
