import { loadsOf, type Access, type Loop } from '../loops/plan.js';
import { pickNumbers, sampleIterations } from '../structure/columns.js';
import { Composer } from './composer.js';

/** The lines of the new order are kept at least this long. */
const MIN_LINE = 20;
/** The longest stride that the cache takes well. */
const NEAR = 32;
/** In numbers. Data that would be read with a longer stride are copied into the new order. */
const CACHE_LINE = 8;
/** A longer region would come from memory again in every sweep. */
const CACHED = 100_000;
const PERIODS = [2, 3, 4, 5, 6, 8];
/** The new order must cost no more than this share of the old, since it sweeps the same memory several times. */
const WORTHWHILE = 0.75;

/**
 * Takes every p-th iteration first, then those after them, and so on, if indices then advance more evenly. This walks
 * a grid along its lines in memory, and parts the cases of a pattern that repeats.
 */
export function transpose(loop: Loop): Loop {
  const { count } = loop;
  if (count < 2 * MIN_LINE * MIN_LINE) return loop;
  const loads = loadsOf(loop);
  const samples = sampleIterations(count).filter((k, place) => place % 4 === 0 && k >= count / MIN_LINE);
  if ([...loads, ...loop.stores].every((access) => costOf(access, 1, samples) <= 1)) return loop;

  const lines = [...loads, ...loop.stores].map(({ index }) => (index ? lineLength(index) : count));
  const periods = [...new Set([...PERIODS, ...lines])].filter((period) => period > 1 && period * MIN_LINE <= count);

  const costAt = (period: number): number => {
    const total = (accesses: readonly Access[]): number =>
      accesses.reduce((sum, access) => sum + costOf(access, period, samples), 0);
    return total(loads) + 2 * total(loop.stores);
  };
  let [best, least] = [1, WORTHWHILE * costAt(1)];
  for (const period of periods) {
    const cost = costAt(period);
    if (cost < least) [best, least] = [period, cost];
  }
  if (best === 1) return loop;

  const order = new Int32Array(count);
  for (let first = 0, next = 0; first < best; first++) for (let k = first; k < count; k += best) order[next++] = k;
  const transposed = new Composer(count).adopt(loop, loop.stores, order).build();
  if (best < CACHE_LINE) return transposed;
  const inOrder = ({ region: { data }, index }: Access): Access | undefined =>
    data && index && { region: { length: count, data: pickNumbers(data, index) } };
  return { ...transposed, loads: transposed.loads.map((load) => inOrder(load) ?? load) };
}

/** How long the index keeps its first stride. */
function lineLength(index: Int32Array): number {
  let length = 2;
  while (length < index.length && index[length] - index[length - 1] === index[1] - index[0]) length++;
  return length;
}

/** Neighbours in memory are one vector, a short stride is two accesses, and anything else needs a table or misses the cache. */
function costOf({ region, index }: Access, period: number, samples: Int32Array): number {
  if (region.data && period >= CACHE_LINE) return 1;
  const strides = samples.map((k) => (index ? index[k] - index[k - period] : period)).sort();
  const usual = strides[strides.length >> 1];
  const isRegular = usual >= 0 && strides.filter((stride) => stride === usual).length >= 0.8 * strides.length;
  if (region.length > CACHED && usual >= CACHE_LINE && period > 1) return 8;
  return !isRegular ? 3 : usual === 0 ? 0.5 : usual === 1 ? 1 : usual <= NEAR ? 2 : 3;
}
