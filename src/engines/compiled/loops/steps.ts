import type { Graph } from '../../../graph/graph.js';
import type { Node } from '../../../graph/node.js';
import { topologicalOrder } from '../../../graph/walk.js';

/** An array of doubles that steps read and write. A backend decides where it lives. */
export interface Region {
  readonly length: number;
  /** Its contents, if they are known before the program runs. */
  readonly data?: Float64Array;
}

/** region[index[k]] in iteration k; without an index, region[k]. */
export interface Access {
  readonly region: Region;
  readonly index?: Int32Array;
}

export interface Store extends Access {
  readonly value: Node;
  /** Whether the value is added to what is there. */
  readonly adds: boolean;
}

interface Iterations {
  readonly count: number;
  /** The constraint that each iteration serves, ascending. A step without it runs whole, whichever are wanted. */
  readonly rows?: Int32Array;
}

/** Straight-line code, repeated. Variable k of its graph is `loads[k]`. It never reads a region that it writes. */
export interface Loop extends Iterations {
  readonly kind: 'loop';
  readonly loads: readonly Access[];
  readonly stores: readonly Store[];
}

/** Readies a region to be added to, by clearing it or by copying `from`. */
export interface Reset extends Iterations {
  readonly kind: 'reset';
  readonly region: Region;
  readonly from?: Region;
}

/** Hand-written code, for work that is not straight-line. It changes `target`, and reads `sources`. */
export interface Routine extends Iterations {
  readonly kind: 'routine';
  readonly target: Region;
  readonly sources: readonly Region[];
  run(target: Float64Array, sources: readonly Float64Array[], from: number, to: number): void;
  /** The same work, whole, on nodes. It takes about `size` operations. */
  unroll(graph: Graph, target: Node[], sources: readonly Node[][]): void;
  readonly size: number;
}

export type Step = Loop | Reset | Routine;

/** Runs iterations `from` up to `to` of a step. */
export type Kernel = (from: number, to: number) => void;

/** A whole run, on the caller's arrays: the inputs, and then the outputs, any of which may be one of the inputs. */
export type Call = (
  x: Float64Array,
  v: Float64Array,
  y: Float64Array,
  weight: Float64Array,
  first: Float64Array,
  second: Float64Array,
) => void;

/** Loops made runnable by a backend. */
export interface Machine {
  /** The storage of each region, in the order given to the backend. */
  readonly arrays: Float64Array[];
  readonly kernels: ReadonlyMap<Loop, Kernel>;
  /** Gives an input region its values for the runs to come. */
  supply(position: number, values: Float64Array): void;
  /** Present if the machine can do without storage of its own. */
  readonly call?: Call;
}

export function regionsOf(step: Step): Region[] {
  switch (step.kind) {
    case 'loop':
      return accessesOf(step).map((access) => access.region);
    case 'reset':
      return step.from ? [step.region, step.from] : [step.region];
    case 'routine':
      return [step.target, ...step.sources];
  }
}

/** The nodes that a loop evaluates, in order. */
export function nodesOf({ stores }: Pick<Loop, 'stores'>): Node[] {
  return topologicalOrder(stores.map((store) => store.value));
}

/** The stores of a loop, and those of its loads that they need. */
export function accessesOf(loop: Loop): Access[] {
  const loads = nodesOf(loop).flatMap((node) => (node.kind === 'variable' ? [loop.loads[node.index]] : []));
  return [...loads, ...loop.stores];
}
