/**
 * The tools for solvers and the reports, over the collection. `optimality` needs Ipopt's library.
 *
 *     npx tsx bench/tools.ts fixed|residuals|optimality|reports [FOLDER] [NAME…]
 */
import { leastSquaresResiduals, loadSif, optimality, problemReport, withoutFixedVariables } from 'cutegrad';
import { UnsupportedProblemError, type Problem } from 'cutegrad';
import { solveWithIpopt } from 'cutegrad/solvers';
import { isSystemOfEquations } from '../src/views/least-squares.js';
import { filesFromArguments } from './check/files.js';
import { secondsOf } from './timing.js';
import { errorOf, inputsFor } from './workload.js';

/** The most variables and constraints of a problem that is solved. */
const MAX_SIZE = 600;
/** Below this, relative to the gradient, a measure of optimality counts as 0. */
const STATIONARY = 1e-7;

/** What is measured of one problem, if the tool applies to it. */
type Measure = (problem: Problem) => Record<string, number> | undefined;

const fixed: Measure = (problem) => {
  const reduced = withoutFixedVariables(problem);
  if (reduced.n === problem.n) return undefined;
  const {
    x: [x],
    y,
    v,
  } = inputsFor(reduced);
  const [full, direction] = [reduced.expand(x), new Float64Array(problem.n)];
  if (Number.isNaN(problem.fx(full))) return undefined;
  reduced.free.forEach((j, k) => (direction[j] = v[k]));
  const error = Math.max(
    errorOf([reduced.Lxy(x, y)], [problem.Lxy(full, y)]),
    errorOf(reduced.cx(x), problem.cx(full)),
    errorOf(reduced.Lgxy(x, y).g, reduced.restrict(problem.Lgxy(full, y).g)),
    errorOf(reduced.LHxyv(x, y, v), reduced.restrict(problem.LHxyv(full, y, direction))),
  );
  return { error };
};

const residuals: Measure = (problem) => {
  const view = leastSquaresResiduals(problem);
  const [x] = inputsFor(problem).x;
  const r = view.cx(x);
  if (isSystemOfEquations(problem))
    return {
      error: errorOf(
        r,
        problem.cx(x).map((c, i) => c - problem.clower[i]),
      ),
    };
  const { f, g } = problem.fgx(x);
  const squares = r.reduce((sum, residual) => sum + residual ** 2, view.offset);
  return {
    error: Math.max(
      errorOf([squares], [f]),
      errorOf(
        view.cJtxv(x, r).map((half) => 2 * half),
        g,
      ),
    ),
  };
};

const estimatedMultipliers: Measure = (problem) => {
  if (!problem.m || problem.n + problem.m > MAX_SIZE) return undefined;
  const { status, x, y } = solveWithIpopt(problem, { max_iter: 300, max_cpu_time: 5 });
  if (status !== 'optimal') return undefined;
  const floor = STATIONARY * Math.max(1, ...problem.fgx(x).g.map(Math.abs));
  return {
    "measure over that with Ipopt's multipliers": optimality(problem, x) / Math.max(floor, optimality(problem, x, y)),
  };
};

const reports: Measure = (problem) => {
  let page = '';
  const seconds = secondsOf(() => (page = problemReport(problem)));
  return { seconds, kB: Buffer.byteLength(page) / 1000 };
};

const MEASURES: Readonly<Record<string, Measure>> = { fixed, residuals, optimality: estimatedMultipliers, reports };
const [tool, ...selection] = process.argv.slice(2);
if (!MEASURES[tool]) throw new Error(`Usage: tsx bench/tools.ts ${Object.keys(MEASURES).join('|')} [FOLDER] [NAME…]`);

const rows = filesFromArguments(selection).flatMap(({ name, path }) => {
  try {
    const figures = MEASURES[tool](loadSif(path));
    return figures ? [{ name, figures }] : [];
  } catch (error) {
    if (error instanceof UnsupportedProblemError) return [];
    throw error;
  }
});
for (const key of Object.keys(rows[0]?.figures ?? {})) {
  const sorted = rows.toSorted((a, b) => b.figures[key] - a.figures[key]);
  const shown = ({ name, figures }: (typeof rows)[number]): string => `${figures[key].toPrecision(2)} (${name})`;
  console.log(`${key}, on ${rows.length} problems: median ${shown(sorted[rows.length >> 1])}`);
  console.log(`  largest: ${sorted.slice(0, 8).map(shown).join(', ')}`);
}
