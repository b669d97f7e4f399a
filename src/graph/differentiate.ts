import { collected, divided, exponentialNodes, times, type Fraction } from './adjoint.js';
import type { Algebra } from './algebra.js';
import { decompose } from './decompose.js';
import { branchGuards, passesOn, type Guard } from './guards.js';
import { isConstant, match, type Application, type Call, type Node } from './node.js';
import { OPERATION_NAMES, OPERATIONS, tabulate } from './operations.js';
import { over, type Slope } from './table/row.js';
import { topologicalOrder } from './walk.js';

/** What one user of a node adds to its adjoint, and the condition under which that counts. */
interface Share extends Fraction {
  readonly guard: Guard;
}

/** A second derivative that is not identically zero, with row ≥ column. */
export interface HessianEntry {
  readonly row: number;
  readonly column: number;
  readonly value: Node;
}

const SLOPES = tabulate(OPERATION_NAMES, (name) => OPERATIONS[name].slopes);

/**
 * The derivatives of `output` by variables 0 to `count` − 1, in one reverse sweep.
 * Adjoints carry the condition under which their branch is taken, and are masked with it as they leave the branch,
 * so an infinity or NaN on the untaken side never reaches the result.
 */
export function gradient(g: Algebra, output: Node, count: number): Node[] {
  const order = topologicalOrder([output]);
  if (order.some((node) => node.kind === 'operation' && !SLOPES[node.operation])) {
    return gradient(g, decompose(g, [output], SLOPES)[0], count);
  }
  const result = new Array<Node>(count).fill(g.zero);
  const guards = branchGuards(g, output, order);
  const exponential = exponentialNodes(order, (node) => guards.has(node));
  const received = new Map<Node, Share[]>([[output, [{ numerator: g.one, guard: undefined }]]]);

  for (const [node, { own, toArguments }] of guards) {
    const shares = received.get(node);
    if (!shares) continue;
    const adjoint = total(g, shares, node.kind === 'variable' ? undefined : own);
    if (node.kind === 'variable') result[node.index] = g.add(result[node.index], divided(g, adjoint[0]));
    if (node.kind !== 'operation' && node.kind !== 'call') continue;

    node.args.forEach((arg, k) => {
      if (!guards.has(arg) || !passesOn(node, k)) return;
      const [target, slope] = safeEdge(node, k, exponential) ?? [arg, slopeOf(g, node, k)];
      for (const fraction of adjoint) {
        const { numerator, divisor } = times(g, fraction, slope, exponential.has(target));
        const share = { numerator, divisor, guard: toArguments[k] };
        if (!isConstant(share.numerator, 0) && !received.get(target)?.push(share)) received.set(target, [share]);
      }
    });
  }
  return result;
}

/** The lower triangle of the derivative of a gradient, by rows. */
export function hessian(g: Algebra, partials: readonly Node[]): HessianEntry[] {
  return partials.flatMap((partial, row) =>
    gradient(g, partial, partials.length)
      .map((value, column) => ({ row, column, value }))
      .filter(({ column, value }) => column <= row && !isConstant(value, 0)),
  );
}

function slopeOf(g: Algebra, node: Application | Call, k: number): Slope<Node> {
  if (node.kind === 'operation') return SLOPES[node.operation]?.[k]?.(g.maths, node.args, node) ?? [0];
  const partials = [...node.partials, k].sort((a, b) => a - b);
  return [g.call(node.external, node.args, partials)];
}

/** Where the usual slope by argument k would leave the range of doubles: the node to pass to, and the slope by it. */
function safeEdge(node: Node, k: number, exponential: ReadonlySet<Node>): [Node, Slope<Node>] | undefined {
  if (!exponential.has(node)) return undefined;
  const [base, exponent] = match(node, 'pow') ?? [];
  if (exponent?.kind === 'constant' && exponent.value < 1) return [base, [exponent, node, over(base)]];

  // a·(1/b) is differentiated as a/b.
  const factors = match(node, 'mul') ?? [];
  const [own, other] = [k, 1 - k].map((j) => {
    const [numerator, denominator] = (factors[j] && match(factors[j], 'div')) ?? [];
    return exponential.has(denominator) && isConstant(numerator, 1) ? denominator : undefined;
  });
  if (own) return [own, [over(own), node, -1]];
  return other && [factors[k], [over(other)]];
}

/** The sum of the shares, for use where `guard` holds. */
function total(g: Algebra, shares: readonly Share[], guard: Guard): Fraction[] {
  const masked = (share: Share): Fraction =>
    share.guard && share.guard !== guard ? { numerator: g.select(share.guard, divided(g, share), g.zero) } : share;
  return collected(g, shares.map(masked));
}
