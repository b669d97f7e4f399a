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
/** (2 atanh s − 2s)/s³, in powers of s², for |s| ≤ 0.172. */
const ATANH = series(9, (k) => 2 / (2 * k + 3));

/** Beyond this, tanh rounds to 1. */
const TANH_IS_ONE = 20;

export function sineAndCosine(f: FunctionBuilder, x: Code): { sin: () => Code; cos: () => Code } {
  const constant = f.module.constant.bind(f.module);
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

export function exponential(f: FunctionBuilder, x: Code): Code {
  const constant = f.module.constant.bind(f.module);
  const { k, power } = nearestPowerOfTwo(f, x);
  const r = reduce(f, x, k, LN2);
  const nearOne = add(constant(1), exponentialLessOne(f, r));
  return unless(f, f64x2.gt(f64x2.abs(x), constant(MAX_EXPONENTIAL)), 'exp', [x], mul(nearOne, power));
}

/** They are written in terms of eᵃ − 1, where a = |x|, so that nothing cancels near 0. */
export function hyperbolic(f: FunctionBuilder, name: 'sinh' | 'cosh' | 'tanh', x: Code): Code {
  const constant = f.module.constant.bind(f.module);
  const [one, half] = [constant(1), constant(0.5)];
  const a = f.bind(name === 'tanh' ? mul(constant(2), f64x2.min(f64x2.abs(x), constant(TANH_IS_ONE))) : f64x2.abs(x));
  const { k, power } = nearestPowerOfTwo(f, a);
  const t = f.bind(add(mul(power, exponentialLessOne(f, reduce(f, a, k, LN2))), sub(power, one)));
  const signed = (magnitude: Code): Code => v128.xor(magnitude, v128.and(x, constant(-0)));
  const values = {
    sinh: signed(mul(half, add(t, div(t, add(t, one))))),
    cosh: mul(half, add(add(t, one), div(one, add(t, one)))),
    tanh: signed(div(t, add(t, constant(2)))),
  };
  return unless(f, f64x2.gt(a, constant(MAX_EXPONENTIAL)), name, [x], values[name]);
}

/** For |r| ≤ ½ ln 2. */
function exponentialLessOne(f: FunctionBuilder, r: Code): Code {
  return add(r, mul(mul(r, r), polynomial(f, EXPONENTIAL, r)));
}

export function logarithm(f: FunctionBuilder, x: Code): Code {
  const constant = f.module.constant.bind(f.module);
  const { k, z: mantissa } = exponentAndMantissa(f, x);
  const u = f.bind(sub(mantissa, constant(1)));

  // log(1 + u) = 2 atanh s, where s = u/(2 + u), and 2s = u − su.
  const s = f.bind(div(u, add(constant(2), u)));
  const z = f.bind(mul(s, s));
  const correction = mul(s, sub(u, mul(z, polynomial(f, ATANH, z))));
  const [head, tail] = LN2;
  const value = add(mul(k, constant(head)), sub(u, sub(correction, mul(k, constant(tail)))));
  return unless(f, v128.not(isNormal(f, x)), 'log', [x], value);
}
