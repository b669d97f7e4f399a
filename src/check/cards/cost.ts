import { FLOAT64, evaluator } from '../../graph/evaluate.js';
import type { Node } from '../../graph/node.js';
import { topologicalOrder } from '../../graph/walk.js';

/** About how many operations it takes to evaluate `roots`. Only running an external routine shows what it costs. */
export function operationCount(
  roots: readonly Node[],
  variables: readonly number[],
  parameters: readonly number[],
): number {
  let count = 0;
  const counting: typeof FLOAT64 = { ...FLOAT64, apply: (...args) => (count++, FLOAT64.apply(...args)) };
  evaluator(roots, counting)(variables, parameters);
  return Math.max(count, topologicalOrder(roots).length);
}
