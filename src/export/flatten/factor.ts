import type { Graph } from '../../graph/graph.js';
import type { Node } from '../../graph/node.js';
import { foldGraph } from '../../graph/walk.js';

/** factor · z + rest. A part that is absent is 0. */
interface Affine {
  readonly factor?: Node;
  readonly rest?: Node;
}

/** A formula as factor · z + rest, where neither part has z in it. Undefined if it is not written in such a way. */
export function factorOut(g: Graph, formula: Node, z: Node): { factor: Node; rest?: Node } | undefined {
  const each = ({ factor, rest }: Affine, change: (part: Node) => Node): Affine => ({
    factor: factor && change(factor),
    rest: rest && change(rest),
  });
  const plus = (a?: Node, b?: Node): Node | undefined => (a && b ? g.add(a, b) : (a ?? b));
  const sum = (a: Affine, b: Affine): Affine => ({ factor: plus(a.factor, b.factor), rest: plus(a.rest, b.rest) });

  const [whole] = foldGraph<Affine | undefined>([formula], (node, args) => {
    if (node === z) return { factor: g.one };
    if (args.includes(undefined)) return undefined;
    const [a, b] = args as Affine[];
    if (args.every((arg) => !arg?.factor)) return { rest: node };
    if (node.kind !== 'operation') return undefined;
    const [left, right] = node.args;
    if (node.operation === 'neg') return each(a, (part) => g.neg(part));
    if (node.operation === 'add') return sum(a, b);
    if (node.operation === 'sub')
      return sum(
        a,
        each(b, (part) => g.neg(part)),
      );
    if (node.operation === 'div' && !b.factor) return each(a, (part) => g.div(part, right));
    if (node.operation !== 'mul' || (a.factor && b.factor)) return undefined;
    const other = a.factor ? right : left;
    return each(a.factor ? a : b, (part) => (part === g.one ? other : g.mul(part, other)));
  });
  return whole?.factor && { factor: whole.factor, rest: whole.rest };
}
