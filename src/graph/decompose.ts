import type { Graph } from './graph.js';
import { lookupByBranches, lookupOf } from './lookup.js';
import type { Node } from './node.js';
import { decompositionOf, mathsOf, OPERATIONS, type Maths, type OperationName } from './operations.js';
import { foldGraph, withArguments } from './walk.js';

/**
 * The same functions, with each operation that has no entry in `implemented` written in terms of those that have, and
 * of primitives. New nodes are built in `graph`, and a node with nothing to decompose beneath it stays itself.
 * Without an entry for 'lookup', tables become conditionals.
 * Differentiate first where possible: the table's derivatives are the more accurate.
 */
export function decompose(
  graph: Graph,
  roots: readonly Node[],
  implemented: Readonly<Partial<Record<OperationName | 'lookup', unknown>>>,
): Node[] {
  const isLacking = (operation: OperationName): boolean =>
    !implemented[operation] && OPERATIONS[operation].decomposition !== undefined;
  const maths: Maths<Node> = mathsOf(
    (operation, args) =>
      isLacking(operation) ? decompositionOf(operation, maths, args) : graph.apply(operation, ...args),
    (value) => graph.constant(value),
  );
  return foldGraph<Node>(roots, (node, args) => {
    if (node.kind === 'operation' && isLacking(node.operation)) return decompositionOf(node.operation, maths, args);
    const lookup = implemented.lookup ? undefined : lookupOf(node);
    return lookup ? lookupByBranches(graph, lookup, args[0]) : withArguments(graph, node, args);
  });
}
