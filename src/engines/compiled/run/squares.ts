import type { Squares } from '../loops/plan.js';

type AddSquares = (
  target: Float64Array,
  entries: Float64Array,
  weights: Float64Array,
  from: number,
  to: number,
) => void;

/**
 * Adds the squares a row at a time, by way of a dense copy of that row (Gustavson's method).
 * A table of slots would take memory in proportion to the square of each aᵢ's length.
 */
export function squaresAdder({ members, memberships, pattern }: Squares): AddSquares {
  const dense = new Float64Array(pattern.height);
  const { start: firstMember, rows: cliqueOf, cols: variables } = members;
  const { start: firstMembership, cols: slots } = memberships;
  const { start: firstEntry, cols } = pattern;

  return (target, entries, weights, from, to) => {
    for (let row = from; row < to; row++) {
      if (firstMembership[row] === firstMembership[row + 1]) continue;
      for (let k = firstMembership[row]; k < firstMembership[row + 1]; k++) {
        const slot = slots[k];
        const factor = weights[cliqueOf[slot]] * entries[slot];
        for (let other = firstMember[cliqueOf[slot]]; other <= slot; other++) {
          dense[variables[other]] += factor * entries[other];
        }
      }
      for (let entry = firstEntry[row], end = firstEntry[row + 1]; entry < end; entry++) {
        target[entry] += dense[cols[entry]];
        dense[cols[entry]] = 0;
      }
    }
  };
}
