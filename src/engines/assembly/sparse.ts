import { LimitError } from '../../model/limits.js';
import type { Triplets } from '../../model/model.js';

/** What assembly needs of a kind of number. */
export interface Scalars<T> {
  /** One of the model's data. */
  of(datum: number): T;
  add(a: T, b: T): T;
  mul(a: T, b: T): T;
  div(a: T, b: T): T;
  isZero(a: T): boolean;
}

/** The entries of a vector, by index. */
export type SparseVector<T> = Map<number, T>;

/** The matrix scale · left · rightᵀ. */
export interface OuterProduct<T> {
  readonly scale: T;
  readonly left: SparseVector<T>;
  readonly right: SparseVector<T>;
}

export function addEntry<T>(scalars: Scalars<T>, vector: SparseVector<T>, index: number, value: T): void {
  const sum = vector.get(index);
  vector.set(index, sum === undefined ? value : scalars.add(sum, value));
}

export function dot<T>(scalars: Scalars<T>, sparse: SparseVector<T>, dense: ArrayLike<T>): T {
  let sum = scalars.of(0);
  for (const [index, value] of sparse) sum = scalars.add(sum, scalars.mul(value, dense[index]));
  return sum;
}

export function checkNonzeros(count: number, limit: number, matrix: string): void {
  if (count <= limit) return;
  throw new LimitError('nonzeros', `The ${matrix} has more than ${limit} entries; raise limits.nonzeros to allow it`);
}

/** The Jacobian with these rows. */
export function stackRows<T>(rows: Iterable<SparseVector<T>>, limit: number): Triplets<T[]> {
  const entries = new SortedEntries<T>();
  let row = 0;
  for (const vector of rows) {
    entries.addRow(row++, vector);
    checkNonzeros(entries.values.length, limit, 'Jacobian');
  }
  return { rows: Int32Array.from(entries.rows), cols: Int32Array.from(entries.cols), values: entries.values };
}

/** The Hessian that `products` add up to. Its lower triangle is summed and mirrored, so rounding leaves it symmetric. */
export function sumProducts<T>(scalars: Scalars<T>, products: Iterable<OuterProduct<T>>, limit: number): Triplets<T[]> {
  const productsByRow = new Map<number, OuterProduct<T>[]>();
  for (const product of products) {
    checkNonzeros(product.left.size * product.right.size, limit, 'Hessian');
    for (const row of product.left.keys()) {
      if (!productsByRow.get(row)?.push(product)) productsByRow.set(row, [product]);
    }
  }

  const lower = new SortedEntries<T>();
  let count = 0;
  for (const [row, inRow] of [...productsByRow].sort(([a], [b]) => a - b)) {
    const sums: SparseVector<T> = new Map();
    for (const { scale, left, right } of inRow) {
      const factor = scalars.mul(scale, left.get(row) as T);
      for (const [col, value] of right) if (col <= row) addEntry(scalars, sums, col, scalars.mul(factor, value));
    }
    lower.addRow(row, sums);
    count += 2 * sums.size - Number(sums.has(row));
    checkNonzeros(count, limit, 'Hessian');
  }
  return mirror(lower, count);
}

class SortedEntries<T> {
  readonly rows: number[] = [];
  readonly cols: number[] = [];
  readonly values: T[] = [];

  addRow(row: number, vector: SparseVector<T>): void {
    for (const col of Int32Array.from(vector.keys()).sort()) {
      this.rows.push(row);
      this.cols.push(col);
      this.values.push(vector.get(col) as T);
    }
  }
}

/** Both triangles, sorted. It touches only the rows in use, since each constraint has a Hessian of its own. */
function mirror<T>(lower: SortedEntries<T>, count: number): Triplets<T[]> {
  const forEachEntry = (visit: (row: number, col: number, value: T) => void): void =>
    lower.values.forEach((value, k) => {
      visit(lower.rows[k], lower.cols[k], value);
      if (lower.rows[k] !== lower.cols[k]) visit(lower.cols[k], lower.rows[k], value);
    });

  const lengths = new Map<number, number>();
  forEachEntry((row) => lengths.set(row, (lengths.get(row) ?? 0) + 1));
  const nextFree = new Map<number, number>();
  let start = 0;
  for (const row of Int32Array.from(lengths.keys()).sort()) {
    nextFree.set(row, start);
    start += lengths.get(row) as number;
  }

  const full = { rows: new Int32Array(count), cols: new Int32Array(count), values: new Array<T>(count) };
  forEachEntry((row, col, value) => {
    const k = nextFree.get(row) as number;
    nextFree.set(row, k + 1);
    full.rows[k] = row;
    full.cols[k] = col;
    full.values[k] = value;
  });
  return full;
}
