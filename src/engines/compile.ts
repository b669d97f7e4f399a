import type { Model } from '../model/model.js';
import { CompiledEngine, type CompiledOptions } from './compiled/engine.js';
import type { Engine } from './engine.js';
import { isNested, parametersOf, type NestedModel } from './nested/dependencies.js';
import { NestedEngine } from './nested/engine.js';
import { NestedEvaluator, type InPlace } from './nested/evaluator.js';
import { StagedEvaluator, stagedRuns } from './nested/staged-evaluator.js';
import { Workspace } from './nested/workspace.js';

/** A model in double precision. */
export interface Compiled {
  readonly engine: Engine<Float64Array, number>;
  readonly evaluator: InPlace;
  /** The same kernels and patterns, for a model that differs only in its parameters, bounds and start values. */
  with(model: Model): Compiled;
}

export function compile(model: Model, options: CompiledOptions): Compiled {
  if (!isNested(model)) {
    const engine = new CompiledEngine(model, options);
    const compiled: Compiled = { engine, evaluator: engine.evaluator, with: () => compiled };
    return compiled;
  }
  const workspace = new Workspace(model, options);
  const { dependencies, maxNonzeros } = workspace.elimination;
  const runs = options.simd === false ? undefined : stagedRuns(dependencies, maxNonzeros);
  const withParametersOf = (other: Model): Compiled => {
    const parameters = parametersOf(other as NestedModel);
    const engine = new NestedEngine(workspace.elimination, parameters, workspace.patterns);
    const evaluator = runs
      ? new StagedEvaluator(workspace, engine, parameters, runs)
      : new NestedEvaluator(workspace, engine, parameters);
    return { engine, evaluator, with: withParametersOf };
  };
  return withParametersOf(model);
}
