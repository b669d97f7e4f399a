/**
 * xʸ on two lanes at once, as exp(y·log|x|). The logarithm is carried in two parts, since y magnifies its error.
 * The error before the last rounding is well below half a unit, so a power that a double can hold comes out exact.
 */
import {
  exponentAndMantissa,
  EXPONENTIAL,
  isNormal,
  LN2,
  lookUp,
  MANTISSA_BITS,
  ROUNDER,
  series,
  MAX_EXPONENTIAL,
  nearestPowerOfTwo,
  polynomial,
  unless,
} from './approximation.js';
import { f64x2, i32, i64x2, v128, type Code } from './encoding.js';
import { logTable, TABLE_BITS, TABLE_ROW_BITS } from './log-table.js';
import type { FunctionBuilder } from './module.js';

const { add, sub, mul } = f64x2;

/** The logarithm is good to about 2⁻⁶⁹, which a larger exponent would bring into view. */
const MAX_EXPONENT = 1024;
/** (log(1 + r) − r)/r², in powers of r, for |r| ≤ 2⁻⁸. */
const LOG_ONE_PLUS = series(7, (k) => (-1) ** (k + 1) / (k + 2));

/** A number as head + tail. The head is short enough for the product of two of them to be exact. */
interface Parts {
  readonly head: Code;
  readonly tail: Code;
}

/** Takes the logarithm, and returns what raises x to any power. A power and its derivatives thus share it. */
export function powersOf(f: FunctionBuilder, x: Code): (y: Code) => Code {
  const { constant } = f;
  const magnitude = f.bind(f64x2.abs(x));
  const log = preciseLogarithm(f, magnitude);
  const isRareBase = f.bind(v128.not(isNormal(f, magnitude)));

  return (y) => {
    const { head, tail } = leadingBits(f, y, 26);
    const exponent = { head: f.bind(mul(head, log.head)), tail: f.bind(add(mul(tail, log.head), mul(y, log.tail))) };
    const rounded = f.bind(add(y, constant(ROUNDER)));
    const sign = v128.and(x, i64x2.shl(rounded, i32.const(63)));
    const rare = [
      isRareBase,
      v128.and(f64x2.lt(x, constant(0)), f64x2.ne(y, sub(rounded, constant(ROUNDER)))),
      v128.not(f64x2.le(f64x2.abs(y), constant(MAX_EXPONENT))),
      f64x2.gt(f64x2.abs(exponent.head), constant(MAX_EXPONENTIAL)),
    ].reduce((either, or) => v128.or(either, or));
    return unless(f, f.bind(rare), 'pow', [x, y], v128.xor(preciseExponential(f, exponent), sign));
  };
}

/** With x = 2ᵏz, and c close to 1/z from a table, log x = k·ln 2 − log c + log(1 + r), where r = cz − 1. */
function preciseLogarithm(f: FunctionBuilder, x: Code): Parts {
  const { constant } = f;
  const { k, z: mantissa, rank } = exponentAndMantissa(f, x);
  const row = i64x2.shr(rank, i32.const(MANTISSA_BITS - TABLE_BITS));
  const [c, logHead, logTail] = lookUp(f, logTable(), f.bind(i64x2.shl(row, i32.const(TABLE_ROW_BITS))), [0, 1, 2]);

  const z = leadingBits(f, mantissa, 21);
  const [rHead, rTail] = [f.bind(sub(mul(c, z.head), constant(1))), f.bind(mul(c, z.tail))];
  const r = f.bind(add(rHead, rTail));
  // The heads are multiples of 2⁻⁴¹, and so their sum is exact.
  const heads = leadingBits(f, f.bind(add(add(mul(k, constant(LN2[0])), logHead), rHead)), 26);
  const tails = add(add(mul(k, constant(LN2[1])), logTail), rTail);
  const curvature = mul(mul(r, r), polynomial(f, LOG_ONE_PLUS, r));
  return { head: heads.head, tail: f.bind(add(add(heads.tail, tails), curvature)) };
}

function preciseExponential(f: FunctionBuilder, { head, tail }: Parts): Code {
  const { constant } = f;
  const { k, power } = nearestPowerOfTwo(f, add(head, tail));
  const r = sumAndError(f, f.bind(sub(head, mul(k, constant(LN2[0])))), f.bind(sub(tail, mul(k, constant(LN2[1])))));
  const linear = sumAndError(f, constant(1), r.sum);
  const curvature = mul(mul(r.sum, r.sum), polynomial(f, EXPONENTIAL, r.sum));
  return mul(add(linear.sum, add(add(linear.error, mul(r.error, linear.sum)), curvature)), power);
}

/** Dekker's sum. The error is exact if |a| ≥ |b|, and otherwise off by no more than a rounding of b. */
function sumAndError(f: FunctionBuilder, a: Code, b: Code): { sum: Code; error: Code } {
  const sum = f.bind(add(a, b));
  return { sum, error: add(sub(a, sum), b) };
}

function leadingBits(f: FunctionBuilder, x: Code, bits: number): Parts {
  const head = f.bind(v128.and(x, f.constant(-1n << BigInt(MANTISSA_BITS + 1 - bits))));
  return { head, tail: f.bind(sub(x, head)) };
}
