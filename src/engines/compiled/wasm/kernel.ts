import type { Node } from '../../../graph/node.js';
import { accessesOf, nodesOf, type Access, type Loop, type Region, type Store } from '../loops/plan.js';
import { entryOf } from '../once.js';
import { Addresses } from './addresses.js';
import { control, f64, f64x2, i32, TYPE, v128, type Code, type FunctionBody } from './encoding.js';
import { FunctionBuilder, type ModuleBuilder, type Variable } from './module.js';
import { Lanes } from './operations.js';

/** Loading a vector that straddles a recent store stalls the processor, so stores this close go lane by lane. */
const STALL_DISTANCE = 16;

/** Compiles a loop to a function that does two iterations at a time. `regions` gives each region's address. */
export function compileKernel(loop: Loop, module: ModuleBuilder, regions: ReadonlyMap<Region, number>): FunctionBody {
  return new KernelWriter(loop, new FunctionBuilder(module), regions).write();
}

class KernelWriter {
  private readonly addresses: Addresses;
  /** Sums that stay in one place for a whole run are kept in registers. */
  private readonly sums = new Map<Store, Variable>();
  /** Stores to neighbouring places, which go as one vector for each iteration. Each maps to both, in order. */
  private readonly neighbours = new Map<Store, readonly [Store, Store]>();
  private readonly storesOf = new Map<Node, Store[]>();

  constructor(
    private readonly loop: Loop,
    private readonly f: FunctionBuilder,
    regions: ReadonlyMap<Region, number>,
  ) {
    this.addresses = new Addresses(f, regions, loop.count, accessesOf(loop));
    for (const store of loop.stores) {
      if (store.adds && this.addresses.strideOf(store) === 0) this.sums.set(store, f.variable(TYPE.v128));
      entryOf(this.storesOf, store.value, () => []).push(store);
    }
    this.findNeighbours();
  }

  write(): FunctionBody {
    const { f, addresses } = this;
    addresses.forEachRun((length) => {
      const pairs = f.variable(TYPE.i32);
      f.emit(pairs.set(i32.shr(length, i32.const(1))));
      for (const sum of this.sums.values()) f.emit(sum.set(f.constant(0)));

      if (this.loop.count > 1) {
        const body = [this.iterations(2), pairs.set(i32.sub(pairs.get, i32.const(1)))];
        f.emit(control.when(pairs.get, control.doWhile(body, pairs.get)));
      }
      if (addresses.hasOddRun) f.emit(control.when(i32.and(length, i32.const(1)), this.iterations(1)));

      addresses.beginBlock();
      for (const [store, { get }] of this.sums) {
        const [address] = addresses.of(store, 1);
        f.emit(f64.store(address, f64.add(f64.load(address), f64.add(f64x2.lane(0, get), f64x2.lane(1, get)))));
      }
    });
    return f.finish();
  }

  /** With one lane, the other repeats it and is not stored. */
  private iterations(lanes: 1 | 2): Code {
    const { f, loop, addresses } = this;
    return f.block(() =>
      f.scoped(() => {
        addresses.beginBlock();
        const values = new Lanes(f, ({ index }) => this.load(loop.loads[index], lanes));
        const ready = new Set<Store>();
        for (const node of nodesOf(loop)) {
          values.emit(node);
          for (const store of this.storesOf.get(node) ?? []) {
            const pair = this.neighbours.get(store);
            ready.add(store);
            if (!pair) this.store(store, values.valueOf(node), lanes);
            else if (pair.every((each) => ready.has(each))) this.storePair(pair, values, lanes);
          }
        }
        addresses.advance(lanes);
      }),
    );
  }

  private load(access: Access, lanes: 1 | 2): Code {
    const stride = this.addresses.strideOf(access);
    const [first, second] = this.addresses.of(access, lanes);
    if (lanes === 1 || stride === 0) return v128.loadSplat(first);
    return stride === 1 ? v128.load(first) : v128.loadHigh(second, v128.loadLow(first));
  }

  private store(store: Store, value: Code, lanes: 1 | 2): void {
    const { f } = this;
    const sum = this.sums.get(store);
    if (sum) {
      const term = lanes === 2 ? value : f64x2.withHigh(value, f64x2.lane(0, f.constant(0)));
      return f.emit(sum.set(f64x2.add(sum.get, term)));
    }
    const addresses = this.addresses.of(store, lanes);
    if (lanes === 2 && this.isVectorStore(store)) {
      return f.emit(v128.store(addresses[0], store.adds ? f64x2.add(v128.load(addresses[0]), value) : value));
    }
    addresses.forEach((address, lane) => {
      const entry = f64x2.lane(lane, value);
      f.emit(f64.store(address, store.adds ? f64.add(f64.load(address), entry) : entry));
    });
  }

  private storePair([low, high]: readonly [Store, Store], values: Lanes, lanes: 1 | 2): void {
    this.addresses.of(low, lanes).forEach((address, lane) => {
      const pair = f64x2.zip(lane, values.valueOf(low.value), values.valueOf(high.value));
      this.f.emit(v128.store(address, low.adds ? f64x2.add(v128.load(address), pair) : pair));
    });
  }

  private findNeighbours(): void {
    const { addresses } = this;
    const apart = this.loop.stores.filter((store) => (addresses.strideOf(store) ?? Infinity) > 1);
    apart.sort((a, b) => addresses.sample(a) - addresses.sample(b));
    for (let k = 0; k + 1 < apart.length; k++) {
      const low = apart[k];
      const isNext = (high: Store): boolean => high.adds === low.adds && addresses.distance(low, high) === 1;
      const high = apart.slice(k + 1, k + STALL_DISTANCE).find(isNext);
      if (!high || this.neighbours.has(low) || this.neighbours.has(high)) continue;
      if (
        low.adds &&
        apart.slice(Math.max(0, k - STALL_DISTANCE), k + STALL_DISTANCE).some((other) => this.overlap(low, other))
      )
        continue;
      this.neighbours.set(low, [low, high]).set(high, [low, high]);
    }
  }

  /** Whether one store may come to the other's places a few iterations later. */
  private overlap(a: Store, b: Store): boolean {
    const { addresses } = this;
    const distance = addresses.distance(a, b);
    if (distance !== undefined) return Math.abs(distance) >= (addresses.strideOf(a) ?? Infinity);
    return a.region === b.region && Math.abs(addresses.sample(a) - addresses.sample(b)) < STALL_DISTANCE;
  }

  private isVectorStore(store: Store): boolean {
    const { addresses } = this;
    const isClose = (other: Store): boolean =>
      other !== store &&
      other.region === store.region &&
      !this.sums.has(other) &&
      Math.abs(addresses.sample(other) - addresses.sample(store)) < STALL_DISTANCE;
    return addresses.strideOf(store) === 1 && !(store.adds && this.loop.stores.some(isClose));
  }
}
