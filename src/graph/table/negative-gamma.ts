/** Below 0, log Γ and ψ have zeros, near which the reflection formulas cancel. These carry twice the digits. */
import { DIGAMMA_EVEN, DIGAMMA_ODD, DIGAMMA_SERIES, LOG_OF_2, LOG_SERIES, RECIPROCAL_GAMMA } from './coefficients.js';
import { DoubleDouble, type Pair } from './double-double.js';
import type { PrimitiveName } from './primitives.js';
import type { Maths, Refinement } from './row.js';

type Name = PrimitiveName | 'round';

/** Nothing cancels above this. */
const HIGHEST = -0.25;
/** Below minus this, no double is near enough to a pole for log Γ to be small. */
const LGAMMA_STEPS = 32;
/** Below minus this, ψ comes from the reflection formula, and not from a recurrence. */
const DIGAMMA_STEPS = 8;

/** a = t − n, with n whole and |t| ≤ ½. At a pole, t is harmless. */
function nearestPole<T>({ add, eq, neg, real, round, select }: Maths<T, Name>, a: T): { n: T; t: T; isPole: T } {
  const n = neg(real(round(a)));
  const isPole = eq(add(a, n), 0);
  return { n, t: select(isPole, 0.5, add(a, n)), isPole };
}

export const NEGATIVE_LGAMMA: Refinement<Name> = {
  interval: [-LGAMMA_STEPS, HIGHEST],
  value(m, a, rough) {
    const { abs, add, div, le, log, neg, select, sub } = m;
    const wide = new DoubleDouble(m);
    const { n, t, isPole } = nearestPole(m, a);

    // 1/Γ(t − n) = (t − n)···(t − 1)·t/Γ(1 + t), and each of those factors is exact.
    let product = wide.mul(wide.polynomial(RECIPROCAL_GAMMA, [t, 0]), [t, 0]);
    for (let k = 1; k <= LGAMMA_STEPS; k++) product = wide.mul(product, [select(le(k, n), sub(t, k), 1), 0]);
    const [high, low] = wide.normal(...product);
    return select(isPole, rough, neg(add(log(abs(high)), div(low, high))));
  },
};

export const NEGATIVE_DIGAMMA: Refinement<Name> = {
  interval: [-(2 ** 52), HIGHEST],
  value(m, a, rough) {
    const { le, lt, max, neg, select } = m;
    const wide = new DoubleDouble(m);
    const { n, t, isPole } = nearestPole(m, a);
    const square = wide.mul([t, 0], [t, 0]);
    const even = wide.polynomial(DIGAMMA_EVEN, square);
    const odd = wide.mul(wide.polynomial(DIGAMMA_ODD, square), [t, 0]);

    // With ψ(2 + t) = even + odd, the recurrence gives ψ(t − n) = even + odd − Σ 1/(t − k), for k from −1 to n.
    // The reflection formula's −π·cot πt is the same with 2·odd, and with k up to 1.
    const isFar = lt(a, -DIGAMMA_STEPS);
    const reflected = wide.add(odd, digammaAfter(m, max(neg(a), DIGAMMA_STEPS)));
    const last = select(isFar, 1, n);
    let sum = wide.add(odd, wide.select(isFar, reflected, even));
    for (let k = DIGAMMA_STEPS; k >= -1; k--)
      sum = wide.sub(sum, wide.select(le(k, last), wide.reciprocal(wide.sum(t, -k)), [0, 0]));
    return select(isPole, rough, sum[0]);
  },
};

/** ψ(1 + x), for a large x. */
function digammaAfter<T>(m: Maths<T, Name>, x: T): Pair<T> {
  const wide = new DoubleDouble(m);
  const w = wide.reciprocal([x, 0]);
  const series = wide.mul(w, wide.polynomial(DIGAMMA_SERIES, wide.mul(w, w)));
  return wide.add(logarithm(m, x), wide.mul(w, wide.add([0.5, 0], series)));
}

function logarithm<T>(m: Maths<T, Name>, x: T): Pair<T> {
  const { div, log, pow, real, round, sub } = m;
  const wide = new DoubleDouble(m);
  const exponent = real(round(div(log(x), Math.LN2)));
  const mantissa = div(x, pow(2, exponent));
  const s = wide.mul([sub(mantissa, 1), 0], wide.reciprocal(wide.sum(mantissa, 1)));
  const ofMantissa = wide.mul(s, wide.polynomial(LOG_SERIES, wide.mul(s, s)));
  return wide.add(wide.mul([exponent, 0], [LOG_OF_2[0], LOG_OF_2[1]]), ofMantissa);
}
