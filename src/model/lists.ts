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

/** The same matrix, with a row index for each entry. It shares the columns and the values. */
export function toTriplets({ start, items, weights }: SparseRows): Triplets {
  const rows = new Int32Array(items.length);
  for (let row = 0; start[row] < items.length; row++) {
    for (let k = start[row]; k < start[row + 1]; k++) rows[k] = row;
  }
  return { rows, cols: items, values: weights };
}
