/** The plans of a model without intermediates, under the names by which runtimes/c/plain.c runs them. */
import { Planner } from '../../engines/compiled/planner.js';
import type { Pattern } from '../../engines/compiled/sparsity/pattern.js';
import type { DerivativeSource } from '../../model/derivatives.js';
import { LimitError } from '../../model/limits.js';
import type { Model } from '../../model/model.js';
import type { PlanTable } from './plans.js';

/** What a file needs to evaluate its problem, beside the plans. */
export interface Evaluation {
  readonly jacobian: Pattern;
  /** Its lower triangle, or why it could not be laid out. */
  readonly hessian: Pattern | LimitError;
  readonly declarations: readonly string[];
  /** The parts of the runtime that go before the problem's own code, and after it. */
  readonly runtime: Readonly<Record<'before' | 'after', readonly string[]>>;
}

export function plainEvaluation(model: Model, derivatives: DerivativeSource, plans: PlanTable): Evaluation {
  const planner = new Planner(model, { derivatives });
  const jacobian = addCommonPlans(planner, plans);
  plans.addRepeated('PREPARE_PRODUCTS', 'REPEAT_PRODUCT', 'HESSIAN_PRODUCT', () => planner.hessianProduct(true));
  const hessian = withinLimit(() => planner.hessian(true));
  if (hessian instanceof LimitError) plans.addStatements('HESSIAN', { length: 0 }, () => []);
  else plans.add('HESSIAN', hessian);
  return {
    jacobian,
    hessian: hessian instanceof LimitError ? hessian : hessian.pattern,
    declarations: [],
    runtime: { before: [], after: ['plain.c'] },
  };
}

/** Adds the plans that every file has, and returns the pattern of the Jacobian. */
export function addCommonPlans(planner: Planner, plans: PlanTable): Pattern {
  const jacobian = planner.jacobian();
  const transposed = planner.transposedProduct();
  plans.add('OBJECTIVE', planner.objectiveValue());
  plans.add('GRADIENT', planner.objectiveGradient());
  plans.add('CONSTRAINTS', planner.constraintValues());
  plans.add('JACOBIAN', jacobian);
  plans.add('JACOBIAN_PRODUCT', planner.jacobianProduct());
  plans.add('TRANSPOSED_PRODUCT', transposed, [transposed.outputs.result]);
  plans.add('HESSIAN_PRODUCT', planner.hessianProduct(true));
  return jacobian.pattern;
}

export function withinLimit<T>(layOut: () => T): T | LimitError {
  try {
    return layOut();
  } catch (error) {
    if (error instanceof LimitError) return error;
    throw error;
  }
}
