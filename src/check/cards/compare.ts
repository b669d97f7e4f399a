import { FLOAT64, evaluator } from '../../graph/evaluate.js';
import { match, type Node } from '../../graph/node.js';
import { topologicalOrder } from '../../graph/walk.js';
import type { FunctionType } from '../../model/model.js';
import { REASONS, largest, type Comparison } from '../judge.js';
import { sizeOf } from '../points.js';
import { BOUNDED, boundedDatum, boundedVariable } from './bounded.js';
import type { Entry } from './entries.js';
import type { Inputs } from './instances.js';

/** The error bounds are first-order estimates, so they get a margin. */
const SAFETY = 16;
/** A branch is narrow if a relative step of this size leaves it on both sides. */
const NARROW = 1e-4;

/** A function that evaluates both sides of each entry, with error bounds. */
export function comparer(type: FunctionType, entries: readonly Entry[]): (inputs: Inputs) => Comparison[] {
  const roots = [...entries.map((entry) => entry.correct), ...entries.map((entry) => entry.claimed)];
  const evaluate = evaluator(roots, BOUNDED);
  const jumpsAt = jumpFinder(
    type.value,
    entries.map((entry) => entry.correct),
  );
  return (inputs) => {
    const results = evaluate(inputs.variables.map(boundedVariable), inputs.parameters.map(boundedDatum));
    const scale = largest(results.slice(0, entries.length).map(({ value }) => value));
    const jumps = jumpsAt(inputs);
    return entries.map((_, k) => {
      const [correct, claimed] = [results[k], results[entries.length + k]];
      const rounding = SAFETY * (correct.error + (Number.isFinite(claimed.value) ? claimed.error : 0));
      const jump = jumps[k] ?? 0;
      const reason = correct.kink || claimed.kink || jump > 0 ? REASONS.kink : REASONS.rounding;
      const uncertainty = rounding + 2 * jump;
      return {
        claimed: claimed.value,
        correct: correct.value,
        uncertainty,
        scale,
        reason,
        overflows: claimed.overflows,
      };
    });
  };
}

/**
 * Where F takes a narrow branch, as when 1 stands in for sin(x)/x near 0, a good card gives the derivative's limit and
 * not the derivative of the stand-in. This finds how far each derivative is from its values just outside such a branch.
 */
function jumpFinder(value: Node, derivatives: readonly Node[]): (inputs: Inputs) => number[] {
  const tests = topologicalOrder([value]).flatMap((node) => match(node, 'select')?.[0] ?? []);
  const [testsAt, derivativesAt] = [tests, derivatives].map((roots) => evaluator(roots, FLOAT64));
  return ({ variables, parameters }) => {
    // Each variable moves by a different amount, so that differences of them move too.
    const sides = [NARROW, -NARROW].map((step) => variables.map((x, j) => x + (step * sizeOf(x)) / (j + 1)));
    const branch = testsAt(variables, parameters).join();
    if (sides.some((side) => testsAt(side, parameters).join() === branch)) return [];
    const [here, ahead, behind] = [variables, ...sides].map((x) => derivativesAt(x, parameters));
    return here.map((derivative, k) => largest([ahead[k] - derivative, behind[k] - derivative]));
  };
}
