/** A plan says how to compute one kind of result. It is plain data, which a back end runs or prints. */
import type { Node } from '../../../graph/node.js';
import { topologicalOrder } from '../../../graph/walk.js';
import type { Cliques, Pattern } from '../sparsity/pattern.js';

/** An array of doubles that passes read and write. A back end decides where it lives. It starts as zeros. */
export interface Region {
  readonly length: number;
  /** Its contents, if they are known when the plan is made. */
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
  /** The constraint that each iteration serves, ascending. A pass without it runs whole, whichever are wanted. */
  readonly rows?: Int32Array;
}

/** Straight-line code, repeated. Variable k of its graph is `loads[k]`. It never reads a region that it writes. */
export interface Loop extends Iterations {
  readonly kind: 'loop';
  readonly loads: readonly Access[];
  readonly stores: readonly Store[];
}

/** Readies the target to be added to, by clearing it or by copying `from`. */
export interface Reset extends Iterations {
  readonly kind: 'reset';
  readonly target: Region;
  readonly from?: Region;
  /**
   * Whether only those places need it that no loop writes. A back end that keeps the target from run to run may then
   * do it once, and again after the target has been scaled.
   */
  readonly lasts?: boolean;
}

/** Multiplies the target by factor[0]. A factor of 0 clears it, even of NaNs. */
export interface Scale extends Iterations {
  readonly kind: 'scale';
  readonly target: Region;
  readonly factor: Region;
}

/**
 * Adds Σᵢ weights[i]·aᵢaᵢᵀ to the lower triangle of a matrix, whose rows are the iterations.
 * Row i of `members` lists the variables of aᵢ, and `entries` holds their values.
 */
export interface Squares extends Iterations, Cliques {
  readonly kind: 'squares';
  readonly target: Region;
  /** Where the target's entries stand in the matrix. */
  readonly pattern: Pattern;
  readonly entries: Region;
  readonly weights: Region;
}

/** One sweep over some regions. */
export type Pass = Loop | Reset | Scale | Squares;

/** The point, a direction, the multipliers, and the objective's weight as a region of one number. */
export type Inputs = Readonly<Record<'x' | 'v' | 'y' | 'weight', Region>>;

export interface Plan<Output extends string = string> {
  readonly inputs: Inputs;
  /** One or two regions. */
  readonly outputs: Readonly<Record<Output, Region>>;
  /** Whether it can run for some constraints alone: see `rows`. */
  readonly byRows?: boolean;
  /** Whether it will run for many v at one point. */
  readonly repeats?: boolean;
  /** Runs once, and reads no input. What it writes must be kept for the other passes. */
  readonly setUp: readonly Pass[];
  /** Runs once for each point, in a plan that repeats. It reads no v. */
  readonly prepare: readonly Pass[];
  /** Runs for each result. */
  readonly run: readonly Pass[];
}

/** The regions that a pass reads, apart from those that it adds to. */
export function sourcesOf(pass: Pass): Region[] {
  switch (pass.kind) {
    case 'loop':
      return loadsOf(pass).map((load) => load.region);
    case 'reset':
      return pass.from ? [pass.from] : [];
    case 'scale':
      return [pass.factor];
    case 'squares':
      return [pass.entries, pass.weights];
  }
}

export function targetsOf(pass: Pass): Region[] {
  return pass.kind === 'loop' ? pass.stores.map((store) => store.region) : [pass.target];
}

export function regionsOf(pass: Pass): Region[] {
  return [...sourcesOf(pass), ...targetsOf(pass)];
}

/** The loop that does nothing. */
export const IDLE: Loop = { kind: 'loop', count: 1, loads: [], stores: [] };

/** The nodes that a loop evaluates, in order. */
export function nodesOf({ stores }: Pick<Loop, 'stores'>): Node[] {
  return topologicalOrder(stores.map((store) => store.value));
}

/** Those of a loop's loads that its stores need. */
export function loadsOf(loop: Loop): Access[] {
  return nodesOf(loop).flatMap((node) => (node.kind === 'variable' ? [loop.loads[node.index]] : []));
}

export function accessesOf(loop: Loop): Access[] {
  return [...loadsOf(loop), ...loop.stores];
}
