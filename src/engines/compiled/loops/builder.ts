import { isConstant, type Node } from '../../../graph/node.js';
import { entryOf } from '../once.js';
import type { Data } from '../structure/columns.js';
import { KernelAlgebra } from './algebra.js';
import type { Access, Inputs, Loop, Pass, Plan, Region, Reset, Store } from './plan.js';

/** A loop under construction. */
export class LoopBuilder {
  readonly graph = new KernelAlgebra();
  readonly loads: Access[] = [];
  private readonly stores: Store[] = [];
  private readonly loaded = new Map<Region, Map<Int32Array | undefined, Node>>();
  private readonly dataRegions = new Map<Float64Array, Region>();

  constructor(
    readonly count: number,
    private readonly rows?: Int32Array,
  ) {}

  load(region: Region, index?: Int32Array): Node {
    const byIndex = entryOf(this.loaded, region, () => new Map<Int32Array | undefined, Node>());
    return entryOf(byIndex, index, () => this.graph.variable(this.loads.push({ region, index }) - 1));
  }

  data(data: Data): Node {
    if (typeof data === 'number') return this.graph.constant(data);
    return this.load(entryOf(this.dataRegions, data, () => ({ length: data.length, data })));
  }

  /** region[index[k]] += value */
  add(region: Region, index: Int32Array, value: Node): void {
    if (!isConstant(value, 0)) this.stores.push({ region, index, value, adds: true });
  }

  /** A new region that receives the value in each iteration. */
  save(value: Node): Region {
    const region = { length: this.count };
    this.stores.push({ region, value, adds: false });
    return region;
  }

  build(): Loop {
    return { kind: 'loop', count: this.count, rows: this.rows, loads: this.loads, stores: this.stores };
  }
}

/** A plan under construction. Its passes run in the order they were begun, and stay open until `finish`. */
export class PlanBuilder {
  private readonly resets: Reset[] = [];
  private readonly prologue: LoopBuilder[] = [];
  private readonly body: (() => Pass)[] = [];

  constructor(
    private readonly inputs: Inputs,
    private readonly byRows = false,
  ) {}

  /** A region that starts each run at zero. */
  accumulator(length: number, rows?: Int32Array): Region {
    const region = { length };
    this.resets.push({ kind: 'reset', target: region, count: length, rows });
    return region;
  }

  loop(rows: Int32Array): LoopBuilder {
    const loop = new LoopBuilder(rows.length, rows);
    this.body.push(() => loop.build());
    return loop;
  }

  /** A loop that runs whole, before all the others. */
  earlyLoop(count: number): LoopBuilder {
    const loop = new LoopBuilder(count);
    this.prologue.push(loop);
    return loop;
  }

  /** Multiplies all that has been added to the target so far by factor[0]. Until then it is unscaled, and so may be constant. */
  scale(targetOf: () => Region, factor: Region): void {
    if (!this.body.length) return;
    this.later(() => ({ kind: 'scale', count: targetOf().length, target: targetOf(), factor }));
  }

  /** Keeps a place for a pass whose regions are not laid out yet. */
  later(make: () => Pass): void {
    this.body.push(make);
  }

  finish<Output extends string>(outputs: Record<Output, Region>): Plan<Output> {
    const passes = [...this.prologue.map((loop) => loop.build()), ...this.body.map((make) => make())];
    const run = [...this.resets, ...passes.filter((pass) => pass.kind !== 'loop' || pass.stores.length)];
    return { inputs: this.inputs, outputs, byRows: this.byRows, setUp: [], prepare: [], run };
  }
}
