import { Graph } from '../../../graph/graph.js';
import type { Node } from '../../../graph/node.js';
import { substitute } from '../../../graph/walk.js';
import { KernelAlgebra } from './algebra.js';
import { nodesOf, type Access, type Loop, type Region, type Step, type Store } from './steps.js';

/** V8 declines to optimise a JavaScript function much longer than this many operations. */
const MAX_SIZE = 4000;

/**
 * Runs steps on nodes in place of numbers, which leaves one iteration of straight-line code from the inputs to the
 * outputs. It has no sums to clear, no indices to load and no calls between steps, which are most of a small problem's
 * time. It declines steps that would make too much code, or repeat their own more than `maxRepeats` times on average.
 */
export function unroll(steps: readonly Step[], outputs: readonly Region[], maxRepeats: number): Loop | undefined {
  const size = sizeOf(steps);
  const rolled = steps.reduce((sum, step) => sum + lengthOf(step), 0);
  if (size > MAX_SIZE || size > maxRepeats * rolled) return undefined;

  const memory = new SymbolicMemory();
  const { graph } = memory;
  for (const step of steps) {
    if (step.kind === 'loop') runLoop(step, memory);
    else if (step.kind === 'reset') memory.of(step.region).fill(graph.zero);
    else step.unroll(graph, memory.of(step.target), step.sources.map(memory.read));
  }

  // A sum that starts from zero is never −0, so the addition that the algebra dropped is put back.
  const literal = new Graph();
  const stores = outputs.flatMap((region) =>
    memory.read(region).map((value, k): Store => ({
      region,
      index: Int32Array.of(k),
      value: literal.add(graph.zero, value),
      adds: false,
    })),
  );
  return { kind: 'loop', count: 1, loads: memory.loads, stores };
}

/** The operations in one run. */
export function sizeOf(steps: readonly Step[]): number {
  return steps.reduce((sum, step) => sum + lengthOf(step) * (step.kind === 'loop' ? step.count : 1), 0);
}

/** For a loop, the operations in one iteration. */
function lengthOf(step: Step): number {
  if (step.kind === 'loop')
    return step.stores.length + nodesOf(step).filter((node) => node.kind === 'operation').length;
  return step.kind === 'routine' ? step.size : step.count;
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

/** What each region holds, as nodes. One that has no data and that no step has written is an input. */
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
