import { VARIABLE_KINDS, type Model } from '../model/model.js';
import { checkLength } from '../problem/arguments.js';
import type { Problem } from '../problem/problem.js';
import { estimateMultipliers, type Box } from './multipliers.js';

const REAL = VARIABLE_KINDS.indexOf('real');

/** The most by which x breaks a bound, a constraint or integrality. NaN if x or c(x) holds one. */
export function constraintViolation(problem: Problem, x: ArrayLike<number>): number {
  const { variables, constraints } = problem.model;
  checkLength(x, 'x', problem.n, 'n');
  let worst = Math.max(distanceOutside(x, variables), problem.m && distanceOutside(problem.cx(x), constraints));
  variables.kind.forEach((kind, j) => {
    if (kind !== REAL) worst = Math.max(worst, Math.abs(x[j] - Math.round(x[j])));
  });
  return worst;
}

/**
 * max(‖x − P(x − ∇L)‖∞, ‖c − P(c + y)‖∞), where P projects on the bounds of x or of c. It is zero exactly at a KKT
 * point, and is ‖∇f‖∞ for an unconstrained problem. Without y, least-squares multipliers are used.
 */
export function optimality(problem: Problem, x: ArrayLike<number>, y?: ArrayLike<number>): number {
  checkLength(x, 'x', problem.n, 'n');
  const box = continuousBox(problem.model, x);
  if (!problem.m) return projectedStep(x, problem.fgx(x).g, box);

  const multipliers = y ?? estimateMultipliers(problem, x, box);
  const stationarity = projectedStep(x, problem.Lgxy(x, multipliers).g, box);
  const slopes = Float64Array.from(multipliers, (multiplier) => -multiplier);
  return Math.max(stationarity, projectedStep(problem.cx(x), slopes, problem.model.constraints));
}

/** The bounds, with integer variables held where they are: no derivative says whether they should move. */
function continuousBox({ variables }: Model, x: ArrayLike<number>): Box {
  const hold = (bound: number, j: number): number => (variables.kind[j] === REAL ? bound : x[j]);
  return { lower: variables.lower.map(hold), upper: variables.upper.map(hold) };
}

function distanceOutside(values: ArrayLike<number>, { lower, upper }: Box): number {
  return lower.reduce((worst, _, i) => Math.max(worst, lower[i] - values[i], values[i] - upper[i]), 0);
}

/** ‖z − P(z − slope)‖∞, arranged so that a large z cannot swallow a small slope. */
function projectedStep(z: ArrayLike<number>, slopes: Float64Array, { lower, upper }: Box): number {
  return slopes.reduce((worst, slope, i) => {
    const step = Math.min(Math.max(slope, z[i] - upper[i]), z[i] - lower[i]);
    return Math.max(worst, Math.abs(step));
  }, 0);
}
