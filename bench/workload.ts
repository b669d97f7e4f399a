import type { Nlp, Problem } from 'cutegrad';
import type { Comparison } from './table.js';
import { secondsPerCall } from './timing.js';

export const EVALUATIONS = ['gradient and Jacobian', 'Hessian product', 'sparse Hessian'] as const;

/** Two points near the start, used in turn so that nothing can be cached, multipliers and a direction. */
export interface Inputs {
  readonly x: readonly [Float64Array, Float64Array];
  readonly y: Float64Array;
  readonly v: Float64Array;
}

export function inputsFor({ x0, n, m }: Problem): Inputs {
  const wave = (length: number, phase: number): Float64Array =>
    Float64Array.from({ length }, (_, i) => Math.sin(1.7 * i + phase));
  const near = (phase: number): Float64Array => wave(n, phase).map((w, i) => x0[i] + 0.01 * w * (Math.abs(x0[i]) || 1));
  return { x: [near(1), near(2)], y: wave(m, 3), v: wave(n, 4) };
}

/** Our time for each of EVALUATIONS, through `nlp`. */
export function timeEvaluations(problem: Problem, withHessian = true): number[] {
  const { n, m, nlp } = problem;
  const { x, y, v } = inputsFor(problem);
  const [g, c, jacobian, hessian] = [n, m, nlp.nnzj, withHessian ? nlp.nnzh : 0].map(
    (length) => new Float64Array(length),
  );
  const firstOrder = (at: Float64Array, { objGrad, consJac }: Nlp): void => {
    objGrad(at, g);
    if (m) consJac(at, c, jacobian);
  };
  return [
    secondsPerCall((turn) => firstOrder(x[turn], nlp)),
    secondsPerCall((turn) => nlp.hprod(x[turn], y, 1, v, g)),
    ...(withHessian ? [secondsPerCall((turn) => nlp.hess(x[turn], y, 1, hessian))] : []),
  ];
}

export function versus(problem: Problem, theirs: number[], ours = timeEvaluations(problem)): Comparison {
  return { problem: problem.name, n: problem.n, m: problem.m, ours, theirs };
}

/** All that EVALUATIONS compute at the first point, with each matrix reduced to its product with v. */
export function resultsOf(problem: Problem, withHessian = true): Record<string, ArrayLike<number>> {
  const { x, y, v } = inputsFor(problem);
  const { f, g } = problem.fgx(x[0]);
  const { c, J } = problem.cJx(x[0]);
  return {
    objective: [f],
    gradient: g,
    constraints: c,
    Jacobian: J.multiply(v),
    'Hessian product': problem.LHxyv(x[0], y, v),
    ...(withHessian && { Hessian: problem.LgHxy(x[0], y).H.multiply(v) }),
  };
}

/** max|a − b| / max(1, max|b|). It is infinite if either has a NaN. */
export function errorOf(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  let [gap, scale] = [0, 1];
  for (let k = 0; k < expected.length; k++) {
    gap = Math.max(gap, Math.abs(actual[k] - expected[k]));
    scale = Math.max(scale, Math.abs(expected[k]));
  }
  return Number.isNaN(gap / scale) ? Infinity : gap / scale;
}
