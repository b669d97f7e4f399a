import type { Algebra } from './algebra.js';
import { argumentsOf, isConstant, type Node } from './node.js';
import { hasSlope, OPERATIONS } from './operations.js';
import { steepNodes } from './steep.js';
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
  const either = (a: Guard, b: Guard): Guard => a && b && g.apply('or', a, b);

  // A factor that is 0 on one branch switches the other factor off there, and with it any infinite slope.
  const switches = switchesOf(g, order);
  const steep = switches.size ? steepNodes(order) : undefined;
  const branchesOf = (node: Node): readonly Guard[] | undefined => {
    if (node.kind !== 'operation') return undefined;
    if (node.operation !== 'mul') return OPERATIONS[node.operation].guards?.(g.maths, node.args);
    return steep && node.args.map((arg, k) => (steep.has(arg) ? switches.get(node.args[1 - k]) : undefined));
  };

  for (const node of order.toReversed()) {
    if (!reached.has(node)) continue;
    const own = reached.get(node);
    const branches = branchesOf(node);
    const toArguments = argumentsOf(node).map((arg, k) => {
      const guard = both(g, own, branches?.[k]);
      if (active.has(arg) && passesOn(node, k))
        reached.set(arg, reached.has(arg) ? either(reached.get(arg), guard) : guard);
      return guard;
    });
    guards.set(node, { own, toArguments });
  }
  return guards;
}

function both(g: Algebra, a: Guard, b: Guard): Guard {
  return a && b ? g.apply('and', a, b) : (a ?? b);
}

/** For each node that is the constant 0 on some branch, such as max(0, x)², the condition that it is not. */
function switchesOf(g: Algebra, order: readonly Node[]): Map<Node, Node> {
  const switches = new Map<Node, Node>();
  for (const node of order) {
    if (node.kind !== 'operation' || !(switches.size || OPERATIONS[node.operation].guards)) continue;
    const { operation, args } = node;
    const [a, b] = args;
    const { guards } = OPERATIONS[operation];
    let isOn: Guard;
    if (guards && node.type === 'real') {
      const zero = args.findIndex((arg) => arg.type !== 'logical' && isConstant(arg, 0));
      if (zero >= 0) isOn = g.apply('not', guards(g.maths, args)[zero] as Node);
    } else if (operation === 'mul') isOn = both(g, switches.get(a), switches.get(b));
    else if (operation === 'neg' || operation === 'div') isOn = switches.get(a);
    else if (operation === 'pow' && b.kind === 'constant' && b.value > 0) isOn = switches.get(a);
    if (isOn) switches.set(node, isOn);
  }
  return switches;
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
