import type { Elements, Groups, Intermediates } from '../../model/model.js';

interface Tables {
  readonly groups: Pick<Groups, 'linear' | 'elements'>;
  readonly elements: Pick<Elements, 'variables'>;
}

/**
 * Sorts intermediates by level, and renumbers their uses in the tables, in place.
 * Until then, intermediate k has the index n + k and the group `firstGroup + k`.
 */
export function sortByLevel(
  tables: Tables,
  n: number,
  firstGroup: number,
  count: number,
): Omit<Intermediates, 'parameterCount'> {
  const level = levelsOf(tables, n, firstGroup, count);
  const levels = new Int32Array(level.reduce((a, b) => Math.max(a, b)) + 2);
  for (const l of level) levels[l + 1]++;
  for (let l = 1; l < levels.length; l++) levels[l] += levels[l - 1];

  const next = levels.slice();
  const place = level.map((l) => next[l]++);
  const groups = new Int32Array(count);
  place.forEach((to, k) => (groups[to] = firstGroup + k));
  for (const items of [tables.groups.linear.items, tables.elements.variables.items]) {
    for (let k = 0; k < items.length; k++) if (items[k] >= n) items[k] = n + place[items[k] - n];
  }
  return { count, groups, levels };
}

/** Each one is a level above the highest that it uses. The search keeps its own stack, so depth is no limit. */
function levelsOf({ groups, elements }: Tables, n: number, firstGroup: number, count: number): Int32Array {
  const level = new Int32Array(count).fill(-1);
  const pending: number[] = [];
  const highestAmong = ({ start, items }: Elements['variables'], list: number): number => {
    let highest = -1;
    for (let entry = start[list]; entry < start[list + 1]; entry++) {
      const k = items[entry] - n;
      if (k < 0) continue;
      if (level[k] < 0) pending.push(k);
      highest = Math.max(highest, level[k]);
    }
    return highest;
  };

  for (let first = 0; first < count; first++) {
    pending.push(first);
    while (pending.length) {
      const waiting = pending.length;
      const k = pending[waiting - 1];
      if (level[k] < 0) {
        const { start, items } = groups.elements;
        let highest = highestAmong(groups.linear, firstGroup + k);
        for (let use = start[firstGroup + k]; use < start[firstGroup + k + 1]; use++) {
          highest = Math.max(highest, highestAmong(elements.variables, items[use]));
        }
        if (pending.length > waiting) continue;
        level[k] = highest + 1;
      }
      pending.pop();
    }
  }
  return level;
}
