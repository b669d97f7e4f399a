import type { SparseRows } from '../../model/model.js';
import { Column, type Entries } from '../setup/column.js';

/** Sorts entries into rows, keeping their order within each. */
export function byRows(entries: Entries, rowCount: number): SparseRows {
  const { rows, cols, values } = entries.toTriplets();
  const start = new Int32Array(rowCount + 1);
  let sorted = 0;
  for (let row = 0; sorted < rows.length && rows[sorted] >= row; sorted++)
    while (row < rows[sorted]) start[++row] = sorted;
  if (sorted === rows.length)
    return { start: start.fill(sorted, (rows.at(-1) ?? 0) + 1), items: cols, weights: values };

  start.fill(0);
  for (let k = 0; k < rows.length; k++) start[rows[k] + 1]++;
  for (let row = 0; row < rowCount; row++) start[row + 1] += start[row];
  const next = start.slice();
  const items = new Int32Array(rows.length);
  const weights = new Float64Array(rows.length);
  for (let k = 0; k < rows.length; k++) {
    const slot = next[rows[k]]++;
    items[slot] = cols[k];
    weights[slot] = values[k];
  }
  return { start, items, weights };
}

export interface Summing {
  /** For each row, the multiples of earlier rows that are added to it. */
  readonly combinations?: SparseRows;
  /** Called with the number of entries so far, since combinations can multiply it. */
  readonly checkSize?: (entries: number) => void;
}

/** Adds up the entries that share a place, and drops those that come to zero. */
export function summed(rows: SparseRows, columnCount: number, { combinations, checkSize }: Summing = {}): SparseRows {
  if (!combinations && isSummed(rows, columnCount)) return rows;
  const start = new Int32Array(rows.start.length);
  const items = Column.ofIndices();
  const weights = Column.ofReals();
  const sums = new Float64Array(columnCount);
  const touched: number[] = [];

  function add(column: number, value: number): void {
    if (sums[column] === 0) touched.push(column);
    sums[column] += value;
  }

  function addEarlierRows({ start: first, items: sources, weights: factors }: SparseRows, row: number): void {
    for (let term = first[row]; term < first[row + 1]; term++) {
      const source = sources[term];
      for (let k = start[source]; k < start[source + 1]; k++) add(items.get(k), factors[term] * weights.get(k));
    }
  }

  for (let row = 0; row + 1 < start.length; row++) {
    touched.length = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) add(rows.items[k], rows.weights[k]);
    if (combinations) addEarlierRows(combinations, row);
    for (let k = 0; k < touched.length; k++) {
      const column = touched[k];
      if (sums[column] === 0) continue;
      items.push(column);
      weights.push(sums[column]);
      sums[column] = 0;
    }
    start[row + 1] = items.length;
    checkSize?.(items.length);
  }
  return { start, items: items.toArray(), weights: weights.toArray() };
}

function isSummed({ start, items, weights }: SparseRows, columnCount: number): boolean {
  if (weights.includes(0)) return false;
  /** By column: just past its latest entry. */
  const ends = new Int32Array(columnCount);
  for (let k = 0, row = 0; k < items.length; k++) {
    while (start[row + 1] <= k) row++;
    if (ends[items[k]] > start[row]) return false;
    ends[items[k]] = k + 1;
  }
  return true;
}
