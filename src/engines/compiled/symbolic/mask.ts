import { argumentsOf, type Node } from '../../../graph/node.js';
import type { OperationName } from '../../../graph/operations.js';
import { rebuild, topologicalOrder } from '../../../graph/walk.js';
import type { LoopBuilder } from '../loops/builder.js';
import type { Region } from '../loops/plan.js';

const POLYNOMIAL: ReadonlySet<OperationName> = new Set(['neg', 'add', 'sub', 'mul']);

/** The values, made 0 wherever the multiplier is, since 0·∞ would be NaN. The `weights` are 0 there already. */
export function masked(loop: LoopBuilder, multiplier: Node, weights: readonly Region[], values: Node[]): Node[] {
  const { graph } = loop;
  const order = topologicalOrder(values);
  const finite = finiteNodes(loop, weights, order);
  const counts = graph.apply('ne', multiplier, graph.zero);
  const mask = (node: Node): Node => (finite.has(node) ? node : graph.select(counts, node, graph.zero));

  // Many values are often combinations of a few, as on a stencil, and then only those need a mask.
  const reached = new Set(values.filter((value) => !finite.has(value)));
  const direct = reached.size;
  let sources = 0;
  for (const node of order.toReversed()) {
    if (!reached.has(node)) continue;
    if (!isCombination(node)) sources++;
    else for (const arg of argumentsOf(node)) if (!finite.has(arg)) reached.add(arg);
  }
  if (sources >= direct) return values.map(mask);

  const rebuilt = new Map<Node, Node>();
  const maskedOf = (node: Node): Node => rebuilt.get(node) ?? node;
  for (const node of order.filter((each) => reached.has(each))) {
    rebuilt.set(node, isCombination(node) ? rebuild(graph, node, argumentsOf(node).map(maskedOf)) : mask(node));
  }
  return values.map(maskedOf);
}

/** A sum, a difference or a finite multiple, which is finite if its arguments are. */
function isCombination(node: Node): boolean {
  if (node.kind !== 'operation' || !POLYNOMIAL.has(node.operation)) return false;
  return node.operation !== 'mul' || node.args.some((arg) => arg.kind === 'constant' && Number.isFinite(arg.value));
}

/** The polynomials in finite data and in the weights, which need no mask. */
function finiteNodes({ loads }: LoopBuilder, weights: readonly Region[], order: readonly Node[]): Set<Node> {
  const finite = new Set<Node>();
  const isFinite = (node: Node): boolean => {
    if (node.kind === 'constant') return Number.isFinite(node.value);
    if (node.kind === 'operation') return POLYNOMIAL.has(node.operation) && node.args.every((arg) => finite.has(arg));
    if (node.kind === 'call') return false;
    const { region } = loads[node.index];
    return region.data ? isFiniteThroughout(region.data) : weights.includes(region);
  };
  for (const node of order) if (isFinite(node)) finite.add(node);
  return finite;
}

function isFiniteThroughout(data: Float64Array): boolean {
  for (let k = 0; k < data.length; k++) if (!Number.isFinite(data[k])) return false;
  return true;
}
