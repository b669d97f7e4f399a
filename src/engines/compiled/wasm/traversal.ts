import { areParallel, sampleIterations } from '../structure/columns.js';

/** Starting a run costs about as much as this many iterations, so runs are kept longer than that on average. */
const MIN_MEAN_RUN = 10;

/** A column of indices, which stands for every column that differs from it by a fixed shift. */
export interface Cursor {
  index: Int32Array;
  /** The step from one iteration to the next within a run. Without one, the indices are read from a table. */
  stride?: number;
}

/**
 * A loop cut into runs, within which most indices advance by a fixed stride: the lines of a grid, say, or the
 * interior of a band. Strided indices need no table, and those with a stride of 0 or 1 suit registers and vectors.
 */
export interface Traversal {
  readonly cursors: readonly Cursor[];
  readonly cursorOf: ReadonlyMap<Int32Array, Cursor>;
  /** The first iteration of each run, and then the number of iterations. */
  readonly starts: readonly number[];
}

export function traverse(count: number, columns: Iterable<Int32Array>): Traversal {
  const cursorOf = new Map<Int32Array, Cursor>();
  const samples = sampleIterations(count);
  const byHash = new Map<number, Cursor[]>();
  for (const index of new Set(columns)) {
    const hash = shapeHash(index, samples);
    const candidates = byHash.get(hash) ?? [];
    let cursor = candidates.find((known) => areParallel(known.index, index));
    if (!cursor) byHash.set(hash, [...candidates, (cursor = { index })]);
    // The lowest column stands for the others, since an address can only be offset upwards.
    if (index[0] < cursor.index[0]) cursor.index = index;
    cursorOf.set(index, cursor);
  }
  const cursors = [...byHash.values()].flat();

  const budget = count / MIN_MEAN_RUN;
  const regular = cursors
    .map((cursor) => ({ cursor, ...findStride(cursor.index, samples, budget) }))
    .filter(({ stride, breaks }) => stride >= 0 && breaks.length <= budget)
    .sort((a, b) => a.breaks.length - b.breaks.length);
  const cuts = new Set<number>();
  for (const { cursor, stride, breaks } of regular) {
    const added = breaks.filter((k) => !cuts.has(k));
    if (cuts.size + added.length > budget) continue;
    for (const k of added) cuts.add(k);
    cursor.stride = stride;
  }
  return { cursors, cursorOf, starts: [0, ...Int32Array.from(cuts).sort(), count] };
}

/** Equal for columns that are parallel. */
function shapeHash(index: Int32Array, samples: Int32Array): number {
  let hash = 0;
  for (const k of samples) hash = (Math.imul(hash, 31) + index[k] - index[0]) | 0;
  return hash;
}

/** The most usual step, by majority vote, and the iterations where it fails; it stops listing them past `budget`. */
function findStride(index: Int32Array, samples: Int32Array, budget: number): { stride: number; breaks: number[] } {
  let stride = 0;
  let lead = 0;
  for (const k of samples) {
    const step = index[k] - index[k - 1];
    if (lead === 0) stride = step;
    lead += step === stride ? 1 : -1;
  }
  const breaks: number[] = [];
  for (let k = 1; k < index.length; k++) {
    if (index[k] - index[k - 1] !== stride && breaks.push(k) > budget) break;
  }
  return { stride, breaks };
}
