import { argumentsOf, type Node } from '../../../graph/node.js';
import { rebuild, topologicalOrder } from '../../../graph/walk.js';
import { KernelAlgebra } from '../loops/algebra.js';
import type { Access, Loop, Region, Store } from '../loops/plan.js';
import { entryOf } from '../once.js';
import { Columns, isUniform, pick, sequence, strideOf } from '../structure/columns.js';

/** Nodes of a loop whose values, in each of its iterations, are to be found in regions. */
export type Saved = ReadonlyMap<Node, Region>;

/** All that goes to one place. */
type Sum = Omit<Store, 'value'> & { readonly values: Node[] };

const NOTHING_SAVED: Saved = new Map();

/** Makes a loop from parts of others. Equal loads become one, and so do additions to equal places. */
export class Composer {
  private readonly graph = new KernelAlgebra();
  private readonly columns = new Columns();
  private readonly iteration: Int32Array;
  private readonly loads: Access[] = [];
  private readonly loaded = new Map<Region, Map<Int32Array, Node>>();
  private readonly sums: Sum[] = [];
  private readonly stored = new Map<Region, Map<Int32Array, Sum>>();

  constructor(private readonly count: number) {
    this.iteration = this.columns.intern(sequence(count));
  }

  /** Iteration k is to do what these stores of the source did in its iteration at[k], or k. */
  adopt({ loads }: Loop, stores: readonly Store[], at?: Int32Array, saved = NOTHING_SAVED): this {
    const isRange = at && strideOf(at) === 1;
    const select = (index?: Int32Array): Int32Array => {
      if (!index || !at) return index ?? at ?? this.iteration;
      return isRange ? index.subarray(at[0], at[0] + at.length) : pick(index, at);
    };
    const picked = new Map<Int32Array | undefined, Int32Array>();
    const columnOf = (index?: Int32Array): Int32Array =>
      entryOf(picked, index, () => this.columns.intern(select(index)));

    const nodes = new Map<Node, Node>();
    const nodeOf = (node: Node): Node => nodes.get(node) as Node;
    for (const node of nodesAbove(stores, saved)) {
      const region = saved.get(node);
      const access: Access | undefined = region ? { region } : node.kind === 'variable' ? loads[node.index] : undefined;
      if (access) nodes.set(node, this.load(access.region, columnOf(access.index)));
      else nodes.set(node, rebuild(this.graph, node, argumentsOf(node).map(nodeOf)));
    }
    for (const { region, index, value, adds } of stores) this.store(region, columnOf(index), nodeOf(value), adds);
    return this;
  }

  build(): Loop {
    const stores = this.sums.map(({ values, ...store }) => ({ ...store, value: this.sumOf(values) }));
    return { kind: 'loop', count: this.count, loads: this.loads, stores };
  }

  /** By halves, so that few additions wait for others. */
  private sumOf(values: readonly Node[]): Node {
    const half = values.length >> 1;
    return half ? this.graph.add(this.sumOf(values.slice(0, half)), this.sumOf(values.slice(half))) : values[0];
  }

  private load(region: Region, column: Int32Array): Node {
    const { data } = region;
    if (data && isUniform(data, column)) return this.graph.constant(data[column[0]]);
    const byColumn = entryOf(this.loaded, region, () => new Map<Int32Array, Node>());
    return entryOf(byColumn, column, () => this.graph.variable(this.loads.push(this.access(region, column)) - 1));
  }

  private store(region: Region, column: Int32Array, value: Node, adds: boolean): void {
    const byColumn = entryOf(this.stored, region, () => new Map<Int32Array, Sum>());
    const sum = entryOf(byColumn, column, () => ({ ...this.access(region, column), adds, values: [] }));
    if (sum.values.push(value) === 1) this.sums.push(sum);
  }

  private access(region: Region, column: Int32Array): Access {
    return column === this.iteration ? { region } : { region, index: column };
  }
}

/** The nodes that the stores need, in order, without those that only saved ones do. */
function nodesAbove(stores: readonly Store[], saved: Saved): Node[] {
  const needed = new Set(stores.map((store) => store.value));
  const order = topologicalOrder([...needed]);
  for (const node of order.toReversed()) {
    if (needed.has(node) && !saved.has(node)) for (const arg of argumentsOf(node)) needed.add(arg);
  }
  return order.filter((node) => needed.has(node));
}
