import type { Positions } from '../compiled/sparsity/pattern.js';
import type { Vector } from '../engine.js';

export type { Positions };

/** A sparse matrix by rows, each with ascending columns. A position may repeat, and its entries then add up. */
export interface Links {
  readonly start: Int32Array;
  readonly cols: Int32Array;
  /** Where each entry stands in the list that the matrix was made from. */
  readonly source: Int32Array;
}

export interface Matrix<Values> extends Links {
  readonly values: Values;
}

/** The matrix with those of the entries that `keeps`, in time linear in their number and its sizes. */
export function linksOf({ rows, cols }: Positions, height: number, keeps?: (entry: number) => boolean): Links {
  let entries: Int32Array = new Int32Array(rows.length);
  let [count, width] = [0, 0];
  for (let k = 0; k < rows.length; k++) {
    if (keeps && !keeps(k)) continue;
    entries[count++] = k;
    width = Math.max(width, cols[k] + 1);
  }
  entries = entries.subarray(0, count);
  const { order: source, start } = sortedBy(rows, sortedBy(cols, entries, width).order, height);
  return { start, source, cols: source.map((k) => cols[k]) };
}

/** Both triangles of a symmetric matrix, from its lower one. An entry and its mirror image have the same source. */
export function mirroredLinks({ rows, cols }: Positions, size: number): Links {
  const count = rows.length;
  const both = { rows: joined(rows, cols), cols: joined(cols, rows) };
  const links = linksOf(both, size, (k) => k < count || rows[k - count] !== cols[k - count]);
  return { ...links, source: links.source.map((k) => k % count) };
}

/** A stable counting sort of `entries` by their keys. */
function sortedBy(keys: Int32Array, entries: Int32Array, size: number): { order: Int32Array; start: Int32Array } {
  const start = new Int32Array(size + 1);
  for (let k = 0; k < entries.length; k++) start[keys[entries[k]] + 1]++;
  for (let key = 0; key < size; key++) start[key + 1] += start[key];
  const next = start.slice();
  const order = new Int32Array(entries.length);
  for (let k = 0; k < entries.length; k++) order[next[keys[entries[k]]]++] = entries[k];
  return { order, start };
}

/** into[k] = from[at[k]] */
export function gatherValues<Values extends Vector>(from: Values, at: Int32Array, into: Values): Values {
  for (let k = 0; k < at.length; k++) into[k] = from[at[k]];
  return into;
}

export function joined(...lists: Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((length, list) => length + list.length, 0));
  lists.reduce((offset, list) => (all.set(list, offset), offset + list.length), 0);
  return all;
}
