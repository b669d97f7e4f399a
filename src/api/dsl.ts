import { Builder, type ModelOptions } from '../dsl/builder.js';
import { resolveParameters, type SizeParameter } from '../dsl/size-parameters.js';
import { CutegradError } from '../model/errors.js';
import { printFormulas, type FormulaOptions } from '../formulas/formulas.js';
import type { Model } from '../model/model.js';
import { Problem } from '../problem/problem.js';

export { data, type Data } from '../dsl/data.js';
export { elementType, groupType } from '../dsl/declared.js';
export * from '../dsl/functions.js';
export { cartesian, range } from '../dsl/indices.js';
export { dot, product, sum, sumOfSquares } from '../dsl/sums.js';
export { condition, expr } from '../dsl/template.js';
export type { Constraints } from '../dsl/constraints.js';
export type { Logical, LogicalLike, Real, RealLike } from '../dsl/expression.js';
export type { Variable, Variables } from '../dsl/variables.js';
export type { FormulaOptions, ModelBuilder, ModelOptions, SizeParameter };

class ModelBuilder extends Builder {
  /** The problem as it now stands. Later changes to the model leave it alone. */
  build(): Problem {
    return problemOf(this, {});
  }
}

function problemOf(builder: Builder, params: Readonly<Record<string, number>>): Problem {
  return new Problem(builder.toModel(params), { limits: builder.limits });
}

/** Starts a problem. Give it variables, an objective and constraints, then call `build`. */
export function model(name: string, options: ModelOptions = {}): ModelBuilder {
  return new ModelBuilder(name, options);
}

/**
 * A problem with size parameters, as SIF problems have. `define` returns the model, unbuilt, for checked values.
 * The result builds the problem for the values given, and the defaults of the rest.
 */
export function parametric<Name extends string>(
  parameters: Readonly<Record<Name, SizeParameter>>,
  define: (values: Readonly<Record<Name, number>>) => ModelBuilder,
): (values?: Readonly<Partial<Record<Name, number>>>) => Problem {
  return (given = {} as Partial<Record<Name, number>>) => {
    const values = Object.freeze(resolveParameters(parameters, given));
    const builder = define(values);
    if (builder instanceof ModelBuilder) return problemOf(builder, values);
    throw new CutegradError('The function given to parametric() must return its model, without calling build()');
  };
}

/** A problem's objective, constraints and bounds as text or LaTeX. Long sums and lists are abridged. */
export function formulas(problem: { readonly model: Model }, options?: FormulaOptions): string {
  if (!problem?.model)
    throw new CutegradError('formulas() needs a problem, such as the result of build() or loadSif()');
  return printFormulas(problem.model, options);
}
