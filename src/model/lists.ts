/** Reads the model's packed lists. */
import { TRIVIAL, type Ragged, type SparseRows, type Triplets } from './model.js';

/** One of the lists, as a view that shares its storage. */
export function listAt<Items extends Int32Array | Float64Array>({ start, items }: Ragged<Items>, index: number): Items {
  return items.subarray(start[index], start[index + 1]) as Items;
}

/** The types that are in use, each with the ascending indices of the elements or groups that have it. */
export function membersByType<Type>(
  types: readonly Type[],
  typeOfMember: Int32Array,
): { type: Type; members: number[] }[] {
  const all = types.map((type) => ({ type, members: [] as number[] }));
  typeOfMember.forEach((type, member) => {
    if (type !== TRIVIAL) all[type].members.push(member);
  });
  return all.filter(({ members }) => members.length > 0);
}

/** One entry of a sparse row: a variable or an element, with its coefficient. */
export interface Weighted {
  readonly index: number;
  readonly weight: number;
}

export function weightedAt({ start, items, weights }: SparseRows, row: number): Weighted[] {
  const entries: Weighted[] = [];
  for (let k = start[row]; k < start[row + 1]; k++) entries.push({ index: items[k], weight: weights[k] });
  return entries;
}

/** The list that each item is in. */
export function rowsOf({ start }: { readonly start: Int32Array }): Int32Array {
  const rows = new Int32Array(start[start.length - 1]);
  for (let row = 0; start[row] < rows.length; row++) {
    for (let k = start[row]; k < start[row + 1]; k++) rows[k] = row;
  }
  return rows;
}

/** The same matrix, with a row index for each entry. It shares the columns and the values. */
export function toTriplets(matrix: SparseRows): Triplets {
  return { rows: rowsOf(matrix), cols: matrix.items, values: matrix.weights };
}

/** A copy of a table with some fields replaced. Unlike a spread, it does not build names that are made on first use. */
export function changed<Table extends object>(table: Table, changes: Partial<Table>): Table {
  const fields = { ...Object.getOwnPropertyDescriptors(table), ...Object.getOwnPropertyDescriptors(changes) };
  return Object.defineProperties({}, fields) as Table;
}
