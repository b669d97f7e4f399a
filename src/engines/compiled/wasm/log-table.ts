import { once } from '../once.js';
import { bitsOf } from './module.js';

/** The doubles from √½ to √2 are cut into 2⁷ intervals, each with as many doubles as the next. */
export const TABLE_BITS = 7;
/** A row has four doubles, or 2⁵ bytes. */
export const TABLE_ROW_BITS = 5;

/** The logarithms are summed in fixed point, with this many bits after the point. */
const PRECISION = 96n;
const RECIPROCAL_BITS = 20;
const HEAD_BITS = 24n;

/** For each interval: c, a short number close to the reciprocal of its middle, and −log c as a head and a tail. */
export const logTable = once((): Float64Array => {
  const halfWidth = 1n << BigInt(51 - TABLE_BITS);
  const start = bitsOf(Math.SQRT1_2);
  const middles = BigInt64Array.from({ length: 2 ** TABLE_BITS }, (_, k) => start + BigInt(2 * k + 1) * halfWidth);
  const unit = 2 ** RECIPROCAL_BITS;
  const rows = Array.from(new Float64Array(middles.buffer), (middle) => {
    const c = Math.round(unit / middle);
    const log = logOfRatio(BigInt(unit), BigInt(c));
    const head = (log >> (PRECISION - HEAD_BITS)) << (PRECISION - HEAD_BITS);
    return [c / unit, toDouble(head), toDouble(log - head), 0];
  });
  return Float64Array.from(rows.flat());
});

/** log(a/b) = 2(s + s³/3 + s⁵/5 + …), where s = (a − b)/(a + b). */
function logOfRatio(a: bigint, b: bigint): bigint {
  const [above, below] = [(a - b) ** 2n, (a + b) ** 2n];
  let sum = 0n;
  for (let power = ((a - b) << PRECISION) / (a + b), k = 1n; power !== 0n; power = (power * above) / below, k += 2n) {
    sum += power / k;
  }
  return 2n * sum;
}

function toDouble(fixed: bigint): number {
  return Number(fixed) / Number(1n << PRECISION);
}
