/**
 * sin, cos, exp, log and the hyperbolic functions on two lanes at once, to within a few units in the last place.
 * Each reduces its argument to a short interval and sums a Taylor series; rare arguments go to `Math`.
 */
import {
  EXPONENTIAL,
  exponentAndMantissa,
  factorial,
  HALF_PI,
  isNormal,
  LN2,
  LOG10_OF_2,
  MAX_EXPONENTIAL,
  nearestPowerOfTwo,
  polynomial,
  reduce,
  ROUNDER,
  series,
  unless,
} from './approximation.js';
import { f64x2, i32, i64x2, v128, type Code } from './encoding.js';
import type { FunctionBuilder } from './module.js';

const { add, sub, mul, div } = f64x2;

/** (sin r − r)/r³ and (cos r − 1)/r², in powers of r², for |r| ≤ π/4. */
const SINE = series(7, (k) => (-1) ** (k + 1) / factorial(2 * k + 3));
const COSINE = series(8, (k) => (-1) ** (k + 1) / factorial(2 * k + 2));
/** (log((1 + s)/(1 − s)) − 2s)/s³, in powers of s², for |s| ≤ 0.172. */
const LOG_SERIES = series(9, (k) => 2 / (2 * k + 3));

/** Below this, eˣ − 1 rounds to −1. */
const EXPM1_IS_MINUS_ONE = -40;

export function sineAndCosine(f: FunctionBuilder, x: Code): { sin: () => Code; cos: () => Code } {
  const { constant } = f;
  const quadrant = f.bind(add(mul(x, constant(2 / Math.PI)), constant(ROUNDER)));
  const r = reduce(f, x, f.bind(sub(quadrant, constant(ROUNDER))), HALF_PI);
  const z = f.bind(mul(r, r));
  const sine = f.bind(add(r, mul(mul(r, z), polynomial(f, SINE, z))));
  const cosine = f.bind(add(constant(1), mul(z, polynomial(f, COSINE, z))));
  const isOdd = f.bind(i64x2.sub(constant(0n), v128.and(quadrant, constant(1n))));
  const isLarge = f.bind(f64x2.gt(f64x2.abs(x), constant(1e6)));

  // Bit 1 of the quadrant is the sign of the sine, and the cosine is a quadrant ahead.
  const signed = (value: Code, turns: Code): Code =>
    v128.xor(value, v128.and(i64x2.shl(turns, i32.const(62)), constant(-0)));
  return {
    sin: () => unless(f, isLarge, 'sin', [x], signed(v128.select(cosine, sine, isOdd), quadrant)),
    cos: () =>
      unless(f, isLarge, 'cos', [x], signed(v128.select(sine, cosine, isOdd), i64x2.add(quadrant, constant(1n)))),
  };
}

/** eˣ and eˣ − 1, from x = k·ln 2 + r. */
export function exponentials(f: FunctionBuilder, x: Code): { exp: () => Code; expm1: () => Code } {
  const { constant } = f;
  const { k, power } = nearestPowerOfTwo(f, x);
  const r = reduce(f, x, k, LN2);
  const excess = f.bind(add(r, mul(mul(r, r), polynomial(f, EXPONENTIAL, r))));
  return {
    exp: () =>
      unless(f, f64x2.gt(f64x2.abs(x), constant(MAX_EXPONENTIAL)), 'exp', [x], mul(add(constant(1), excess), power)),
    expm1: () => {
      const usual = add(mul(power, excess), sub(power, constant(1)));
      const value = v128.select(constant(-1), usual, f64x2.lt(x, constant(EXPM1_IS_MINUS_ONE)));
      // Where the host is asked, the 1 no longer shows.
      return unless(f, f64x2.gt(x, constant(MAX_EXPONENTIAL)), 'exp', [x], value);
    },
  };
}

/** They are written in terms of eᵃ − 1, where a = |x|, so that nothing cancels near 0. */
export function hyperbolic(f: FunctionBuilder, name: 'sinh' | 'cosh', x: Code): Code {
  const { constant } = f;
  const [one, half] = [constant(1), constant(0.5)];
  const a = f.bind(f64x2.abs(x));
  const t = exponentials(f, a).expm1();
  const values = {
    sinh: v128.xor(mul(half, add(t, div(t, add(t, one)))), v128.and(x, constant(-0))),
    cosh: mul(half, add(add(t, one), div(one, add(t, one)))),
  };
  return unless(f, f64x2.gt(a, constant(MAX_EXPONENTIAL)), name, [x], values[name]);
}

export function logarithm(f: FunctionBuilder, x: Code): Code {
  const { constant } = f;
  const { k, u, correction } = logarithmInParts(f, x);
  const [head, tail] = LN2;
  const value = add(mul(k, constant(head)), sub(u, sub(correction, mul(k, constant(tail)))));
  return unless(f, v128.not(isNormal(f, x)), 'log', [x], value);
}

/** The exponent's part is added last, so that a power of the base gives a whole number. */
export function logarithmToBase(f: FunctionBuilder, base: 2 | 10, x: Code): Code {
  const { constant } = f;
  const { k, u, correction } = logarithmInParts(f, x);
  const [head, tail] = base === 2 ? [1, 0] : LOG10_OF_2;
  const ofMantissa = mul(sub(u, correction), constant(base === 2 ? Math.LOG2E : Math.LOG10E));
  const value = add(mul(k, constant(head)), add(ofMantissa, mul(k, constant(tail))));
  return unless(f, v128.not(isNormal(f, x)), `log${base}`, [x], value);
}

/** With x = 2ᵏ(1 + u), log x = k·ln 2 + u − correction. */
function logarithmInParts(f: FunctionBuilder, x: Code): { k: Code; u: Code; correction: Code } {
  const { constant } = f;
  const { k, z: mantissa } = exponentAndMantissa(f, x);
  const u = f.bind(sub(mantissa, constant(1)));

  // 1 + u = (1 + s)/(1 − s), where s = u/(2 + u), and 2s = u − su.
  const s = f.bind(div(u, add(constant(2), u)));
  const z = f.bind(mul(s, s));
  return { k, u, correction: mul(s, sub(u, mul(z, polynomial(f, LOG_SERIES, z)))) };
}
