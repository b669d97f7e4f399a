import { counted } from '../../model/counted.js';
import { CutegradError } from '../../model/errors.js';
import { UnsupportedProblemError } from '../../model/unsupported.js';
import type { Problem } from '../../problem/problem.js';
import type { SolverAnswer } from '../solver.js';
import { requireContinuous, startWithinBounds } from './requirements.js';

type VectorFunction = (x: Float64Array, jacobian: Float64Array | null, values: Float64Array) => void;

interface Optimizer {
  setMinObjective(objective: (x: Float64Array, gradient: Float64Array | null) => number, tolerance: number): void;
  setLowerBounds(bounds: number[]): void;
  setUpperBounds(bounds: number[]): void;
  addEqualityMConstraint(constraints: VectorFunction, tolerances: number[]): void;
  addInequalityMConstraint(constraints: VectorFunction, tolerances: number[]): void;
  setMaxeval(count: number): void;
  setMaxtime?(seconds: number): void;
  optimize(x0: number[]): { x: number[] };
}

/** What we use of the default export of 'nlopt-js', which has no types of its own. */
export interface Nlopt {
  readonly ready: Promise<unknown>;
  readonly Algorithm: Readonly<Record<string, unknown>>;
  readonly Optimize: new (algorithm: unknown, n: number) => Optimizer;
  readonly HEAPF64: Float64Array;
  readonly GC: { flush(): void };
}

export interface NloptOptions {
  /** A name in `nlopt.Algorithm`. The default is 'LD_SLSQP'. */
  readonly algorithm?: string;
  /** NLopt's stopping tolerance, and that of each constraint. */
  readonly tolerance?: number;
  readonly maxEvaluations?: number;
  /** Wall-clock seconds. */
  readonly timeLimit?: number;
}

/** sign·(c[row] − bound), which NLopt keeps at or below zero. */
interface Side {
  readonly row: number;
  readonly sign: number;
  readonly bound: number;
}

/** Minimises with one of NLopt's algorithms. They work with dense Jacobians. */
export async function solveWithNlopt(
  nlopt: Nlopt,
  problem: Problem,
  options: NloptOptions = {},
): Promise<SolverAnswer> {
  const { algorithm = 'LD_SLSQP', tolerance = 1e-10, maxEvaluations = 10_000, timeLimit = Infinity } = options;
  removeNloptHandlers();
  requireContinuous(problem, 'NLopt');
  await nlopt.ready;
  const algorithms = Object.keys(nlopt.Algorithm).filter((name) => name !== 'values');
  if (!algorithms.includes(algorithm)) {
    throw new CutegradError(`NLopt has no algorithm ${algorithm}; it has ${algorithms.join(', ')}`);
  }

  const { nlp } = problem;
  const optimizer = new nlopt.Optimize(nlopt.Algorithm[algorithm], problem.n);
  const deadline = performance.now() + 1000 * timeLimit;
  let last: Float64Array | undefined;
  let evaluations = 0;
  try {
    optimizer.setMinObjective((x, gradient) => {
      evaluations++;
      (last ??= new Float64Array(problem.n)).set(x);
      return gradient ? nlp.objGrad(x, gradient) : nlp.obj(x);
    }, tolerance);
    optimizer.setLowerBounds(Array.from(problem.xlower));
    optimizer.setUpperBounds(Array.from(problem.xupper));
    optimizer.setMaxeval(maxEvaluations);
    // To NLopt, 0 means no limit.
    if (timeLimit < Infinity) optimizer.setMaxtime?.(Math.max(timeLimit, 1e-9));
    addConstraints(optimizer, problem, tolerance);
    const x = Float64Array.from(optimizer.optimize(startWithinBounds(problem)).x);
    // nlopt-js does not pass on NLopt's reason for stopping.
    if (performance.now() >= deadline) return { x, status: 'limit', message: 'the time limit was reached' };
    if (maxEvaluations > 0 && evaluations >= maxEvaluations) {
      return { x, status: 'limit', message: `NLopt used all of its ${counted(maxEvaluations, 'evaluation')}` };
    }
    return { x, status: 'optimal' };
  } catch (error) {
    if (!nlopt.HEAPF64.length) {
      throw new UnsupportedProblemError(
        problem,
        'nlopt-js has outgrown its memory, and cannot run again in this thread',
      );
    }
    // NLopt's C++ exceptions arrive as strings that say nothing. It also throws when rounding stops its progress.
    if (typeof error !== 'string') throw error;
    if (!last) throw new UnsupportedProblemError(problem, `NLopt's ${algorithm} refuses its constraints or bounds`);
    return { x: last, status: 'failed', message: 'NLopt gave up; this is the last point that it tried' };
  } finally {
    nlopt.GC.flush();
  }
}

/**
 * Importing nlopt-js adds two handlers to the process, which turn any later uncaught error into an abort of its own.
 * It keeps no reference to them, so they are known by their source.
 */
function removeNloptHandlers(): void {
  const sources = {
    uncaughtException: /^function\(\w+\)\{if\(!\(\w+ instanceof \w+\)\)throw \w+\}$/,
    unhandledRejection: /^function \w+\(\w+\)\{throw \w+\.onAbort&&.*"abort\("/,
  };
  // A browser has no process.
  const events: NodeJS.EventEmitter | undefined = globalThis.process;
  for (const [event, source] of Object.entries(sources)) {
    for (const listener of events?.listeners?.(event) ?? []) {
      if (source.test(String(listener))) events.off(event, listener as () => void);
    }
  }
}

function addConstraints(optimizer: Optimizer, problem: Problem, tolerance: number): void {
  const equalities: Side[] = [];
  const inequalities: Side[] = [];
  problem.clower.forEach((lower, row) => {
    const upper = problem.cupper[row];
    if (lower === upper) equalities.push({ row, sign: 1, bound: upper });
    if (lower !== upper && upper < Infinity) inequalities.push({ row, sign: 1, bound: upper });
    if (lower !== upper && lower > -Infinity) inequalities.push({ row, sign: -1, bound: lower });
  });

  const evaluate = sideEvaluator(problem);
  const tolerances = (sides: Side[]): number[] => sides.map(() => tolerance);
  if (equalities.length) optimizer.addEqualityMConstraint(evaluate(equalities), tolerances(equalities));
  if (inequalities.length) optimizer.addInequalityMConstraint(evaluate(inequalities), tolerances(inequalities));
}

/** NLopt asks for the equalities and the inequalities in turn, and one evaluation serves both. */
function sideEvaluator(problem: Problem): (sides: readonly Side[]) => VectorFunction {
  const { nlp, n, m } = problem;
  const { rows, cols } = nlp.jacStructure();
  const entriesOfRow = Array.from({ length: m }, (): number[] => []);
  rows.forEach((row, k) => entriesOfRow[row].push(k));
  const [c, entries, at] = [new Float64Array(m), new Float64Array(nlp.nnzj), new Float64Array(n).fill(NaN)];
  let hasJacobian = false;

  return (sides) => (x, jacobian, values) => {
    if (x.some((value, j) => value !== at[j]) || (jacobian && !hasJacobian)) {
      if (jacobian) nlp.consJac(x, c, entries);
      else nlp.cons(x, c);
      at.set(x);
      hasJacobian = Boolean(jacobian);
    }
    jacobian?.fill(0);
    sides.forEach(({ row, sign, bound }, i) => {
      values[i] = sign * (c[row] - bound);
      if (jacobian) for (const k of entriesOfRow[row]) jacobian[i * n + cols[k]] = sign * entries[k];
    });
  };
}
