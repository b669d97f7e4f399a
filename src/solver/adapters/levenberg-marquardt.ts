import { UnsupportedProblemError } from '../../model/unsupported.js';
import type { Problem } from '../../problem/problem.js';
import { isSystemOfEquations, leastSquaresResiduals } from '../../views/least-squares.js';
import type { Solution } from '../solver.js';
import { requireContinuous, startWithinBounds } from './requirements.js';

/** The function that 'ml-levenberg-marquardt' exports. */
export type LevenbergMarquardt = (
  data: { x: number[]; y: number[] },
  curve: (parameters: number[]) => (x: number) => number,
  options: {
    initialValues: number[];
    minValues: Float64Array;
    maxValues: Float64Array;
    jacobianFunction: (parameters: number[]) => (x: number) => number[];
  },
) => { parameterValues: number[]; iterations: number };

/** Solves a least-squares problem or a system of equations, with bounds. `options` are the package's own. */
export function solveWithLevenbergMarquardt(
  levenbergMarquardt: LevenbergMarquardt,
  problem: Problem,
  options: Readonly<Record<string, unknown>> = {},
): Solution {
  requireContinuous(problem, 'Levenberg-Marquardt');
  if (problem.m && !isSystemOfEquations(problem)) {
    throw new UnsupportedProblemError(problem, 'Levenberg-Marquardt takes no constraints other than bounds');
  }
  const residuals = leastSquaresResiduals(problem);

  // The package fits a curve to two or more points. Ours are (i, 0), and the curve's value at i is residual i.
  const indices = Array.from({ length: Math.max(residuals.m, 2) }, (_, i) => i);
  const curve = (x: number[]): ((i: number) => number) => {
    const r = residuals.cx(x);
    return (i) => r[i] ?? 0;
  };
  const jacobianFunction = (x: number[]): ((i: number) => number[]) => {
    const rows = residuals.cJx(x).J.toDense();
    return (i) => Array.from(rows[i] ?? new Float64Array(problem.n));
  };

  const { parameterValues, iterations } = levenbergMarquardt({ x: indices, y: indices.map(() => 0) }, curve, {
    ...{ errorTolerance: 1e-20, ...options },
    initialValues: startWithinBounds(problem),
    minValues: problem.xlower,
    maxValues: problem.xupper,
    jacobianFunction,
  });
  return { x: Float64Array.from(parameterValues), message: `${iterations} iterations` };
}
