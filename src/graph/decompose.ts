import type { Graph } from './graph.js';
import type { Node } from './node.js';
import { decompositionOf, mathsOf, OPERATIONS, type Maths, type OperationName } from './operations.js';
import { foldGraph, withArguments } from './walk.js';

/**
 * The same functions, with each operation that has no entry in `implemented` written in terms of those that have, and
 * of primitives. New nodes are built in `graph`, and a node with nothing to decompose beneath it stays itself.
 * Differentiate first where possible: the table's derivatives are the more accurate.
 */
export function decompose(
  graph: Graph,
  roots: readonly Node[],
  implemented: Readonly<Partial<Record<OperationName, unknown>>>,
): Node[] {
  const isLacking = (operation: OperationName): boolean =>
    !implemented[operation] && OPERATIONS[operation].decomposition !== undefined;
  const maths: Maths<Node> = mathsOf(
    (operation, args) =>
      isLacking(operation) ? decompositionOf(operation, maths, args) : graph.apply(operation, ...args),
    (value) => graph.constant(value),
  );
  return foldGraph<Node>(roots, (node, args) =>
    node.kind === 'operation' && isLacking(node.operation)
      ? decompositionOf(node.operation, maths, args)
      : withArguments(graph, node, args),
  );
}
