import type { Algebra } from './algebra.js';
import { decompose } from './decompose.js';
import { branchGuards, passesOn, type Guard } from './guards.js';
import { isConstant, type Application, type Call, type Node } from './node.js';
import { OPERATION_NAMES, OPERATIONS, tabulate } from './operations.js';
import { Divisor, type Slope } from './table/row.js';
import { topologicalOrder } from './walk.js';

/** What one user of a node adds to its adjoint, and the condition under which that counts. */
interface Share {
  readonly adjoint: Node;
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
  const received = new Map<Node, Share[]>([[output, [{ adjoint: g.one, guard: undefined }]]]);

  for (const [node, { own, toArguments }] of guards) {
    const shares = received.get(node);
    if (!shares) continue;
    if (node.kind === 'variable') result[node.index] = g.add(result[node.index], total(g, shares, undefined));
    if (node.kind !== 'operation' && node.kind !== 'call') continue;

    const adjoint = total(g, shares, own);
    node.args.forEach((arg, k) => {
      if (!guards.has(arg) || !passesOn(node, k)) return;
      const share = { adjoint: times(g, adjoint, slopeOf(g, node, k)), guard: toArguments[k] };
      if (!isConstant(share.adjoint, 0) && !received.get(arg)?.push(share)) received.set(arg, [share]);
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

function times(g: Algebra, adjoint: Node, slope: Slope<Node>): Node {
  return slope.reduce<Node>((product, factor) => {
    if (typeof factor === 'number') return g.mul(g.constant(factor), product);
    return factor instanceof Divisor ? g.div(product, factor.value) : g.mul(product, factor);
  }, adjoint);
}

/** The sum of the shares, for use where `guard` holds. */
function total(g: Algebra, shares: readonly Share[], guard: Guard): Node {
  return g.sum(
    shares.map((share) =>
      share.guard && share.guard !== guard ? g.select(share.guard, share.adjoint, g.zero) : share.adjoint,
    ),
  );
}
