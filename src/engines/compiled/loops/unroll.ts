import { Graph } from '../../../graph/graph.js';
import type { Node } from '../../../graph/node.js';
import { substitute } from '../../../graph/walk.js';
import { lowerBound } from '../structure/columns.js';
import { KernelAlgebra } from './algebra.js';
import {
  nodesOf,
  type Access,
  type Loop,
  type Pass,
  type Plan,
  type Region,
  type Scale,
  type Squares,
  type Store,
} from './plan.js';

/** V8 declines to optimise a JavaScript function much longer than this many operations. */
const MAX_SIZE = 4000;

/**
 * Runs passes on nodes in place of numbers, which leaves one iteration of straight-line code from the inputs to the
 * outputs. It has no sums to clear, no indices to load and no calls between passes, which are most of a small problem's
 * time. It declines passes that would make too much code, or repeat their own more than `maxRepeats` times on average.
 */
export function unroll<Given extends Plan>(plan: Given, maxRepeats: number): Given | undefined {
  const passes = plan.run;
  const size = sizeOf(passes);
  const rolled = passes.reduce((sum, pass) => sum + lengthOf(pass), 0);
  if (size > MAX_SIZE || size > maxRepeats * rolled) return undefined;

  const memory = new SymbolicMemory();
  const { graph } = memory;
  for (const pass of passes) {
    if (pass.kind === 'loop') runLoop(pass, memory);
    else if (pass.kind === 'reset') memory.of(pass.target).fill(graph.zero);
    else if (pass.kind === 'scale') runScale(pass, memory);
    else runSquares(pass, memory);
  }

  // A sum that starts from zero is never −0, so the addition that the algebra dropped is put back.
  const literal = new Graph();
  const stores = Object.values(plan.outputs).flatMap((region) =>
    memory.read(region).map((value, k): Store => ({
      region,
      index: Int32Array.of(k),
      value: literal.add(graph.zero, value),
      adds: false,
    })),
  );
  return { ...plan, run: stores.length ? [{ kind: 'loop', count: 1, loads: memory.loads, stores }] : [] };
}

/** The operations in one run. */
export function sizeOf(passes: readonly Pass[]): number {
  return passes.reduce((sum, pass) => sum + lengthOf(pass) * (pass.kind === 'loop' ? pass.count : 1), 0);
}

/** For a loop, the operations in one iteration. */
function lengthOf(pass: Pass): number {
  if (pass.kind === 'loop')
    return pass.stores.length + nodesOf(pass).filter((node) => node.kind === 'operation').length;
  if (pass.kind !== 'squares') return pass.count;
  const { start, height } = pass.members;
  let size = 0;
  for (let clique = 0; clique < height; clique++) size += (start[clique + 1] - start[clique]) ** 2;
  return size;
}

function runLoop({ count, loads, stores }: Loop, memory: SymbolicMemory): void {
  const { graph } = memory;
  const roots = stores.map((store) => store.value);
  for (let k = 0; k < count; k++) {
    const placeOf = ({ index }: Access): number => (index ? index[k] : k);
    const values = substitute(graph, roots, ({ index }) => memory.entry(loads[index].region, placeOf(loads[index])));
    stores.forEach((store, s) => {
      const [target, place] = [memory.of(store.region), placeOf(store)];
      target[place] = store.adds ? graph.add(target[place], values[s]) : values[s];
    });
  }
}

function runScale(pass: Scale, memory: SymbolicMemory): void {
  const { graph } = memory;
  const [target, factor] = [memory.of(pass.target), memory.entry(pass.factor, 0)];
  const isZero = graph.apply('eq', factor, graph.zero);
  target.forEach((entry, k) => (target[k] = graph.select(isZero, graph.zero, graph.mul(factor, entry))));
}

function runSquares(pass: Squares, memory: SymbolicMemory): void {
  const { graph } = memory;
  const { members, pattern } = pass;
  const [target, entries, weights] = [memory.of(pass.target), memory.read(pass.entries), memory.read(pass.weights)];
  members.cols.forEach((row, slot) => {
    const clique = members.rows[slot];
    const factor = graph.mul(weights[clique], entries[slot]);
    for (let other = members.start[clique]; other <= slot; other++) {
      const entry = lowerBound(pattern.cols, members.cols[other], pattern.start[row], pattern.start[row + 1]);
      target[entry] = graph.add(target[entry], graph.mul(factor, entries[other]));
    }
  });
}

/** What each region holds, as nodes. One that has no data and that no pass has written is an input. */
class SymbolicMemory {
  readonly graph = new KernelAlgebra();
  readonly loads: Access[] = [];
  private readonly contents = new Map<Region, Node[]>();

  of(region: Region): Node[] {
    if (!this.contents.has(region)) this.contents.set(region, new Array<Node>(region.length));
    return this.contents.get(region) as Node[];
  }

  entry(region: Region, place: number): Node {
    if (region.data) return this.graph.constant(region.data[place]);
    return (this.of(region)[place] ??= this.graph.variable(
      this.loads.push({ region, index: Int32Array.of(place) }) - 1,
    ));
  }

  readonly read = (region: Region): Node[] => Array.from({ length: region.length }, (_, k) => this.entry(region, k));
}
