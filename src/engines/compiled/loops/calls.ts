import { FLOAT64 } from '../../../graph/evaluate.js';
import type { Call, ExternalFunction, Node } from '../../../graph/node.js';

/** Gives a kernel several partial derivatives of one call. Numbers pass through arrays, so V8 need not box them. */
export interface Reader {
  readonly args: Float64Array;
  readonly results: Float64Array;
  readonly run: () => void;
}

/** An external function that may have a faster way than `evaluate`. */
export interface CompiledFunction extends ExternalFunction {
  /** `interpreted` has the arrays to use, and is there to fall back on. */
  reader(partials: readonly (readonly number[])[], interpreted: Reader): Reader;
}

/** For each call, all those of the same function on the same arguments. */
export function jointCalls(nodes: readonly Node[]): Map<Call, Call[]> {
  const positions = new Map<Node | ExternalFunction, number>();
  const positionOf = (item: Node | ExternalFunction): number =>
    positions.get(item) ?? positions.set(item, positions.size).size - 1;
  const groups = new Map<string, Call[]>();
  const jointly = new Map<Call, Call[]>();
  for (const node of nodes) {
    if (node.kind !== 'call') continue;
    const key = [node.external, ...node.args].map(positionOf).join();
    const group = groups.get(key) ?? [];
    group.push(node);
    groups.set(key, group);
    jointly.set(node, group);
  }
  return jointly;
}

/** The calls differ only in their partials. */
export function readerOf(calls: readonly Call[]): Reader {
  const [{ external }] = calls;
  const partials = calls.map((call) => call.partials);
  const [args, results] = [calls[0].args, calls].map(({ length }) => new Float64Array(length));
  const run = (): void => {
    const values = Array.from(args);
    partials.forEach((by, k) => (results[k] = external.evaluate(FLOAT64, values, by)));
  };
  const interpreted = { args, results, run };
  return 'reader' in external ? (external as CompiledFunction).reader(partials, interpreted) : interpreted;
}
