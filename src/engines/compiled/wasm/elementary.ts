/**
 * sin, cos, exp, log and the hyperbolic functions on two lanes at once, to within a few units in the last place.
 * Each reduces its argument to a short interval and sums a Taylor series; rare arguments go to `Math`.
 */
import {
  EXPONENTIAL,
  exponentAndMantissa,
  factorial,
  isNormal,
  LN2,
  LOG10_OF_2,
  lookUp,
  MANTISSA_BITS,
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
import { ANGLE_STEP, ANGLES, ROOT_BITS, ROOT_STEP, rootsOfTwo, sinesAndCosines } from './step-tables.js';

const { add, sub, mul, div } = f64x2;

/** (sin r − r)/r³, (cos r − 1)/r² and (eʳ − 1 − r)/r², for r within half a step of a table. The first two are in r². */
const SINE = series(2, (k) => (-1) ** (k + 1) / factorial(2 * k + 3));
const COSINE = series(2, (k) => (-1) ** (k + 1) / factorial(2 * k + 2));
const SHORT_EXPONENTIAL = EXPONENTIAL.slice(0, 3);
/** (log((1 + s)/(1 − s)) − 2s)/s³, in powers of s², for |s| ≤ 0.172. */
const LOG_SERIES = series(9, (k) => 2 / (2 * k + 3));

/** Below this, eˣ − 1 rounds to −1. */
const EXPM1_IS_MINUS_ONE = -40;

/** From the nearest angle in a table, by the formulas for a sum of angles. */
export function sineAndCosine(f: FunctionBuilder, x: Code): { sin: () => Code; cos: () => Code } {
  const { constant } = f;
  const { rounded, r } = nearestStep(f, x, ANGLE_STEP);
  const rows = f.bind(i64x2.shl(v128.and(rounded, constant(BigInt(ANGLES - 1))), i32.const(4)));
  const [sine, cosine] = lookUp(f, sinesAndCosines(), rows, [0, 1]);
  const z = f.bind(mul(r, r));
  const sinR = f.bind(add(r, mul(mul(r, z), polynomial(f, SINE, z))));
  const cosRLessOne = f.bind(mul(z, polynomial(f, COSINE, z)));
  const isLarge = f.bind(f64x2.gt(f64x2.abs(x), constant(1e6)));
  return {
    sin: () => unless(f, isLarge, 'sin', [x], add(sine, add(mul(sine, cosRLessOne), mul(cosine, sinR)))),
    cos: () => unless(f, isLarge, 'cos', [x], add(cosine, sub(mul(cosine, cosRLessOne), mul(sine, sinR)))),
  };
}

/** x = k·step + r, where the low bits of `rounded` hold k. */
function nearestStep(f: FunctionBuilder, x: Code, step: readonly number[]): { rounded: Code; r: Code } {
  const rounded = f.bind(add(mul(x, f.constant(1 / (step[0] + step[1]))), f.constant(ROUNDER)));
  return { rounded, r: reduce(f, x, f.bind(sub(rounded, f.constant(ROUNDER))), step) };
}

export function exponentials(f: FunctionBuilder, x: Code): { exp: () => Code; expm1: () => Code } {
  return { exp: () => exponential(f, x), expm1: () => exponentialLessOne(f, x) };
}

/** From the nearest root of 2 in a table, whose exponent is then raised by the whole part of the power. */
function exponential(f: FunctionBuilder, x: Code): Code {
  const { constant } = f;
  const { rounded, r } = nearestStep(f, x, ROOT_STEP);
  const place = f.bind(v128.and(rounded, constant(BigInt(2 ** ROOT_BITS - 1))));
  const [root] = lookUp(f, rootsOfTwo(), f.bind(i64x2.shl(place, i32.const(3))), [0]);
  const power = f.bind(i64x2.add(root, i64x2.shl(v128.xor(rounded, place), i32.const(MANTISSA_BITS - ROOT_BITS))));
  const excess = add(r, mul(mul(r, r), polynomial(f, SHORT_EXPONENTIAL, r)));
  return unless(f, f64x2.gt(f64x2.abs(x), constant(MAX_EXPONENTIAL)), 'exp', [x], add(power, mul(power, excess)));
}

/** From x = k·ln 2 + r. A table's rounding would show in the difference. */
function exponentialLessOne(f: FunctionBuilder, x: Code): Code {
  const { constant } = f;
  const { k, power } = nearestPowerOfTwo(f, x);
  const r = reduce(f, x, k, LN2);
  const excess = add(r, mul(mul(r, r), polynomial(f, EXPONENTIAL, r)));
  const usual = add(mul(power, excess), sub(power, constant(1)));
  const value = v128.select(constant(-1), usual, f64x2.lt(x, constant(EXPM1_IS_MINUS_ONE)));
  // Where the host is asked, the 1 no longer shows.
  return unless(f, f64x2.gt(x, constant(MAX_EXPONENTIAL)), 'exp', [x], value);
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
