import type { Algebra } from './algebra.js';
import { argumentsOf, type Node } from './node.js';
import { hasSlope, OPERATIONS } from './operations.js';
import { topologicalOrder } from './walk.js';

/** A logical node, or undefined for a condition that always holds. */
export type Guard = Node | undefined;

/** The conditions under which derivatives count. Elsewhere they may be infinite or NaN, and must be masked. */
export interface Guards {
  /** For the node itself. */
  readonly own: Guard;
  /** For what passes through the node to each of its arguments. */
  readonly toArguments: readonly Guard[];
}

/**
 * The guards of each node that has a variable beneath it and passes its derivative on to `root`, users before their
 * arguments. Reverse mode, forward mode and tfjs all mask derivatives with these.
 */
export function branchGuards(g: Algebra, root: Node, order = topologicalOrder([root])): Map<Node, Guards> {
  const active = activeNodes(order);
  const guards = new Map<Node, Guards>();
  const reached = new Map<Node, Guard>(active.has(root) ? [[root, undefined]] : []);
  const both = (a: Guard, b: Guard): Guard => (a && b ? g.apply('and', a, b) : (a ?? b));
  const either = (a: Guard, b: Guard): Guard => a && b && g.apply('or', a, b);

  for (const node of order.toReversed()) {
    if (!reached.has(node)) continue;
    const own = reached.get(node);
    const branches = node.kind === 'operation' ? OPERATIONS[node.operation].guards?.(g.maths, node.args) : undefined;
    const toArguments = argumentsOf(node).map((arg, k) => {
      const guard = both(own, branches?.[k]);
      if (active.has(arg) && passesOn(node, k))
        reached.set(arg, reached.has(arg) ? either(reached.get(arg), guard) : guard);
      return guard;
    });
    guards.set(node, { own, toArguments });
  }
  return guards;
}

export function passesOn(node: Node, k: number): boolean {
  return node.kind !== 'operation' || hasSlope(node.operation, k);
}

/** The nodes that vary smoothly with some variable. */
function activeNodes(order: readonly Node[]): Set<Node> {
  const active = new Set<Node>();
  for (const node of order) {
    if (node.kind === 'variable' || argumentsOf(node).some((arg, k) => active.has(arg) && passesOn(node, k))) {
      active.add(node);
    }
  }
  return active;
}
