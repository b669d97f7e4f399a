import type { Problem } from '../problem/problem.js';
import { constraintViolation, leastSquaresMultipliers, optimality, relativeOptimality } from '../views/measures.js';
import { hasIntegers } from './adapters/requirements.js';
import type { SolverAnswer, SolveStatus } from './solver.js';

/** A point this large shows that a problem is unbounded only if f has fallen this much. */
const [FAR_AWAY, DEEP_FALL] = [1e10, 1e6];

export interface Tolerances {
  /** The largest violation of an optimal point. The default is 1e-6. */
  readonly feasibilityTolerance: number;
  /** The largest optimality measure of an optimal point, relative to the terms of ∇L. The default is 1e-4. */
  readonly optimalityTolerance: number;
}

/** A solver's answer, and what we measure at its point. */
export interface Verdict extends SolverAnswer {
  /** 'optimal' only if the solver says so and our measures agree. */
  readonly status: SolveStatus;
  readonly message: string;
  readonly x: Float64Array;
  /** Multipliers for L = f + yᵀc, with the f that is minimised. Absent without a point, or with integer variables. */
  readonly y?: Float64Array;
  readonly violation: number;
  readonly optimality: number;
}

/** Keeps the solver's status if the measures at its point bear it out, and otherwise makes it 'failed'. */
export function verdictOn(problem: Problem, answer: SolverAnswer, tolerances: Tolerances): Verdict {
  const x = Float64Array.from(answer.x);
  const message = answer.message || answer.status;
  if (!x.every(Number.isFinite)) {
    const unmeasured = { ...answer, x, y: undefined, message, violation: NaN, optimality: NaN };
    return answer.status === 'optimal' ? overrule(unmeasured, 'it gave no finite point') : unmeasured;
  }

  // With integer variables a solver's multipliers belong to some relaxation, if to anything.
  const isContinuous = !hasIntegers(problem);
  const y = isContinuous ? multipliersAt(problem, x, answer.y) : undefined;
  const measures = { violation: constraintViolation(problem, x), optimality: optimality(problem, x, y) };
  const verdict = { ...answer, x, y, message, ...measures };
  const objection = objectionTo(problem, verdict, tolerances);
  return objection ? overrule(verdict, objection) : verdict;
}

function multipliersAt(problem: Problem, x: Float64Array, given?: ArrayLike<number>): Float64Array {
  return given ? Float64Array.from(given) : leastSquaresMultipliers(problem, x);
}

function objectionTo(problem: Problem, verdict: Verdict, tolerances: Tolerances): string | undefined {
  const { status, x, y, violation } = verdict;
  const { feasibilityTolerance, optimalityTolerance } = tolerances;
  const isFeasible = violation <= feasibilityTolerance;

  if (status === 'infeasible' && isFeasible) return 'its point is feasible';
  if (status === 'unbounded') {
    // Far out along a ray, rounding alone breaks the constraints.
    const size = x.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1);
    if (!(violation <= feasibilityTolerance * size)) return 'its point is not feasible';
    // Iterates can also run away where the objective is flat.
    const hasFallen = problem.fx(x) < (Math.min(problem.fx(problem.x0), 0) || 0) - DEEP_FALL;
    return size < FAR_AWAY || hasFallen ? undefined : 'the objective has not fallen as x has grown';
  }
  if (status !== 'optimal') return undefined;

  const j = problem.xtype.findIndex(
    (kind, j) => kind !== 'real' && Math.abs(x[j] - Math.round(x[j])) > feasibilityTolerance,
  );
  if (j >= 0) return `the integer variable ${problem.xnames[j]} is ${x[j]}`;
  if (!isFeasible) return `the violation is ${violation.toExponential(1)}`;
  if (!Number.isFinite(problem.fx(x))) return `the objective is ${problem.fx(x)}`;
  // No derivative can show that an integer point is the best one.
  if (!y || verdict.optimality <= optimalityTolerance) return undefined;
  if (relativeOptimality(problem, x, y) <= optimalityTolerance) return undefined;
  return `the optimality measure is ${verdict.optimality.toExponential(1)}`;
}

function overrule(verdict: Verdict, objection: string): Verdict {
  return { ...verdict, status: 'failed', message: `the solver says "${verdict.message}", but ${objection}` };
}
