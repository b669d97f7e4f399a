import type { Problem } from '../../problem/problem.js';
import { UnsupportedProblemError } from '../../model/unsupported.js';

export function requireContinuous(problem: Problem, solver: string): void {
  if (hasIntegers(problem)) throw new UnsupportedProblemError(problem, `${solver} does not take integer variables`);
}

export function hasIntegers(problem: Problem): boolean {
  return problem.xtype.some((kind) => kind !== 'real');
}

/** x0, moved into the bounds. */
export function startWithinBounds({ x0, xlower, xupper }: Problem): number[] {
  return Array.from(x0, (value, j) => Math.min(Math.max(value, xlower[j]), xupper[j]));
}
