import { entryOf } from '../once.js';

/** One number for each instance of a batch, or a single one when they all agree, which kernels take as a literal. */
export type Data = number | Float64Array;

/** source[at[k] + offset] for each k. */
export function pick(source: Int32Array, at: Int32Array, offset = 0): Int32Array {
  const column = new Int32Array(at.length);
  for (let k = 0; k < at.length; k++) column[k] = source[at[k] + offset];
  return column;
}

export function pickData(source: Float64Array, at: Int32Array, offset = 0): Data {
  return isUniform(source, at, offset) ? source[at[0] + offset] : pickNumbers(source, at, offset);
}

export function isUniform(source: Float64Array, at: Int32Array, offset = 0): boolean {
  const first = source[at[0] + offset];
  for (let k = 1; k < at.length; k++) if (source[at[k] + offset] !== first) return false;
  return true;
}

export function pickNumbers(source: Float64Array, at: Int32Array, offset = 0): Float64Array {
  const column = new Float64Array(at.length);
  for (let k = 0; k < at.length; k++) column[k] = source[at[k] + offset];
  return column;
}

/** 0, 1, …, length − 1 */
export function sequence(length: number): Int32Array {
  const column = new Int32Array(length);
  for (let k = 0; k < length; k++) column[k] = k;
  return column;
}

/** 0, period, 2·period, …, then 1, period + 1, …, and so on, for all that are below `length`. */
export function byPeriod(length: number, period: number): Int32Array {
  const order = new Int32Array(length);
  for (let first = 0, next = 0; first < period; first++) for (let k = first; k < length; k += period) order[next++] = k;
  return order;
}

/** Whether the columns differ by one amount throughout. */
export function areParallel(a: Int32Array, b: Int32Array): boolean {
  const shift = a[0] - b[0];
  // From the end, since columns that nearly agree tend to part at a boundary, and the start has been looked at.
  for (let k = a.length - 1; k > 0; k--) if (a[k] - b[k] !== shift) return false;
  return true;
}

/** Makes equal columns one object, so that a loop loads, differentiates by and stores to that variable once. */
export class Columns {
  private readonly byFirst = new Map<number, Int32Array[]>();

  intern(column: Int32Array): Int32Array {
    const known = entryOf(this.byFirst, column[0], () => []);
    const equal = known.find((other) => other === column || areParallel(other, column));
    if (!equal) known.push(column);
    return equal ?? column;
  }
}

/** The first position in `sorted[from..to)` whose entry is at least `value`. */
export function lowerBound(sorted: Int32Array, value: number, from = 0, to = sorted.length): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (sorted[middle] < value) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** The difference between neighbours, if it is the same throughout. */
export function strideOf(index: Int32Array): number | undefined {
  const stride = index.length > 1 ? index[1] - index[0] : 0;
  for (let k = 2; k < index.length; k++) if (index[k] - index[k - 1] !== stride) return undefined;
  return stride;
}

/** How many iterations are looked at to guess a column's shape. */
const SAMPLES = 101;

/** Iterations after the first. The golden ratio spreads them so that they do not keep step with a grid's lines. */
export function sampleIterations(count: number): Int32Array {
  if (count <= SAMPLES) return sequence(count).subarray(1);
  return sequence(SAMPLES).map((k) => 1 + (count - 1) * (((k * (Math.sqrt(5) - 1)) / 2) % 1));
}
