import { Graph } from './graph.js';
import { isConstant, match, type Constant, type Node } from './node.js';
import { OPERATIONS, type OperationName } from './operations.js';

type Identity = (g: Graph, args: readonly Node[]) => Node | undefined;

/** The a of −a, where a is no negation itself. A loop looks for it, so that a long chain of signs causes no recursion. */
function negation(node: Node): Node | undefined {
  let inner = node;
  let signs = 0;
  for (; inner.kind === 'operation' && inner.operation === 'neg'; signs++) inner = inner.args[0];
  return signs % 2 ? inner : undefined;
}

/** Moves a minus sign from either argument of a product or quotient to the result, where sums absorb it. */
function signOutside(g: Graph, operation: 'mul' | 'div', a: Node, b: Node): Node | undefined {
  const [left, right] = [negation(a), negation(b)];
  if (left) return g.neg(g.apply(operation, left, b));
  return right && g.neg(g.apply(operation, a, right));
}

/** `decisive` is the truth value that settles the result by itself. */
function connective(a: Node, b: Node, decisive: 0 | 1): Node | undefined {
  if (a.kind === 'constant') return a.value === decisive ? a : b;
  if (b.kind === 'constant') return b.value === decisive ? b : a;
  return a === b ? a : undefined;
}

const IDENTITIES: Partial<Record<OperationName, Identity>> = {
  neg: (_, [a]) => negation(a),
  add: (g, [a, b]) => {
    if (isConstant(a, 0)) return b;
    if (isConstant(b, 0)) return a;
    const [left, right] = [negation(a), negation(b)];
    return right ? g.sub(a, right) : left && g.sub(b, left);
  },
  sub: (g, [a, b]) => {
    if (isConstant(b, 0)) return a;
    if (isConstant(a, 0)) return g.neg(b);
    const [left, right] = [negation(a), negation(b)];
    return right ? g.add(a, right) : left && g.neg(g.add(left, b));
  },
  mul: (g, [a, b]) => {
    if (isConstant(a, 0) || isConstant(b, 0)) return g.zero;
    if (isConstant(a, 1)) return b;
    if (isConstant(b, 1)) return a;
    if (isConstant(a, -1)) return g.neg(b);
    if (isConstant(b, -1)) return g.neg(a);
    return signOutside(g, 'mul', a, b);
  },
  div: (g, [a, b]) => (isConstant(b, 1) ? a : signOutside(g, 'div', a, b)),
  pow: (g, [a, b]) => (isConstant(b, 0) ? g.one : isConstant(b, 1) ? a : undefined),
  select: (_, [test, a, b]) => (test.kind === 'constant' ? (test.value ? a : b) : a === b ? a : undefined),
  not: (_, [a]) => match(a, 'not')?.[0],
  and: (_, [a, b]) => connective(a, b, 0),
  or: (_, [a, b]) => connective(a, b, 1),
};

const EXACT_ON_SHORT_FRACTIONS: ReadonlySet<OperationName> = new Set(['add', 'sub', 'mul', 'not', 'and', 'or']);

/** A graph that simplifies as it builds, using only identities that round nothing, so it suits every precision. */
export class Algebra extends Graph {
  override apply(operation: OperationName, ...args: Node[]): Node {
    if (!args.every((arg) => arg.kind === 'constant') || !this.canFold(operation, args)) {
      return IDENTITIES[operation]?.(this, args) ?? super.apply(operation, ...args);
    }
    const [a, b, c] = args.map((constant) => constant.value);
    return this.constant(OPERATIONS[operation].evaluate(a, b, c), super.apply(operation, ...args).type);
  }

  protected canFold(operation: OperationName, args: readonly Constant[]): boolean {
    if (operation === 'eq' && args.some((arg) => isConstant(arg, 0))) return true;
    if (args.some((arg) => arg.digits !== undefined)) return false;
    if (operation === 'neg' || operation === 'eq') return true;
    const isShortFraction = ({ value }: Constant): boolean => Number.isInteger(value * 16) && Math.abs(value) < 2 ** 20;
    return EXACT_ON_SHORT_FRACTIONS.has(operation) && args.every(isShortFraction);
  }
}

/** Works out every operation on constants, so it suits double precision alone. */
export class FoldingAlgebra extends Algebra {
  protected override canFold(): boolean {
    return true;
  }
}
