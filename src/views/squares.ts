import type { Algebra } from '../graph/algebra.js';
import { match, type Node } from '../graph/node.js';
import { foldGraph } from '../graph/walk.js';

/** weight · root², where the weight depends on parameters alone. Without a root, the term is just the weight. */
export interface Square {
  readonly weight: Node;
  readonly root?: Node;
}

/** A node as weight · Π baseᵉˣᵖᵒⁿᵉⁿᵗ. */
interface Product {
  readonly weight: Node;
  readonly powers: ReadonlyMap<Node, number>;
}

interface Reading {
  readonly node: Node;
  readonly product: Product;
  readonly squares?: readonly Square[];
}

/** Reads an expression as a weighted sum of squares, if its form shows it to be one. Weights may be of either sign. */
export function squaresOf(g: Algebra, value: Node): readonly Square[] | undefined {
  const [reading] = foldGraph<Reading>([value], (node, args) => {
    if (node.kind !== 'variable' && !args.some(varies)) {
      return { node, product: { weight: node, powers: new Map() }, squares: [{ weight: node }] };
    }
    const product = productOf(g, node, args) ?? { weight: g.one, powers: new Map([[node, 1]]) };
    return { node, product, squares: singleSquare(g, product) ?? sumOfSquares(g, node, args) };
  });
  return reading.squares;
}

function varies({ product }: Reading): boolean {
  return product.powers.size > 0;
}

function productOf(g: Algebra, node: Node, [a, b]: readonly Reading[]): Product | undefined {
  if (match(node, 'neg')) return { ...a.product, weight: g.neg(a.product.weight) };
  if (match(node, 'mul') || match(node, 'div')) {
    const [operation, sign] = match(node, 'mul') ? (['mul', 1] as const) : (['div', -1] as const);
    const powers = new Map(a.product.powers);
    for (const [base, exponent] of b.product.powers) powers.set(base, (powers.get(base) ?? 0) + sign * exponent);
    return { weight: g.apply(operation, a.product.weight, b.product.weight), powers };
  }
  if (match(node, 'pow') && b.node.kind === 'constant' && Number.isInteger(b.node.value)) {
    return { weight: g.one, powers: new Map([[a.node, b.node.value]]) };
  }
  return undefined;
}

function singleSquare(g: Algebra, { weight, powers }: Product): Square[] | undefined {
  let root = g.one;
  for (const [base, exponent] of powers) {
    if (exponent % 2) return undefined;
    root = g.mul(root, g.apply('pow', base, g.constant(exponent / 2)));
  }
  return [{ weight, root }];
}

/** Sums of sums of squares, and their multiples. */
function sumOfSquares(g: Algebra, node: Node, [a, b]: readonly Reading[]): readonly Square[] | undefined {
  const reweigh = ({ squares }: Reading, change: (weight: Node) => Node): Square[] | undefined =>
    squares?.map((square) => ({ ...square, weight: change(square.weight) }));

  if (match(node, 'add') || match(node, 'sub')) {
    const second = match(node, 'add') ? b.squares : reweigh(b, (weight) => g.neg(weight));
    return a.squares && second && [...a.squares, ...second];
  }
  if (match(node, 'neg')) return reweigh(a, (weight) => g.neg(weight));
  if (match(node, 'mul') && !varies(a)) return reweigh(b, (weight) => g.mul(a.node, weight));
  if (match(node, 'mul') && !varies(b)) return reweigh(a, (weight) => g.mul(weight, b.node));
  if (match(node, 'div') && !varies(b)) return reweigh(a, (weight) => g.div(weight, b.node));
  return undefined;
}
