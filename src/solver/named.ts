import { pathToFileURL } from 'node:url';
import { CutegradError } from '../model/errors.js';
import type { Problem } from '../problem/problem.js';
import { derive } from '../views/counters.js';
import { withoutFixedVariables } from '../views/fixed-variables.js';
import { solveWithHighs, type Highs } from './adapters/highs.js';
import { solveWithLevenbergMarquardt } from './adapters/levenberg-marquardt.js';
import { solveWithNlopt, type Nlopt } from './adapters/nlopt.js';
import { requireContinuous } from './adapters/requirements.js';
import { solveWithProgram } from './ampl/ampl.js';
import { modelStartingAt, type Settings, type SolverOptions, type WarmStart } from './controls.js';
import { findPackage, findProgram, NotInstalledError, requirePackage } from './installed.js';
import { solveWithIpopt } from './ipopt/ipopt.js';
import { ipoptLibrary } from './ipopt/library.js';
import { BUILT_IN_SOLVERS, isBuiltIn, type BuiltInName } from './names.js';
import { withoutPoint, type SolverAnswer } from './solver.js';

/** A solver that has been found and loaded. */
export interface InstalledSolver {
  /** A built-in name, or the path of a program. */
  readonly name: string;
  run(problem: Problem, settings: Settings): SolverAnswer | Promise<SolverAnswer>;
  /** Options for a second run, from the first one's point, if that is not accurate enough. */
  readonly stricterOptions?: SolverOptions;
}

/** By default Ipopt's tolerance applies to a scaled problem, and it moves each bound outwards a little. */
const STRICTER_IPOPT = { tol: 1e-12, bound_relax_factor: 0, mu_init: 1e-9, max_iter: 100 };
const NLOPT_OPTIONS = ['algorithm', 'tolerance', 'maxEvaluations'];

let highs: Promise<Highs> | undefined;

const OPENERS: Record<BuiltInName, () => Promise<InstalledSolver>> = {
  async ipopt() {
    try {
      ipoptLibrary();
    } catch (error) {
      const program = process.env.CUTEGRAD_IPOPT ? undefined : findProgram('ipopt');
      if (!program) throw error;
      return programAt(program);
    }
    return {
      name: 'ipopt',
      run: (problem, { options, timeLimit, warmStart, onIteration }) =>
        solveWithIpopt(problem, { timeLimit, warmStart, onIteration, ...options }),
      stricterOptions: STRICTER_IPOPT,
    };
  },

  async highs() {
    const loaded = await (highs ??= requirePackage<() => Promise<Highs>>('highs')());
    return {
      name: 'highs',
      run: (problem, { options, timeLimit = Infinity }) =>
        solveWithHighs(loaded, problem, { ...(timeLimit < Infinity && { time_limit: timeLimit }), ...options }),
    };
  },

  async nlopt() {
    const nlopt = requirePackage<Nlopt>('nlopt-js');
    await nlopt.ready;
    return {
      name: 'nlopt',
      async run(problem, { options = {}, timeLimit, warmStart }) {
        const unknown = Object.keys(options).find((name) => !NLOPT_OPTIONS.includes(name));
        if (unknown) throw new CutegradError(`NLopt has no option ${unknown}; it has ${NLOPT_OPTIONS.join(', ')}`);
        const answer = await solveWithNlopt(nlopt, startingAt(problem, warmStart), { timeLimit, ...options });
        // NLopt also gives up at a solution, when rounding stops its progress, so the measures must decide.
        return answer.status === 'failed' ? { ...answer, status: 'optimal' } : answer;
      },
    };
  },

  async 'levenberg-marquardt'() {
    const { levenbergMarquardt } = await import(pathToFileURL(findPackage('ml-levenberg-marquardt')).href);
    return {
      name: 'levenberg-marquardt',
      run(problem, { options, timeLimit, warmStart }) {
        const reduced = withoutFixedVariables(startingAt(problem, warmStart));
        const own = { maxIterations: 200, timeout: timeLimit, ...options };
        try {
          const { x, message } = solveWithLevenbergMarquardt(levenbergMarquardt, reduced, own);
          // The package gives no reason for stopping, so the measures must decide.
          return { x: reduced.expand(x), status: 'optimal', message };
        } catch (error) {
          if (!(error instanceof Error && error.message.startsWith('The execution time'))) throw error;
          return withoutPoint(problem, 'limit', 'the time limit was reached');
        }
      },
    };
  },
};

/** A built-in solver, or else a program that speaks AMPL's protocol. Throws a NotInstalledError if it is absent. */
export async function openSolver(name: string): Promise<InstalledSolver> {
  if (isBuiltIn(name)) return OPENERS[name]();
  const program = findProgram(name);
  if (program) return programAt(program);
  throw new NotInstalledError(`${name} is neither a program that can be run nor one of ${BUILT_IN_SOLVERS.join(', ')}`);
}

function programAt(path: string): InstalledSolver {
  const isIpopt = /(^|[\\/])ipopt(\.exe)?$/i.test(path);
  return {
    name: path,
    run(problem, settings) {
      if (isIpopt) requireContinuous(problem, 'Ipopt');
      return solveWithProgram(path, problem, settings);
    },
    stricterOptions: isIpopt ? { ...STRICTER_IPOPT, bound_push: 1e-9, bound_frac: 1e-9 } : undefined,
  };
}

function startingAt(problem: Problem, warmStart?: WarmStart): Problem {
  return warmStart ? derive(problem, modelStartingAt(problem, warmStart)) : problem;
}
