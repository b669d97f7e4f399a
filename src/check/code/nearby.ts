import { clamp, sizeOf, type Box } from '../points.js';
import type { Random } from '../random.js';
import { unlessThrown, type Site } from './claims.js';
import type { Entries } from './entries.js';

const PAIRS = 8;

/**
 * How much each entry changes when x moves by a tiny fraction, `reach`. The moves come in opposite pairs, so they
 * cross any kink that x is on. A real error hardly changes; one that is due to rounding or to a kink changes entirely.
 */
export function changesNearby(
  entriesAt: (site: Site) => Entries,
  positions: readonly number[],
  site: Site,
  reach: number,
  { box, random }: { box: Box; random: Random },
): number[] {
  const here = entriesAt(site);
  const changes = positions.map(() => 0);
  for (let pair = 0; pair < PAIRS; pair++) {
    const move = site.x.map((value) => reach * sizeOf(value) * random.signed());
    for (const sign of [1, -1]) {
      const x = site.x.map((value, j) => moved(box, j, value, sign * move[j]));
      const there = unlessThrown(() => entriesAt({ ...site, x }));
      if (!there) continue;
      positions.forEach((position, k) => {
        changes[k] = Math.max(changes[k], Math.abs((there.get(position) ?? 0) - (here.get(position) ?? 0)) || 0);
      });
    }
  }
  return changes;
}

/** x + step·direction, unless that leaves the bounds. */
export function stepWithin(box: Box, x: Float64Array, direction: Float64Array, step: number): Float64Array | undefined {
  const result = x.slice();
  for (let j = 0; j < x.length; j++) {
    if (direction[j] === 0) continue;
    result[j] = moved(box, j, x[j], step * direction[j]);
    if (result[j] !== x[j] + step * direction[j]) return undefined;
  }
  return result;
}

/** A variable stops at its bounds, unless they fix it or it is already outside them. */
export function moved({ lower, upper }: Box, j: number, value: number, change: number): number {
  const isConfined = lower[j] < upper[j] && lower[j] <= value && value <= upper[j];
  return isConfined ? clamp(value + change, lower[j], upper[j]) : value + change;
}
