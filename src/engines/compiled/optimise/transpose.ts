import { loadsOf, nodesOf, type Access, type Loop } from '../loops/plan.js';
import { byPeriod, pickNumbers, sampleIterations, sequence } from '../structure/columns.js';
import { Composer } from './composer.js';
import { MAX_MERGED_NODES } from './merge.js';

/** The lines of the new order are kept at least this long. */
const MIN_LINE = 20;
const MAX_CASES = 4;
/** The longest stride that the cache takes well. */
const NEAR = 32;
/** In numbers. Data that would be read with a longer stride are copied into the new order. */
const CACHE_LINE = 8;
/** A longer region would come from memory again in every sweep. */
const CACHED = 100_000;
const PERIODS = [2, 3, 4, 5, 6, 8];
/** The new order must cost no more than this share of the old, since it sweeps the same memory several times. */
const WORTHWHILE = 0.75;
/** Cases are mostly merged again, into one sweep. */
const WORTH_PARTING = 0.95;

/**
 * Takes every p-th iteration first, then those after them, and so on, if indices then advance more evenly. This walks
 * a grid along its lines in memory, and parts the cases of a pattern that repeats.
 */
export function transpose(loop: Loop): Loop[] {
  const period = bestPeriod(loop);
  if (period === 1) return [loop];
  return hasCases(loop, period) ? casesOf(loop, period) : [reordered(loop, period)];
}

function bestPeriod(loop: Loop): number {
  const { count } = loop;
  if (count < 2 * MIN_LINE * MIN_LINE) return 1;
  const loads = loadsOf(loop);
  const samples = sampleIterations(count).filter((k, place) => place % 4 === 0 && k >= count / MIN_LINE);
  if ([...loads, ...loop.stores].every((access) => costOf(access, 1, samples) <= 1)) return 1;

  const lines = [...loads, ...loop.stores].map(({ index }) => (index ? lineLength(index) : count));
  const periods = [...new Set([...PERIODS, ...lines])].filter((period) => period > 1 && period * MIN_LINE <= count);

  const nodeCount = nodesOf(loop).length;
  const costAt = (period: number): number => {
    const isParted = hasCases(loop, period, nodeCount);
    const costOfLoad = (load: Access): number => {
      if (load.region.data && isParted) return repeats(load, period, samples) ? 0 : 1;
      return load.region.data && period >= CACHE_LINE ? 1 : costOf(load, period, samples);
    };
    const loading = loads.reduce((sum, load) => sum + costOfLoad(load), 0);
    const storing = loop.stores.reduce((sum, store) => sum + costOf(store, period, samples), 0);
    return (loading + 2 * storing) / (period === 1 ? 1 : isParted ? WORTH_PARTING : WORTHWHILE);
  };
  let [best, least] = [1, costAt(1)];
  for (const period of periods) {
    const cost = costAt(period);
    if (cost < least) [best, least] = [period, cost];
  }
  return best;
}

/** Whether the cases are few and short enough to be merged again. A region that is assigned must keep its one loop. */
function hasCases(loop: Loop, period: number, nodeCount = nodesOf(loop).length): boolean {
  if (period === 1 || period > MAX_CASES || !loop.stores.every((store) => store.adds)) return false;
  return period * nodeCount <= MAX_MERGED_NODES;
}

/** A loop for each case, in which data often become literals, and one for the iterations that are left over. */
function casesOf(loop: Loop, period: number): Loop[] {
  const turns = sequence(Math.floor(loop.count / period));
  const cases = Array.from({ length: period }, (_, first) => turns.map((turn) => first + period * turn));
  const rest = sequence(loop.count % period).map((k) => period * turns.length + k);
  return [...cases, rest]
    .filter((at) => at.length)
    .map((at) => withDataInOrder(new Composer(at.length).adopt(loop, loop.stores, at).build()));
}

function reordered(loop: Loop, period: number): Loop {
  const transposed = new Composer(loop.count).adopt(loop, loop.stores, byPeriod(loop.count, period)).build();
  return period < CACHE_LINE ? transposed : withDataInOrder(transposed);
}

function withDataInOrder(loop: Loop): Loop {
  const inOrder = ({ region: { data }, index }: Access): Access | undefined =>
    data && index && { region: { length: loop.count, data: pickNumbers(data, index) } };
  return { ...loop, loads: loop.loads.map((load) => inOrder(load) ?? load) };
}

function repeats({ region: { data }, index }: Access, period: number, samples: Int32Array): boolean {
  return samples.every((k) => data?.[index?.[k] ?? k] === data?.[index?.[k - period] ?? k - period]);
}

/** How long the index keeps its first stride. */
function lineLength(index: Int32Array): number {
  let length = 2;
  while (length < index.length && index[length] - index[length - 1] === index[1] - index[0]) length++;
  return length;
}

/** Neighbours in memory are one vector, a short stride is two accesses, and anything else needs a table or misses the cache. */
function costOf({ region, index }: Access, period: number, samples: Int32Array): number {
  const strides = samples.map((k) => (index ? index[k] - index[k - period] : period)).sort();
  const usual = strides[strides.length >> 1];
  const isRegular = usual >= 0 && strides.filter((stride) => stride === usual).length >= 0.8 * strides.length;
  if (region.length > CACHED && usual >= CACHE_LINE && period > 1) return 8;
  return !isRegular ? 3 : usual === 0 ? 0.5 : usual === 1 ? 1 : usual <= NEAR ? 2 : 3;
}
