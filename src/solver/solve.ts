import { CutegradError } from '../model/errors.js';
import type { Problem } from '../problem/problem.js';
import { chooseSolver } from './choose.js';
import { checkControls, type Settings } from './controls.js';
import type { InstalledSolver } from './named.js';
import { SolveResult, withUserSign } from './result.js';
import { withoutPoint } from './solver.js';
import { verdictOn, type Tolerances, type Verdict } from './verdict.js';

export interface SolveOptions extends Settings, Partial<Tolerances> {
  /** 'ipopt', 'highs', 'nlopt', 'levenberg-marquardt', or the name or path of a program that reads .nl files. */
  readonly solver?: string;
}

const OPTION_NAMES: readonly (keyof SolveOptions)[] = [
  'solver',
  'options',
  'timeLimit',
  'warmStart',
  'onIteration',
  'onOutput',
  'feasibilityTolerance',
  'optimalityTolerance',
];

/** Solves with the solver named, or with an installed one that suits the problem, and tests its answer. */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<SolveResult> {
  checkArguments(problem, options);
  const { feasibilityTolerance = 1e-6, optimalityTolerance = 1e-4, onIteration } = options;
  const solver = await chooseSolver(problem, options.solver);
  const settings: Settings = {
    ...options,
    onIteration: onIteration && ((line) => onIteration({ ...line, f: withUserSign(problem, line.f) })),
  };
  const startTime = performance.now();
  const verdict = await runAndJudge(solver, problem, settings, { feasibilityTolerance, optimalityTolerance });
  return new SolveResult(problem, solver.name, verdict, (performance.now() - startTime) / 1000);
}

async function runAndJudge(
  solver: InstalledSolver,
  problem: Problem,
  settings: Settings,
  tolerances: Tolerances,
): Promise<Verdict> {
  const crossed = crossedBounds(problem);
  if (crossed) return verdictOn(problem, withoutPoint(problem, 'infeasible', crossed), tolerances);

  const { options = {}, timeLimit = Infinity } = settings;
  const startTime = performance.now();
  const answer = await solver.run(problem, settings);
  const first = verdictOn(problem, answer, tolerances);

  const { stricterOptions } = solver;
  const isInaccurate = answer.status === 'optimal' && first.status === 'failed' && first.y?.every(Number.isFinite);
  // The user's own choice of accuracy or effort stands.
  if (!isInaccurate || !stricterOptions || Object.keys(stricterOptions).some((name) => name in options)) return first;
  const refined = await solver.run(problem, {
    ...settings,
    options: { ...options, ...stricterOptions },
    timeLimit: Math.max(timeLimit - (performance.now() - startTime) / 1000, 0),
    warmStart: first,
  });
  // The first run's claim covers this point too, even if the stricter tolerance was out of reach.
  const iterations = first.iterations === undefined ? undefined : first.iterations + (refined.iterations ?? 0);
  const second = verdictOn(problem, { ...refined, status: 'optimal', message: answer.message, iterations }, tolerances);
  return second.status === 'optimal' ? second : first;
}

/** Solvers take these for a fault in the call, and not for an infeasible problem. */
function crossedBounds(problem: Problem): string | undefined {
  const { xlower, xupper, clower, cupper } = problem;
  const j = xlower.findIndex((lower, j) => lower > xupper[j]);
  const i = clower.findIndex((lower, i) => lower > cupper[i]);
  if (j < 0 && i < 0) return undefined;
  return `the lower bound of ${j >= 0 ? problem.xnames[j] : problem.cnames[i]} exceeds its upper bound`;
}

function checkArguments(problem: Problem, options: SolveOptions): void {
  if (!problem?.nlp) {
    const advice = 'build' in Object(problem) ? 'call .build() on the model' : 'build a model, or call loadSif';
    throw new CutegradError(`solve takes a problem: ${advice}`);
  }
  if (typeof options !== 'object' || options === null) {
    throw new CutegradError(`solve takes its options as an object, such as { solver: 'ipopt' }`);
  }
  const unknown = Object.keys(options).find((key) => !OPTION_NAMES.some((name) => name === key));
  if (unknown !== undefined) {
    const advice = `choose from ${OPTION_NAMES.join(', ')}. The solver's own go in { options: { ${unknown}: … } }`;
    throw new CutegradError(`solve has no option ${unknown}; ${advice}`);
  }
  for (const name of ['feasibilityTolerance', 'optimalityTolerance'] as const) {
    const value = options[name];
    if (value !== undefined && !(value > 0)) throw new CutegradError(`${name} must be above 0, not ${value}`);
  }
  if (options.solver !== undefined && typeof options.solver !== 'string') {
    throw new CutegradError("solver must be a name or a program's path");
  }
  checkControls(problem, options);
}
