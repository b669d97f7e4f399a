import type { Node } from '../../../graph/node.js';
import { accessesOf, nodesOf, type Access, type Loop, type Region, type Store } from '../loops/plan.js';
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
  private readonly storesOf = new Map<Node, Store[]>();

  constructor(
    private readonly loop: Loop,
    private readonly f: FunctionBuilder,
    regions: ReadonlyMap<Region, number>,
  ) {
    this.addresses = new Addresses(f, regions, loop.count, accessesOf(loop));
    for (const store of loop.stores) {
      if (store.adds && this.addresses.strideOf(store) === 0) this.sums.set(store, f.variable(TYPE.v128));
      this.storesOf.set(store.value, [...(this.storesOf.get(store.value) ?? []), store]);
    }
  }

  write(): FunctionBody {
    const { f, addresses } = this;
    addresses.forEachRun((length) => {
      const pairs = f.variable(TYPE.i32);
      f.emit(pairs.set(i32.shr(length, i32.const(1))));
      for (const sum of this.sums.values()) f.emit(sum.set(f.module.constant(0)));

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
        for (const node of nodesOf(loop)) {
          values.emit(node);
          for (const store of this.storesOf.get(node) ?? []) this.store(store, values.valueOf(node), lanes);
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
      const term = lanes === 2 ? value : f64x2.withHigh(value, f64x2.lane(0, f.module.constant(0)));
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

  private isVectorStore(store: Store): boolean {
    const { addresses } = this;
    const isClose = (other: Store): boolean =>
      other !== store &&
      other.region === store.region &&
      !this.sums.has(other) &&
      Math.abs(addresses.sample(other) - addresses.sample(store)) < STALL_DISTANCE;
    return addresses.strideOf(store) === 1 && !this.loop.stores.some(isClose);
  }
}
