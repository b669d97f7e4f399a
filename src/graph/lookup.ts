import type { Graph } from './graph.js';
import type { ExternalFunction, Lookup, Node } from './node.js';
import { topologicalOrder } from './walk.js';

/** Puts lists end to end in one table, and gives for each the function from an index to its entry. */
export function lookupIn(lists: readonly (readonly number[])[]): ExternalFunction[] {
  const table = Float64Array.from(lists.flat());
  let end = 0;
  return lists.map(({ length }) => {
    const offset = end;
    end += length;
    return {
      name: `table${offset}`,
      lookup: { table, offset, length },
      evaluate: (arithmetic, [index], partials) =>
        arithmetic.constant(partials.length ? 0 : table[offset + arithmetic.toNumber(index)]),
    };
  });
}

export function lookupOf(node: Node): Lookup | undefined {
  return node.kind === 'call' ? node.external.lookup : undefined;
}

/** The distinct tables that `roots` read. */
export function tablesOf(roots: readonly Node[]): Float64Array[] {
  return [
    ...new Set(
      topologicalOrder(roots)
        .flatMap((node) => lookupOf(node) ?? [])
        .map(({ table }) => table),
    ),
  ];
}

/** A lookup as a balanced tree of conditionals, for a target that has no arrays. */
export function lookupByBranches(g: Graph, { table, offset, length }: Lookup, index: Node): Node {
  const among = (from: number, to: number): Node => {
    if (to - from === 1) return g.constant(table[offset + from]);
    const middle = (from + to) >> 1;
    const [lower, upper] = [among(from, middle), among(middle, to)];
    return lower === upper ? lower : g.select(g.apply('lt', index, g.constant(middle, 'integer')), lower, upper);
  };
  return among(0, length);
}
