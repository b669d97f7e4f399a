import { range } from '../../../src/dsl/indices.js';
import { OPERATIONS, type OperationName } from '../../../src/graph/operations.js';

/** Where the elementary functions or their derivatives have zeros or poles, or change formula. */
const LANDMARKS = [0, 0.5, 1, 1.25, 1.4616321449683622, Math.PI / 2, 2, 3, Math.PI];

/** Irregular arguments in an operation's domain: of every size, of moderate size, and ever closer to each landmark. */
export function pointsFor(name: OperationName, count: number): number[] {
  const { domain: [low, high] = [-Infinity, Infinity] } = OPERATIONS[name];
  const spread = (at: (t: number, k: number) => number) =>
    Array.from({ length: count }, (_, k) => at(((k + 1) * Math.SQRT2) % 1, k));
  const sizes = [
    ...spread((t) => 2 ** (2040 * t - 1020)),
    ...[1, 5, 30, 750].flatMap((largest) => spread((t) => largest * t)),
    ...spread((t, k) => LANDMARKS[k % LANDMARKS.length] + (k % 4 < 2 ? 1 : -1) * 2 ** (-52 * t)),
  ];
  return [...sizes, ...sizes.map((size) => -size)].filter((a) => a > low && a < high && a !== 0);
}

/** The doubles on both sides of a zero of log Γ or ψ, which lies between `low` and `high`. */
function aroundZero(name: 'lgamma' | 'digamma', low: number, high: number): number[] {
  const isPositive = (a: number) => OPERATIONS[name].evaluate(a, 0, 0) > 0;
  const middle = (low + high) / 2;
  if (middle === low || middle === high) return [low, high];
  // log Γ is positive at its poles, and ψ rises between its own.
  const isHighPositive = name === 'digamma' || Number.isInteger(high) || isPositive(high);
  return isPositive(middle) === isHighPositive ? aroundZero(name, low, middle) : aroundZero(name, middle, high);
}

/** Ever closer to the negative zeros of log Γ, and to those of its slope: the first `count`, and some of every size. */
export function negativeZeros(count: number): number[] {
  const far = range(count).map((k) => Math.floor(2 ** (52 * (((k + 1) * Math.SQRT2) % 1))));
  const nearest = [
    ...range(20).flatMap((k) => [aroundZero('lgamma', -k - 3, -k - 2.5), aroundZero('lgamma', -k - 2.5, -k - 2)]),
    ...[...range(count), ...far].map((n) => aroundZero('digamma', -n - 1, -n)),
  ].flat();
  return [
    ...nearest,
    ...nearest.map((a, k) => a * (1 + (k % 4 < 2 ? 1 : -1) * 2 ** (-52 * ((k * Math.SQRT2) % 1)))),
  ].filter((a) => a < 0);
}

/** The distance in units of the last place of `expected`, or of `floor` if that is larger. */
export function ulps(actual: number, expected: number, floor = 0): number {
  if (actual === expected || Object.is(actual, expected)) return 0;
  const size = Math.max(Math.abs(expected), floor);
  return Math.abs(actual - expected) / 2 ** Math.max(-1074, Math.floor(Math.log2(size)) - 52) || Infinity;
}
