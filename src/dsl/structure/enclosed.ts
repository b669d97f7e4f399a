// In softplus(z) − y·z, the row z is used twice, but within one function of z alone. That function makes a group,
// whose Hessian is a dense product, and many times faster than one through an intermediate.
import type { PostOrder } from '../post-order.js';
import { isSum, type Term } from '../term.js';
import { addendsOf, isDataRow } from './linear-form.js';

/** If the function is split into its addends after all, this is how many copies of the row there can be. */
const MAX_PATHS = 6;

/** The walked terms, with the positions of each one's walked arguments. */
export interface Uses {
  readonly order: PostOrder;
  readonly start: Int32Array;
  readonly args: readonly number[];
  readonly roots: readonly number[];
}

/** For each position, whether all its users lie within one function of one row of data. */
export function enclosedIn(uses: Uses): (position: number) => boolean {
  const { order, start, args, roots } = uses;
  const paths = pathsToRows(uses);
  // A term that is not enclosed is its own owner.
  const owner = new Int32Array(order.length).fill(-1);
  for (const root of roots) owner[root] = root;
  for (let user = order.length - 1; user >= 0; user--) {
    for (let k = start[user]; k < start[user + 1]; k++) {
      const arg = args[k];
      const agrees = owner[arg] < 0 || owner[arg] === owner[user];
      owner[arg] = paths[user] && agrees ? owner[user] : arg;
    }
  }
  return (position) => owner[position] !== position;
}

/** For a function of one row of data, shifted or not, in how many ways it reaches the row. For other terms, 0. */
function pathsToRows({ order, start, args }: Uses): Uint8Array {
  const paths = new Uint8Array(order.length);
  for (let position = 0; position < order.length; position++) {
    const term = order.at(position);
    let count = Number(isDataRow(term));
    let isOverRows = true;
    for (let k = start[position]; k < start[position + 1]; k++) {
      count += paths[args[k]];
      isOverRows &&= paths[args[k]] > 0;
    }
    if (count && count <= MAX_PATHS && isOverRows && (term.through || isShiftedRow(term))) paths[position] = count;
  }
  return paths;
}

function isShiftedRow(term: Term): boolean {
  return isSum(term) && addendsOf(term) !== undefined;
}
