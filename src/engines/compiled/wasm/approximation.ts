/** The steps from which the vector versions of the elementary functions are made. */
import { control, f64x2, i32, i64x2, TYPE, v128, type Code } from './encoding.js';
import { bitsOf, type FunctionBuilder, type HostFunction } from './module.js';

const { add, sub, mul } = f64x2;

/** Adding this rounds a double to an integer, which its low bits then hold. */
export const ROUNDER = 1.5 * 2 ** 52;
export const MANTISSA_BITS = 52;
const EXPONENT_BIAS = 1023;
/** eˣ is a normal double while |x| is at most this. */
export const MAX_EXPONENTIAL = 708;

/** value + remainder as two parts. The first is short, so that its product with a quadrant or exponent is exact. */
function inParts(value: number, remainder = 0): [number, number] {
  return [Math.fround(value), value - Math.fround(value) + remainder];
}

/** The small terms are what the nearest doubles lack. */
export const HALF_PI = [...inParts(Math.PI / 2), ...inParts(6.123233995736766e-17, -1.4973849048591698e-33)];
export const LN2 = inParts(Math.LN2, 2.3190468138462996e-17);
export const LOG10_OF_2 = inParts(0.3010299956639812, -2.8037281277851704e-18);

export const factorial = (k: number): number => (k ? k * factorial(k - 1) : 1);

export function series(length: number, term: (k: number) => number): number[] {
  return Array.from({ length }, (_, k) => term(k));
}

/** (eʳ − 1 − r)/r², in powers of r, for |r| ≤ ½ ln 2. */
export const EXPONENTIAL = series(12, (k) => 1 / factorial(k + 2));

/** The 2ᵏ that is nearest to eˣ. */
export function nearestPowerOfTwo(f: FunctionBuilder, x: Code): { k: Code; power: Code } {
  const rounder = f.constant(ROUNDER + EXPONENT_BIAS);
  const biased = f.bind(add(mul(x, f.constant(Math.LOG2E)), rounder));
  return { k: f.bind(sub(biased, rounder)), power: i64x2.shl(biased, i32.const(MANTISSA_BITS)) };
}

/** x = 2ᵏz, with z between √½ and √2. `rank` is an integer: how many doubles z lies above √½. */
export function exponentAndMantissa(f: FunctionBuilder, x: Code): { k: Code; z: Code; rank: Code } {
  const { constant } = f;
  const shifted = f.bind(i64x2.add(x, constant(bitsOf(1) - bitsOf(Math.SQRT1_2))));
  const biased = v128.or(i64x2.shr(shifted, i32.const(MANTISSA_BITS)), constant(ROUNDER));
  const k = f.bind(sub(biased, constant(ROUNDER + EXPONENT_BIAS)));
  const rank = f.bind(v128.and(shifted, constant(2n ** BigInt(MANTISSA_BITS) - 1n)));
  return { k, z: f.bind(i64x2.add(rank, constant(Math.SQRT1_2))), rank };
}

/** Whether x is positive, finite and not subnormal. */
export function isNormal({ constant }: FunctionBuilder, x: Code): Code {
  return v128.and(f64x2.ge(x, constant(2 ** -1022)), f64x2.lt(x, constant(Infinity)));
}

/** x − k·period, without cancellation (Cody and Waite). */
export function reduce(f: FunctionBuilder, x: Code, k: Code, period: readonly number[]): Code {
  return f.bind(period.reduce((rest: Code, part) => sub(rest, mul(k, f.constant(part))), x));
}

/** Estrin's scheme: neighbouring terms are joined in pairs, again and again, so that few operations wait for others. */
export function polynomial(f: FunctionBuilder, coefficients: readonly number[], x: Code): Code {
  const join = (terms: readonly Code[], power: Code): Code => {
    const pairs = terms.flatMap((low, k) =>
      k % 2 ? [] : [k + 1 < terms.length ? add(low, mul(power, terms[k + 1])) : low],
    );
    return pairs.length === 1 ? pairs[0] : join(pairs, f.bind(mul(power, power)));
  };
  return join(
    coefficients.map((coefficient) => f.constant(coefficient)),
    x,
  );
}

/** The usual value, but in the lanes that are `rare`, the host's. */
export function unless(f: FunctionBuilder, rare: Code, name: HostFunction, args: readonly Code[], usual: Code): Code {
  const result = f.variable(TYPE.v128);
  const mended = v128.select(f.module.perLane(name, args), result.get, rare);
  f.emit(result.set(usual), control.when(v128.any(rare), result.set(mended)));
  return result.get;
}

/** Some entries of a table's row in each lane. The low 32 bits of `rows` hold where the rows start, in bytes. */
export function lookUp(f: FunctionBuilder, table: Float64Array, rows: Code, entries: readonly number[]): Code[] {
  const address = f.module.share(table);
  const [low, high] = [0, 1].map((lane) => f.bind(i64x2.lowHalf(lane, rows), TYPE.i32));
  return entries.map((entry) => {
    const offset = address + entry * table.BYTES_PER_ELEMENT;
    return f.bind(v128.loadHigh({ base: high, offset }, v128.loadLow({ base: low, offset })));
  });
}
