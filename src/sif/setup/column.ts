import type { Triplets } from '../../model/model.js';

type Numbers = Float64Array | Int32Array;

/** The next size of a growing array. Small ones leap, since for them growing costs more than the room does. */
export function largerThan(length: number): number {
  return length * (length < 2 ** 16 ? 4 : 2);
}

/** One number for each variable, group, element or entry. It grows outside the JavaScript heap. */
export class Column<Values extends Numbers> {
  length = 0;
  /** Blank beyond `length`. */
  private data: Values;

  private constructor(
    private readonly Storage: new (length: number) => Values,
    /** What an entry holds until it is set. */
    private readonly blank: number,
  ) {
    this.data = new Storage(8).fill(blank) as Values;
  }

  static ofReals(blank = 0): Column<Float64Array> {
    return new Column<Float64Array>(Float64Array, blank);
  }

  static ofIndices(blank = 0): Column<Int32Array> {
    return new Column<Int32Array>(Int32Array, blank);
  }

  get(index: number): number {
    return index < this.length ? this.data[index] : this.blank;
  }

  set(index: number, value: number): void {
    if (index >= this.length) {
      if (index >= this.data.length) this.reserve(index + 1);
      this.length = index + 1;
    }
    this.data[index] = value;
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(this.length + 1);
    this.data[this.length++] = value;
  }

  extend(length: number): void {
    if (length > this.data.length) this.reserve(length);
    if (length > this.length) this.length = length;
  }

  /** The entries, padded with blanks to `length`. Where it can, it shares the column's memory. */
  toArray(length = this.length): Values {
    if (length <= this.length) return this.data.subarray(0, length) as Values;
    return this.padded(length);
  }

  private reserve(length: number): void {
    this.data = this.padded(Math.max(length, largerThan(this.data.length)));
  }

  private padded(length: number): Values {
    const values = copyInto(new this.Storage(length), this.toArray());
    return this.blank === 0 ? values : (values.fill(this.blank, this.length) as Values);
  }
}

/** Entries of a matrix in the order given, repeats included. */
export class Entries {
  length = 0;
  private rows = new Int32Array(8);
  private cols = new Int32Array(8);
  private values = new Float64Array(8);

  add(row: number, col: number, value: number): void {
    const k = this.length++;
    if (k === this.rows.length) this.grow(largerThan(k));
    this.rows[k] = row;
    this.cols[k] = col;
    this.values[k] = value;
  }

  /** They share the entries' memory. */
  toTriplets(): Triplets {
    const { rows, cols, values, length } = this;
    return { rows: rows.subarray(0, length), cols: cols.subarray(0, length), values: values.subarray(0, length) };
  }

  private grow(length: number): void {
    this.rows = copyInto(new Int32Array(length), this.rows);
    this.cols = copyInto(new Int32Array(length), this.cols);
    this.values = copyInto(new Float64Array(length), this.values);
  }
}

function copyInto<Values extends Numbers>(larger: Values, values: Numbers): Values {
  larger.set(values);
  return larger;
}

/** The index that a 'DEFAULT' card sets. */
export const DEFAULT = -2;

/** Values of which any that no card sets takes the default. */
export class Defaulted {
  private readonly given = Column.ofReals(NaN);

  constructor(private fallback: number) {}

  get(index: number): number {
    const value = index === DEFAULT ? NaN : this.given.get(index);
    return Number.isNaN(value) ? this.fallback : value;
  }

  has(index: number): boolean {
    return !Number.isNaN(this.given.get(index));
  }

  set(index: number, value: number): void {
    if (index === DEFAULT) this.fallback = value;
    else this.given.set(index, value);
  }

  toArray(length: number, convert?: (value: number) => number): Float64Array {
    const values = this.given.toArray(length);
    const lastGiven = Math.min(length, this.given.length);
    const fallback = convert ? convert(this.fallback) : this.fallback;
    values.fill(fallback, lastGiven);
    if (!convert && !values.includes(NaN)) return values;
    for (let index = 0; index < lastGiven; index++) {
      const value = values[index];
      values[index] = Number.isNaN(value) ? fallback : convert ? convert(value) : value;
    }
    return values;
  }
}
