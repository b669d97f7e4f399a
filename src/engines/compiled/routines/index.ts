import { rootsOf, withInlinedCalls, withRoots } from '../../../fortran/inline/model.js';
import { externalsOf } from '../../../graph/walk.js';
import type { DerivativeSource } from '../../../model/derivatives.js';
import type { Model } from '../../../model/model.js';
import { compileCalls } from './compile.js';

/** The ways to run a Fortran routine, fastest first. Each gives way to the next where it cannot be used. */
export type RoutineMethod = 'inline' | 'compile' | 'interpret';

/** The same model for this engine alone, with its calls of Fortran routines made fast. */
export function withFastCalls(original: Model, derivatives: DerivativeSource, method: RoutineMethod): Model {
  if (method === 'interpret') return original;
  const model = method === 'inline' ? withInlinedCalls(original, derivatives) : original;
  const callers = [...model.elementTypes, ...model.groupTypes]
    .map((type) => ({ type, roots: rootsOf(type, derivatives) }))
    .filter(({ roots }) => externalsOf(roots).length);
  const compiled = compileCalls(callers.flatMap(({ roots }) => roots));
  return withRoots(model, new Map(callers.map(({ type, roots }) => [type, compiled.splice(0, roots.length)])));
}
