import type { Node } from '../../../graph/node.js';
import type { OperationName } from '../../../graph/operations.js';
import { foldGraph } from '../../../graph/walk.js';
import type { LoopBuilder } from '../loops/builder.js';
import type { Region } from '../loops/plan.js';

const POLYNOMIAL: ReadonlySet<OperationName> = new Set(['neg', 'add', 'sub', 'mul']);

/**
 * The values, made 0 wherever the multiplier is, since 0·∞ would be NaN. A value needs no test if it is a polynomial
 * in finite data and in the `weights`, which are 0 there already.
 */
export function masked(loop: LoopBuilder, multiplier: Node, weights: readonly Region[], values: Node[]): Node[] {
  const { graph } = loop;
  const isSafe = foldGraph<boolean>(values, (node, args) => {
    if (node.kind === 'constant') return Number.isFinite(node.value);
    if (node.kind === 'operation') return POLYNOMIAL.has(node.operation) && args.every(Boolean);
    if (node.kind === 'call') return false;
    const { region } = loop.loads[node.index];
    return region.data ? isFiniteThroughout(region.data) : weights.includes(region);
  });
  const counts = graph.apply('ne', multiplier, graph.zero);
  return values.map((value, k) => (isSafe[k] ? value : graph.select(counts, value, graph.zero)));
}

function isFiniteThroughout(data: Float64Array): boolean {
  for (let k = 0; k < data.length; k++) if (!Number.isFinite(data[k])) return false;
  return true;
}
