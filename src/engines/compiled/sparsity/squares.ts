import type { Routine } from '../loops/steps.js';
import { lowerBound } from '../structure/columns.js';
import type { Cliques, Pattern } from './pattern.js';

/**
 * Adds Σᵢ weights[i]·aᵢaᵢᵀ to the lower triangle of a Hessian, a row at a time, by way of a dense copy of that row
 * (Gustavson's method). A table of slots would take memory in proportion to the square of each aᵢ's length.
 */
export function squaresRoutine(
  { members, memberships }: Cliques,
  hessian: Pattern,
): Pick<Routine, 'run' | 'unroll' | 'size'> {
  const dense = new Float64Array(hessian.height);
  const { start: firstMember, rows: cliqueOf, cols: variables } = members;
  const { start: firstMembership, cols: slots } = memberships;
  const { start: firstEntry, cols } = hessian;

  const run: Routine['run'] = (target, sources, from, to) => {
    const entries = sources[0];
    const weights = sources[1];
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

  const unroll: Routine['unroll'] = (graph, target, [entries, weights]) => {
    variables.forEach((row, slot) => {
      const factor = graph.mul(weights[cliqueOf[slot]], entries[slot]);
      for (let other = firstMember[cliqueOf[slot]]; other <= slot; other++) {
        const entry = lowerBound(cols, variables[other], firstEntry[row], firstEntry[row + 1]);
        target[entry] = graph.add(target[entry], graph.mul(factor, entries[other]));
      }
    });
  };

  let size = 0;
  for (let clique = 0; clique < members.height; clique++) size += (firstMember[clique + 1] - firstMember[clique]) ** 2;
  return { run, unroll, size };
}
