import { CutegradError } from '../model/errors.js';
import { ModelBuilder, type ModelOptions } from './builder.js';
import { taking } from './extras.js';
import type { BuiltProblem } from './problem.js';
import { resolveParameters, type SizeParameter } from './size-parameters.js';

/** Starts a problem. Give it variables, an objective and constraints, then call `build`. */
export const model = taking(
  2,
  'model',
  (name: string, options: ModelOptions = {}): ModelBuilder => new ModelBuilder(name, options),
);

/**
 * A problem with size parameters, as SIF problems have. `define` returns the model, unbuilt, for checked values.
 * The result builds the problem for the values given, and the defaults of the rest.
 */
export function parametric<Name extends string>(
  parameters: Readonly<Record<Name, SizeParameter>>,
  define: (values: Readonly<Record<Name, number>>) => ModelBuilder,
): (values?: Readonly<Partial<Record<Name, number>>>) => BuiltProblem {
  return (given = {} as Partial<Record<Name, number>>) => {
    const values = Object.freeze(resolveParameters(parameters, given));
    const builder = define(values);
    if (builder instanceof ModelBuilder) return builder.buildWith(values);
    throw new CutegradError('The function given to parametric() must return its model, without calling build()');
  };
}
