/** The plans of a model without intermediates, under the names by which runtimes/c/plain.c runs them. */
import { Planner, type MatrixPlan } from '../../engines/compiled/planner.js';
import type { Pattern } from '../../engines/compiled/sparsity/pattern.js';
import { LimitError } from '../../model/limits.js';
import type { Job } from '../target.js';
import type { PlanTable } from './plans.js';

export interface Matrices {
  readonly jacobian: Pattern;
  /** Its lower triangle, or why it could not be laid out. */
  readonly hessian: Pattern | LimitError;
}

export function addPlainPlans({ model, derivatives }: Job, plans: PlanTable): Matrices {
  const planner = new Planner(model, { derivatives });
  const jacobian = planner.jacobian();
  const transposed = planner.transposedProduct();
  plans.add('OBJECTIVE', planner.objectiveValue());
  plans.add('GRADIENT', planner.objectiveGradient());
  plans.add('CONSTRAINTS', planner.constraintValues());
  plans.add('JACOBIAN', jacobian);
  plans.add('JACOBIAN_PRODUCT', planner.jacobianProduct());
  plans.add('TRANSPOSED_PRODUCT', transposed, [transposed.outputs.result]);
  const product = planner.hessianProduct(true);
  plans.add('HESSIAN_PRODUCT', product);
  plans.addRepeated('PREPARE_PRODUCTS', 'REPEAT_PRODUCT', product);

  const hessian = withinLimit((): MatrixPlan => planner.hessian(true));
  plans.add('HESSIAN', hessian instanceof LimitError ? { ...product, outputs: {}, run: [] } : hessian);
  return { jacobian: jacobian.pattern, hessian: hessian instanceof LimitError ? hessian : hessian.pattern };
}

export function withinLimit<T>(layOut: () => T): T | LimitError {
  try {
    return layOut();
  } catch (error) {
    if (error instanceof LimitError) return error;
    throw error;
  }
}
