/** NaN or an infinity is the right answer at a pole or a kink. These tests tell such places from smooth ones. */
import { isExtreme } from '../judge.js';
import { sizeOf, type Box } from '../points.js';
import type { Random } from '../random.js';
import { unlessThrown, type Site } from './claims.js';
import type { Entries } from './entries.js';
import { moved } from './nearby.js';

/** Two distances from a point, as fractions of each variable's size. */
const REACH = { far: 1e-7, near: 1e-10 };
const MOVES = 16;
/** Between those distances, the spread of a continuous entry shrinks at least this much, or is only rounding. */
const SHRINKAGE = 0.2;
const ROUNDING = 1e-6;
const STOPS_ON_THE_WAY = 64;

/** The positions whose entries have no limit at the site: they jump there, or grow without bound. */
export function discontinuities(
  entriesAt: (site: Site) => Entries,
  positions: readonly number[],
  site: Site,
  { box, random }: { box: Box; random: Random },
): Set<number> {
  if (!positions.length) return new Set();
  const [far, near] = [REACH.far, REACH.near].map((reach) => {
    const ranges = positions.map(() => ({ low: Infinity, high: -Infinity }));
    for (let move = 0; move < MOVES; move++) {
      const x = site.x.map((value, j) => {
        const change = reach * sizeOf(value) * random.signed();
        const ahead = moved(box, j, value, change);
        return ahead === value ? moved(box, j, value, -change) : ahead;
      });
      const there = unlessThrown(() => entriesAt({ ...site, x }));
      if (!there) continue;
      ranges.forEach((range, k) => {
        const value = there.get(positions[k]) ?? 0;
        if (!Number.isFinite(value)) return;
        range.low = Math.min(range.low, value);
        range.high = Math.max(range.high, value);
      });
    }
    return ranges;
  });
  return new Set(
    positions.filter((_, k) => {
      const spread = near[k].high - near[k].low;
      return spread > Math.max(SHRINKAGE * (far[k].high - far[k].low), ROUNDING * Math.abs(near[k].high), 0);
    }),
  );
}

/**
 * The positions whose entries become huge or tiny on the way from the start to the site. A random point can stray so
 * far that a sound formula, such as eˣ/(1 + eˣ)², gives ∞/∞.
 */
export function overflowsOnTheWay(
  entriesAt: (site: Site) => Entries,
  positions: readonly number[],
  site: Site,
  { start }: Box,
): Set<number> {
  const found = new Set<number>();
  for (let stop = 0; stop < STOPS_ON_THE_WAY && found.size < positions.length; stop++) {
    const x = start.map((value, j) => value + (stop / STOPS_ON_THE_WAY) * (site.x[j] - value));
    const there = unlessThrown(() => entriesAt({ ...site, x }));
    for (const position of positions) {
      const value = there?.get(position) ?? 0;
      if (Number.isFinite(value) && value !== 0 && isExtreme(value)) found.add(position);
    }
  }
  return found;
}
