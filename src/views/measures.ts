import { boundsWithBinaries } from '../model/binary-bounds.js';
import { VARIABLE_KINDS, type Model } from '../model/model.js';
import { checkLength } from '../problem/arguments.js';
import type { Problem } from '../problem/problem.js';
import { estimateMultipliers, type Box } from './multipliers.js';

const REAL = VARIABLE_KINDS.indexOf('real');
/** A change of x that is as good as none. It is capped, or any slope could be excused where iterates have run away. */
const negligibleChange = (value: number): number => Math.min(1e-13 * Math.abs(value), 1e-8);

/** The most by which x breaks a bound, a constraint or integrality. NaN if x or c(x) holds one. */
export function constraintViolation(problem: Problem, x: ArrayLike<number>): number {
  const { variables, constraints } = problem.model;
  checkLength(x, 'x', problem.n, 'n');
  let worst = Math.max(
    distanceOutside(x, boundsWithBinaries(variables)),
    problem.m && distanceOutside(problem.cx(x), constraints),
  );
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

  const multipliers = y ?? leastSquaresMultipliers(problem, x);
  const stationarity = projectedStep(x, problem.Lgxy(x, multipliers).g, box);
  const slopes = Float64Array.from(multipliers, (multiplier) => -multiplier);
  return Math.max(stationarity, projectedStep(problem.cx(x), slopes, problem.model.constraints));
}

/**
 * The optimality measure without the units of f. Each entry of ∇L is taken relative to the terms that cancel in it, if
 * those exceed 1, and as 0 if rounding x could explain it.
 */
export function relativeOptimality(problem: Problem, x: Float64Array, y: Float64Array): number {
  const sizes = problem.fgx(x).g.map(Math.abs);
  // Huge multipliers, as at a degenerate point, must not excuse a large remainder.
  const largestSize = sizes.reduce((largest, size) => (size < Infinity ? Math.max(largest, size) : largest), 1);
  const { c, J } = problem.cJx(x);
  J.values.forEach((value, k) => (sizes[J.cols[k]] += Math.abs(value * y[J.rows[k]])));

  const slopesAt = (point: Float64Array): Float64Array => problem.Lgxy(point, y).g;
  // Two patterns of signs, since the changes that one of them makes may cancel.
  const nearby = [1, -1].map((sign) => slopesAt(x.map((value, j) => value + sign ** j * negligibleChange(value))));
  const slopes = slopesAt(x).map((slope, j) => {
    const isNoise = nearby.some((other) => Math.abs(slope) <= Math.abs(other[j] - slope) && isFinite(other[j]));
    return isNoise ? 0 : slope / (sizes[j] > 1 ? Math.min(sizes[j], largestSize) : 1);
  });
  const stationarity = projectedStep(x, slopes, continuousBox(problem.model, x));
  return Math.max(
    stationarity,
    projectedStep(
      c,
      y.map((value) => -value),
      problem.model.constraints,
    ),
  );
}

/** The multipliers that `optimality` uses when it is given none. */
export function leastSquaresMultipliers(problem: Problem, x: ArrayLike<number>): Float64Array {
  return problem.m ? estimateMultipliers(problem, x, continuousBox(problem.model, x)) : new Float64Array(0);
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
