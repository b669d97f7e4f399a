import { CutegradError } from '../model/errors.js';
import type { Model } from '../model/model.js';
import { checkLength } from '../problem/arguments.js';
import type { Problem } from '../problem/problem.js';

/** Where to start. An earlier solution will do, also one of the same model with other parameters. */
export interface WarmStart {
  readonly x: ArrayLike<number>;
  readonly y?: ArrayLike<number>;
  readonly zLower?: ArrayLike<number>;
  readonly zUpper?: ArrayLike<number>;
}

/** One line of Ipopt's log. */
export interface Iteration {
  /** From 0, which is the start point. */
  readonly iteration: number;
  readonly f: number;
  readonly primalInfeasibility: number;
  readonly dualInfeasibility: number;
  /** The barrier parameter. */
  readonly mu: number;
  /** The share of the primal step that was taken. */
  readonly stepLength: number;
  /** Whether Ipopt is only seeking a feasible point. */
  readonly isRestoration: boolean;
}

/** The ways to steer a solve that are the same for all solvers. */
export interface Controls {
  /** Wall-clock seconds. */
  readonly timeLimit?: number;
  readonly warmStart?: WarmStart;
  /** Called by Ipopt's library after each iteration. Return false to stop. */
  readonly onIteration?: (iteration: Iteration) => unknown;
}

/** A solver's own options, by its own names. */
export type SolverOptions = Readonly<Record<string, string | number | boolean>>;

export interface Settings extends Controls {
  readonly options?: SolverOptions;
  /** Receives what a solver program prints, as it comes. */
  readonly onOutput?: (text: string) => void;
}

/** The problem's model, starting from the warm start if there is one. */
export function modelStartingAt({ model }: Problem, warmStart?: WarmStart): Model {
  if (!warmStart) return model;
  const { variables, constraints } = model;
  return {
    ...model,
    variables: { ...variables, start: Float64Array.from(warmStart.x) },
    constraints: { ...constraints, multipliers: Float64Array.from(warmStart.y ?? constraints.multipliers) },
  };
}

export function checkControls({ n, m }: Problem, { timeLimit, warmStart, onIteration }: Controls): void {
  if (timeLimit !== undefined && !(typeof timeLimit === 'number' && timeLimit >= 0)) {
    throw new CutegradError(`timeLimit must be a number of seconds, not ${String(timeLimit)}`);
  }
  if (onIteration !== undefined && typeof onIteration !== 'function') {
    throw new CutegradError(`onIteration must be a function, not ${String(onIteration)}`);
  }
  if (warmStart === undefined) return;
  if (!warmStart?.x) throw new CutegradError('warmStart must be an earlier solution, or an object such as { x }');
  for (const name of ['x', 'y', 'zLower', 'zUpper'] as const) {
    const vector = warmStart[name];
    if (vector === undefined) continue;
    checkLength(vector, `warmStart.${name}`, name === 'y' ? m : n, name === 'y' ? 'm' : 'n');
    const k = Array.prototype.findIndex.call(vector, (value) => !Number.isFinite(value));
    if (k >= 0) throw new CutegradError(`warmStart.${name}[${k}] must be a finite number, not ${String(vector[k])}`);
  }
}
