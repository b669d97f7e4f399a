import { CutegradError } from './errors.js';

/** The problem is sound, but not of a kind that this solver or tool takes. */
export class UnsupportedProblemError extends CutegradError {
  override name = 'UnsupportedProblemError';

  constructor(problem: { readonly name: string }, reason: string) {
    super(`${problem.name}: ${reason}`);
  }
}
