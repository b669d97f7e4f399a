import { FoldingAlgebra } from './algebra.js';
import { decompose } from './decompose.js';
import type { Node } from './node.js';
import { refinementOf, type OperationName, type RefinedName } from './operations.js';

/**
 * A refined operation as a function of variable 0, its argument, and of variable 1, its rough value. It is for a target
 * that writes it out once, in the operations that it has `implemented`, and skips `value` unless the test holds.
 */
export function refinedFunction(
  operation: RefinedName,
  implemented: Readonly<Partial<Record<OperationName, unknown>>>,
): { test: Node; value: Node } {
  const {
    interval: [low, high],
    value: formula,
  } = refinementOf(operation);
  const g = new FoldingAlgebra();
  const [a, rough] = [g.variable(0), g.variable(1)];
  const { and, gt, lt, select } = g.maths;
  const isWithin = and(gt(a, low), lt(a, high));
  const refined = select(isWithin, formula(g.maths, select(isWithin, a, high), rough), rough);
  const [test, value] = decompose(g, [isWithin, refined], implemented);
  return { test, value };
}
