/**
 * The arithmetic of adjoints. The derivative by a huge number, such as 1 + eˣ, can underflow although the derivative by
 * x is of ordinary size. So an adjoint on its way to an exponential puts off its division, and divides the next slope.
 */
import type { Algebra } from './algebra.js';
import { argumentsOf, type Node } from './node.js';
import { OPERATIONS, type OperationName } from './operations.js';
import { Divisor, type Slope } from './table/row.js';

/** numerator/divisor, or the numerator alone. */
export interface Fraction {
  readonly numerator: Node;
  readonly divisor?: Node;
}

/** Each divisor that is kept apart costs a multiplication, so beyond this many they are added up. */
const MAX_DIVISORS = 3;

// prettier-ignore
const KEEPS_SIZE: ReadonlySet<OperationName> = new Set([
  'neg', 'add', 'sub', 'mul', 'div', 'pow', 'real', 'abs', 'min', 'max', 'select', 'sqrt', 'flatSqrt', 'cbrt', 'hypot',
  'oneMinusSquare',
]);

/** Of the given nodes, those that can be huge or tiny at ordinary values of the variables. */
export function exponentialNodes(order: readonly Node[], isActive: (node: Node) => boolean): Set<Node> {
  const found = new Set<Node>();
  for (const node of order) {
    if (node.kind !== 'operation' || !isActive(node)) continue;
    const { operation, args } = node;
    const isExponential = OPERATIONS[operation].isExponential || (operation === 'pow' && isActive(args[1]));
    if (isExponential || (KEEPS_SIZE.has(operation) && argumentsOf(node).some((arg) => found.has(arg))))
      found.add(node);
  }
  return found;
}

export function divided(g: Algebra, { numerator, divisor }: Fraction): Node {
  return divisor ? g.div(numerator, divisor) : numerator;
}

/** The same sum, with one fraction for each divisor. */
export function collected(g: Algebra, fractions: readonly Fraction[]): Fraction[] {
  if (fractions.length === 1) return [fractions[0]];
  const sums = new Map<Node | undefined, Node>();
  for (const { numerator, divisor } of fractions) sums.set(divisor, g.add(sums.get(divisor) ?? g.zero, numerator));
  const distinct = [...sums].map(([divisor, numerator]) => ({ numerator, divisor }));
  return distinct.length > MAX_DIVISORS ? [{ numerator: g.sum(distinct.map((each) => divided(g, each))) }] : distinct;
}

/** adjoint × slope. With `defers`, the last division is left to do. */
export function times(g: Algebra, adjoint: Fraction, slope: Slope<Node>, defers: boolean): Fraction {
  let { numerator, divisor: earlier } = adjoint;
  let divisor: Node | undefined;
  for (const factor of slope) {
    if (typeof factor === 'number') {
      numerator = factor === -1 ? g.neg(numerator) : g.mul(g.constant(factor), numerator);
    } else if (factor instanceof Divisor && defers) {
      numerator = divided(g, { numerator, divisor });
      divisor = factor.value;
    } else if (factor instanceof Divisor) {
      numerator = g.div(numerator, factor.value);
    } else if (earlier && factor.kind !== 'constant' && factor.kind !== 'parameter') {
      numerator = g.mul(numerator, g.div(factor, earlier));
      earlier = undefined;
    } else {
      numerator = g.mul(numerator, factor);
    }
  }
  if (defers && !divisor) return { numerator, divisor: earlier };
  return { numerator: divided(g, { numerator, divisor: earlier }), divisor };
}
