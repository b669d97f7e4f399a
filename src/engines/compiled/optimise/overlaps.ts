/** Finds the stores of a loop that add to the same places a fixed number of iterations apart, as along a band. */
import type { Loop, Region, Store } from '../loops/plan.js';
import { entryOf } from '../once.js';
import { sampleIterations, sequence } from '../structure/columns.js';

/** The share of the iterations in which an overlap must hold. The others lie on the edges of a band or grid. */
const MOSTLY = 0.7;
/** The search starts from several iterations, since one may lie on an edge. */
const STARTS = [0.53, 0.71, 0.89];
/** A store that meets others more often than this in the search has no one lag. */
const MAX_MEETINGS = 100;

export interface Overlaps {
  /** For each store that takes part: how many iterations later the last addition to its place comes. */
  readonly lags: ReadonlyMap<Store, number>;
  /** The iterations that are the last to add to their places, with all the others at their lags before them. */
  readonly interior: Int32Array;
}

interface Column {
  readonly store: Store;
  readonly index: Int32Array;
}

/** `index[k − lag]` is mostly `last.index[k]`. */
interface Overlap extends Column {
  readonly last: Column;
  readonly lag: number;
}

export function findOverlaps({ count, stores }: Loop): Overlaps | undefined {
  const byRegion = new Map<Region, Column[]>();
  for (const store of stores) {
    if (store.adds) entryOf(byRegion, store.region, () => []).push({ store, index: store.index ?? sequence(count) });
  }
  const overlaps = [...byRegion].flatMap(([region, columns]) =>
    columns.length > 1 ? overlapsIn(region, columns) : [],
  );
  if (!overlaps.length) return undefined;

  const lags = new Map<Store, number>();
  const isEdge = new Uint8Array(count);
  for (const { store, index, last, lag } of overlaps) {
    lags.set(last.store, 0).set(store, lag);
    isEdge.fill(1, 0, lag);
    for (let k = lag; k < count; k++) if (index[k - lag] !== last.index[k]) isEdge[k] = 1;
  }
  const interior = unmarked(isEdge);
  return interior.length >= MOSTLY * count ? { lags, interior } : undefined;
}

/** The places that hold 0. */
export function unmarked(marks: Uint8Array): Int32Array {
  const places = new Int32Array(marks.length);
  let count = 0;
  for (let k = 0; k < marks.length; k++) if (!marks[k]) places[count++] = k;
  return places.slice(0, count);
}

function overlapsIn(region: Region, all: readonly Column[]): Overlap[] {
  const count = all[0].index.length;
  const samples = sampleIterations(count);
  const holds = ({ index, last, lag }: Overlap): boolean =>
    samples.filter((k) => k >= lag && index[k - lag] === last.index[k]).length >= MOSTLY * samples.length;
  // A sum that stays in one place is better kept in a register.
  const columns = all.filter((column) => !holds({ ...column, last: column, lag: 1 }));

  // The longest lag is a plane or two of a grid in three dimensions.
  const farthest = Math.min((1 - MOSTLY) * count, 2.5 * Math.cbrt(count) ** 2);
  const longest = new Map<Store, Overlap>();
  // By place: 1 more than the column that adds to it in the starting iteration.
  const columnAt = new Int32Array(region.length);
  for (const start of STARTS.map((share) => Math.floor(share * count))) {
    columns.forEach(({ index }, c) => (columnAt[index[start]] = c + 1));
    for (const { store, index } of columns) {
      let meetings = 0;
      for (let lag = (longest.get(store)?.lag ?? 0) + 1; lag < farthest && meetings < MAX_MEETINGS; lag++) {
        const met = columnAt[index[start - lag]];
        if (!met) continue;
        meetings++;
        const overlap = { store, index, last: columns[met - 1], lag };
        if (holds(overlap)) longest.set(store, overlap);
      }
    }
    for (const { index } of columns) columnAt[index[start]] = 0;
  }
  return [...longest.values()].filter(({ last }) => !longest.has(last.store));
}
