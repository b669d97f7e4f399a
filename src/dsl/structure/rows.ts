import { LimitError } from '../../model/limits.js';
import type { Ragged, SparseRows } from '../../model/model.js';
import { checkCoefficient } from './linear-form.js';

const LONG_LIST = 100_000;

/** A list of numbers that grows outside the JavaScript heap. */
export class NumberList<List extends Float64Array | Int32Array = Float64Array> {
  values: List;
  length = 0;

  constructor(
    private readonly List: new (length: number) => List,
    private readonly limit: number,
  ) {
    this.values = new List(16);
  }

  push(value: number): void {
    if (this.length === this.values.length || this.length === this.limit) this.reserve(1);
    this.values[this.length++] = value;
  }

  append(values: List): void {
    this.reserve(values.length);
    this.values.set(values, this.length);
    this.length += values.length;
  }

  /** Makes room for so many more. */
  reserve(count: number): void {
    if (this.length + count > this.limit) {
      throw new LimitError('nonzeros', `The model needs more than the limit of ${this.limit} coefficients`);
    }
    if (this.length + count <= this.values.length) return;
    // Pages that are never touched cost nothing, while each copy touches new ones.
    const larger = new this.List(Math.max(2 * this.length, Math.min(8 * this.length, 2 ** 22)) + count);
    larger.set(this.values.subarray(0, this.length));
    this.values = larger;
  }

  /** A long list keeps its storage, whose unused pages cost nothing. */
  finish(): List {
    return this.values[this.length > LONG_LIST ? 'subarray' : 'slice'](0, this.length) as List;
  }
}

/** Lists of indices, with or without weights, written one after another. */
export class RowWriter {
  readonly items: NumberList<Int32Array>;
  readonly weights: NumberList;
  private readonly start = [0];

  constructor(limit: number) {
    this.items = new NumberList(Int32Array, limit);
    this.weights = new NumberList(Float64Array, limit);
  }

  /** Where the row being written starts among the items. */
  get rowStart(): number {
    return this.start[this.start.length - 1];
  }

  add(index: number, weight: number): void {
    this.items.push(index);
    this.weights.push(weight);
  }

  endRow(): void {
    this.start.push(this.items.length);
  }

  toRagged(): Ragged<Int32Array> {
    return { start: new Int32Array(this.start), items: this.items.finish() };
  }

  toSparse(): SparseRows {
    return { ...this.toRagged(), weights: this.weights.finish() };
  }
}

/** Rows in which an index stands only once, with the sum of its weights. */
export class LinearRows extends RowWriter {
  /** For each index, 1 more than where it last stood among the items. */
  private lastEntry = new Int32Array(0);
  /** False while `lastEntry` may lack entries of the current row. */
  private isNoted = true;

  get isRowEmpty(): boolean {
    return this.rowStart === this.items.length;
  }

  /** Copies distinct indices into an empty row. Most such rows get nothing more, and then need no bookkeeping. */
  startWith(indices: Int32Array, weights: Float64Array): void {
    this.isNoted = false;
    this.items.append(indices);
    this.weights.append(weights);
  }

  accumulate(index: number, weight: number): void {
    if (!this.isNoted) this.noteRow();
    if (index >= this.lastEntry.length) this.widen(index);
    const entry = this.lastEntry[index] - 1;
    if (entry >= this.rowStart) {
      this.weights.values[entry] = checkCoefficient(this.weights.values[entry] + weight);
    } else {
      this.add(index, weight);
      this.lastEntry[index] = this.items.length;
    }
  }

  /** The same as `accumulate` on each whose weight is not 0, and several times as fast. */
  accumulateAll(indices: Int32Array, weights: Float64Array, factor: number): void {
    if (!this.isNoted) this.noteRow();
    const { items, rowStart } = this;
    let count = 0;
    for (let k = 0; k < weights.length; k++) if (weights[k] !== 0) count++;
    items.reserve(count);
    this.weights.reserve(count);
    const [ownItems, ownWeights] = [items.values, this.weights.values];
    let { length } = items;
    for (let k = 0; k < indices.length; k++) {
      if (weights[k] === 0) continue;
      const index = indices[k];
      if (index >= this.lastEntry.length) this.widen(index);
      if (this.lastEntry[index] <= rowStart) {
        ownItems[length] = index;
        this.lastEntry[index] = ++length;
      }
      const entry = this.lastEntry[index] - 1;
      ownWeights[entry] = checkCoefficient(ownWeights[entry] + factor * weights[k]);
    }
    items.length = this.weights.length = length;
  }

  private noteRow(): void {
    const { values, length } = this.items;
    for (let entry = this.rowStart; entry < length; entry++) {
      if (values[entry] >= this.lastEntry.length) this.widen(values[entry]);
      this.lastEntry[values[entry]] = entry + 1;
    }
    this.isNoted = true;
  }

  private widen(index: number): void {
    const wider = new Int32Array(2 * index + 1);
    wider.set(this.lastEntry);
    this.lastEntry = wider;
  }
}
