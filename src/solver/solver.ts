import type { Problem } from '../problem/problem.js';

/** How a solve ended. 'limit' is a limit on time, iterations or evaluations, or a callback's request to stop. */
export type SolveStatus = 'optimal' | 'infeasible' | 'unbounded' | 'limit' | 'failed';

export interface Solution {
  /** NaN throughout if the solver has no point to offer. */
  readonly x: ArrayLike<number>;
  /** Multipliers for L = f + yᵀc. Without them, optimality is measured with estimated ones. */
  readonly y?: ArrayLike<number>;
  /** The solver's own account of why it stopped. It is recorded, and never relied on. */
  readonly message?: string;
}

/** What our adapters return. */
export interface SolverAnswer extends Solution {
  /** What the solver claims. `solve` tests the claim; an adapter does not. */
  readonly status: SolveStatus;
  readonly iterations?: number;
  /** The multipliers of the lower and upper bounds on x. They are not negative, and ∇f + Jᵀy = zLower − zUpper. */
  readonly zLower?: Float64Array;
  readonly zUpper?: Float64Array;
}

export function withoutPoint({ n }: Problem, status: SolveStatus, message?: string): SolverAnswer {
  return { x: new Float64Array(n).fill(NaN), status, message };
}

/** The default export of a module for `cutegrad run`. `timeLimit` is in seconds. */
export type Solver = (problem: Problem, context: { readonly timeLimit: number }) => Solution | Promise<Solution>;
