/**
 * Where iterations add to the same places, one iteration gathers all the additions and makes one store. The loop
 * becomes up to three: one saves the values that are too costly to compute again, one gathers over the interior, and a
 * short one adds what is left at the edges.
 */
import { argumentsOf, type Node } from '../../../graph/node.js';
import { costOf } from '../loops/cost.js';
import { loadsOf, nodesOf, type Loop, type Store } from '../loops/plan.js';
import { entryOf } from '../once.js';
import { Composer } from './composer.js';
import { findOverlaps, unmarked } from './overlaps.js';

const MIN_ITERATIONS = 200;
const MAX_NODES = 1000;

/** In multiplications, for two iterations. Additions that overlap go one at a time, and wait for one another. */
const COST = { loop: 6, load: 1, vectorStore: 3, store: 5, overlappingStore: 10 };

/** Stands for the lag of a node that stores of several lags need, or that must stay in the first loop. */
const SHARED = -1;

type Lags = ReadonlyMap<Store, number>;

export function gather(loop: Loop): Loop[] {
  const overlaps = loop.count >= MIN_ITERATIONS && nodesOf(loop).length <= MAX_NODES && findOverlaps(loop);
  if (!overlaps) return [loop];
  const { lags, interior } = overlaps;

  // Each choice is tried on a few iterations, which give the same body as all of them would.
  const sample = interior.subarray(interior.length >> 1).subarray(0, 3);
  let best: Set<Node> | undefined;
  let least = costOfLoop(loop, lags);
  for (const saves of choicesToSave(loop, lags)) {
    const gathering = new Gathering(loop, lags, saves);
    const loops = [gathering.saving(sample), gathering.gathering(sample)].filter(({ stores }) => stores.length);
    const cost = loops.reduce((sum, each) => sum + costOfLoop(each), 0);
    if (cost < least) [best, least] = [saves, cost];
  }
  if (!best) return [loop];
  const gathering = new Gathering(loop, lags, best);
  return [gathering.saving(), gathering.gathering(interior), gathering.edges(interior)].filter(
    ({ stores }) => stores.length,
  );
}

class Gathering {
  private readonly saved;
  private readonly staying: Store[] = [];
  private readonly byLag = new Map<number, Store[]>();

  constructor(
    private readonly loop: Loop,
    lags: Lags,
    saves: ReadonlySet<Node>,
  ) {
    this.saved = new Map([...saves].map((node) => [node, { length: loop.count }]));
    for (const store of loop.stores) {
      // With nothing to save there is no first loop, and the other stores move too.
      const lag = lags.get(store) ?? (saves.size || !store.adds ? undefined : 0);
      (lag === undefined ? this.staying : entryOf(this.byLag, lag, () => [])).push(store);
    }
  }

  saving(at?: Int32Array): Loop {
    const saves = [...this.saved].map(([value, region]) => ({ region, value, adds: false }));
    return new Composer(at?.length ?? this.loop.count).adopt(this.loop, [...this.staying, ...saves], at).build();
  }

  gathering(interior: Int32Array): Loop {
    return this.compose(interior.length, (lag) => {
      const at = new Int32Array(interior.length);
      for (let k = 0; k < at.length; k++) at[k] = interior[k] - lag;
      return at;
    });
  }

  /** Each lag leaves out other iterations, but equally many. */
  edges(interior: Int32Array): Loop {
    return this.compose(this.loop.count - interior.length, (lag) => {
      const isDone = new Uint8Array(this.loop.count);
      for (let k = 0; k < interior.length; k++) isDone[interior[k] - lag] = 1;
      return unmarked(isDone);
    });
  }

  private compose(count: number, iterationsAt: (lag: number) => Int32Array): Loop {
    const composer = new Composer(count);
    for (const [lag, stores] of this.byLag) composer.adopt(this.loop, stores, iterationsAt(lag), this.saved);
    return composer.build();
  }
}

/** Nothing; what several lags share, with or without its cheapest parts; or every value that moves. */
function choicesToSave(loop: Loop, lags: Lags): Set<Node>[] {
  const order = nodesOf(loop).reverse();
  const lagOf = new Map<Node, number>();
  const note = (node: Node, lag: number): void => {
    const isShared = costOf(node) > 1 || (lagOf.get(node) ?? lag) !== lag;
    lagOf.set(node, isShared ? SHARED : lag);
  };
  for (const store of loop.stores) note(store.value, lags.get(store) ?? SHARED);
  for (const node of order) for (const arg of argumentsOf(node)) note(arg, lagOf.get(node) as number);

  const values = [...lags.keys()].map((store) => store.value);
  const firstBelowValues = (isSaved: (node: Node) => boolean): Set<Node> => {
    const [needed, saves] = [new Set(values), new Set<Node>()];
    for (const node of order) {
      if (!needed.has(node)) continue;
      // Regions hold numbers, so a condition is tested again.
      if (argumentsOf(node).length && node.type !== 'logical' && isSaved(node)) saves.add(node);
      else for (const arg of argumentsOf(node)) needed.add(arg);
    }
    return saves;
  };
  const isShared = (node: Node): boolean => lagOf.get(node) === SHARED;
  const isCheap = (node: Node): boolean =>
    costOf(node) <= 1 && argumentsOf(node).every((arg) => !argumentsOf(arg).length);
  const rules = [() => false, isShared, (node: Node) => isShared(node) && !isCheap(node), () => true];
  return rules.map(firstBelowValues);
}

function costOfLoop(loop: Loop, overlapping?: Lags): number {
  const costOfStore = (store: Store): number => {
    if (overlapping?.has(store)) return COST.overlappingStore;
    const middle = loop.count >> 1;
    const stride = store.index ? store.index[middle] - store.index[middle - 1] : 1;
    return stride === 0 ? 1 : stride === 1 ? COST.vectorStore : COST.store;
  };
  const operations = nodesOf(loop).reduce((sum, node) => sum + costOf(node), 0);
  const stores = loop.stores.reduce((sum, store) => sum + costOfStore(store), 0);
  return COST.loop + operations + COST.load * loadsOf(loop).length + stores;
}
