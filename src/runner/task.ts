import type { LoadOptions } from '../collection/load.js';
import type { SolverOptions } from '../solver/controls.js';
import type { Stage } from './attempt.js';
import type { Returned } from './results.js';

// What the runner and a worker process tell each other.

/** The path of a user's module, or the name of a built-in solver or of a program. */
export type SolverSource = { readonly module: string } | { readonly name: string; readonly options?: SolverOptions };

export interface Task {
  readonly solver: SolverSource;
  /** A SIF file or a module. Without one, the worker only loads the solver. */
  readonly file?: string;
  readonly options: LoadOptions;
  readonly timeLimit: number;
}

export type Message =
  | Stage
  | { readonly stage: 'imported' }
  | { readonly stage: 'returned'; readonly outcome: Returned }
  | { readonly stage: 'threw' | 'refused'; readonly message: string };
