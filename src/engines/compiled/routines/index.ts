import { rootsOf, withInlinedCalls, withRoots } from '../../../fortran/inline/model.js';
import { fuseWideCalls } from '../../../fortran/interpret/fuse.js';
import { externalsOf } from '../../../graph/walk.js';
import type { DerivativeSource } from '../../../model/derivatives.js';
import type { Model } from '../../../model/model.js';
import { compileCalls } from './compile.js';

/** The ways to run a Fortran routine, fastest first. Each gives way to the next where it cannot be used. */
export type RoutineMethod = 'inline' | 'compile' | 'interpret';

/** The same model for this engine alone, with its calls of Fortran routines made fast. */
export function withFastCalls(original: Model, derivatives: DerivativeSource, method: RoutineMethod): Model {
  const model = method === 'inline' ? withInlinedCalls(original, derivatives) : original;
  const callers = [...model.elementTypes, ...model.groupTypes]
    .map((type) => ({ type, roots: rootsOf(type, derivatives) }))
    .filter(({ roots }) => externalsOf(roots).length);
  // A file's own derivative cards need no chain rule.
  const fused = callers.flatMap(({ type, roots }) =>
    derivatives === 'sif' && type.cards?.hessian.length ? roots : roots.with(0, fuseWideCalls(type.value)),
  );
  const compiled = method === 'interpret' ? fused : compileCalls(fused);
  return withRoots(model, new Map(callers.map(({ type, roots }) => [type, compiled.splice(0, roots.length)])));
}
