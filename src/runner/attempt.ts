import { CutegradError } from '../model/errors.js';
import { checkLength } from '../problem/arguments.js';
import { Problem } from '../problem/problem.js';
import { withCounters } from '../views/counters.js';
import { constraintViolation, optimality } from '../views/measures.js';
import type { Loaded, Measures, Returned } from './results.js';
import type { Solution, Solver } from '../solver/solver.js';

/** What a worker tells the runner as it goes, so that the time limit is applied to the solver alone. */
export type Stage = { readonly stage: 'solving'; readonly loaded: Loaded } | { readonly stage: 'measuring' };

/** Runs a solver once, and measures the point that it returns. */
export async function attempt(
  solve: Solver,
  problem: Problem,
  timeLimit: number,
  announce: (stage: Stage) => void,
): Promise<Returned> {
  // The solver never sees the judge, which also does not rely on a file's G and H cards.
  const judge = new Problem(problem.model, { limits: problem.limits });
  const zeros = new Float64Array(judge.m);
  const loaded = { n: judge.n, m: judge.m, start: measure(judge, { x: judge.x0, y: zeros }) };
  const recorded = withCounters(problem);
  // The solver gets counters of its own, which it may reset without touching the record.
  const counted = withCounters(recorded);

  announce({ stage: 'solving', loaded });
  const startTime = performance.now();
  const solution = await solve(counted, { timeLimit });
  const seconds = (performance.now() - startTime) / 1000;
  announce({ stage: 'measuring' });

  checkSolution(solution, judge);
  const message = solution.message === undefined ? undefined : String(solution.message);
  return { status: 'returned', ...loaded, seconds, counts: recorded.counts, end: measure(judge, solution), message };
}

function checkSolution(solution: Solution | undefined, { n, m }: Problem): void {
  if (solution?.x === undefined)
    throw new CutegradError('the solver must return { x }, with y and message if it likes');
  checkLength(solution.x, 'the returned x', n, 'n');
  if (solution.y !== undefined) checkLength(solution.y, 'the returned y', m, 'm');
}

function measure(problem: Problem, { x, y }: Solution): Measures {
  if (Array.prototype.some.call(x, Number.isNaN)) return { f: NaN, violation: NaN, optimality: NaN };
  return { f: problem.fx(x), violation: constraintViolation(problem, x), optimality: optimality(problem, x, y) };
}
