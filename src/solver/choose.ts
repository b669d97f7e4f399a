import { degreeOfGroups } from '../model/degree.js';
import type { Problem } from '../problem/problem.js';
import { isSystemOfEquations } from '../views/least-squares.js';
import { hasIntegers } from './adapters/requirements.js';
import { NotInstalledError } from './installed.js';
import { openSolver, type InstalledSolver } from './named.js';
import { isBuiltIn } from './names.js';

/** Programs that respect integer variables in a nonlinear problem. */
const INTEGER_PROGRAMS = ['bonmin', 'scip', 'couenne'];
/** Beyond this many variables and constraints, the dense matrices of SLSQP outgrow the memory of nlopt-js. */
const NLOPT_MAX_SIZE = 250;
/** Of the Jacobian, which Levenberg-Marquardt stores in full. */
const MAX_DENSE_ENTRIES = 1e6;

/** The solver of that name, or else the first installed one that suits the problem. */
export async function chooseSolver(problem: Problem, name?: string): Promise<InstalledSolver> {
  if (name !== undefined) return openSolver(name);
  const advice: string[] = [];
  for (const candidate of suitableSolvers(problem)) {
    try {
      return await openSolver(candidate);
    } catch (error) {
      // Whoever names a library wants it, and should hear that it does not load.
      if (!(error instanceof NotInstalledError) || (candidate === 'ipopt' && process.env.CUTEGRAD_IPOPT)) throw error;
      advice.push(`${candidate}: ${isBuiltIn(candidate) ? error.message : 'there is no such program on the PATH'}`);
    }
  }
  const kind = hasIntegers(problem) ? ', which has integer variables' : '';
  throw new NotInstalledError(
    [`no installed solver suits ${problem.name}${kind}. Any of these would:`, ...advice].join('\n'),
  );
}

/** Best first. */
function suitableSolvers(problem: Problem): string[] {
  const { model, n, m } = problem;
  const hasQuadratic = model.objective.quadratic.values.some(Boolean);
  const objectiveDegree = Math.max(degreeOfGroups(model, model.objective.groups), hasQuadratic ? 2 : 0);
  const hasLinearConstraints = degreeOfGroups(model, model.constraints.groups) <= 1;
  const isLinear = hasLinearConstraints && objectiveDegree <= 1;

  if (hasIntegers(problem)) return isLinear ? ['highs', ...INTEGER_PROGRAMS] : INTEGER_PROGRAMS;
  const lastResort = n + m <= NLOPT_MAX_SIZE ? ['nlopt'] : [];
  if (isLinear) return ['highs', 'ipopt', ...lastResort];
  if (isOverdetermined(problem) && n * m <= MAX_DENSE_ENTRIES) return ['levenberg-marquardt', 'ipopt'];
  // HiGHS needs a convex objective, which we do not test for.
  return ['ipopt', ...(hasLinearConstraints && objectiveDegree === 2 ? ['highs'] : []), ...lastResort];
}

/** Ipopt and SLSQP refuse more equations than free variables. */
function isOverdetermined(problem: Problem): boolean {
  const { m, xlower, xupper } = problem;
  return m > xlower.filter((lower, j) => lower < xupper[j]).length && isSystemOfEquations(problem);
}
