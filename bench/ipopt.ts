/**
 * One Ipopt, three sources of derivatives: our AD, the file's own G and H cards, and AMPL's library on the .nl file.
 * It needs Ipopt's library, and the `ipopt` program of the same build on the PATH.
 *
 *     npx tsx bench/ipopt.ts 'HS*' WATSON
 */
import { listProblems, loadSif, UnsupportedProblemError, type Problem } from 'cutegrad';
import { solveWithIpopt } from 'cutegrad/solvers';
import { solveWithProgram } from '../src/solver/ampl/ampl.js';
import type { SolverAnswer } from '../src/solver/solver.js';

const OPTIONS = { max_iter: 300 };
const MAX_SIZE = 50;
/** The relative difference in f at which two optima are the same. */
const SAME_OPTIMUM = 1e-6;

interface Ending {
  readonly status: string;
  readonly f: number;
  readonly iterations?: number;
}

function endingOf(problem: Problem, { status, x, iterations }: SolverAnswer): Ending {
  return { status, f: problem.fx(x), iterations };
}

async function throughNl(problem: Problem): Promise<Ending | undefined> {
  let log = '';
  try {
    const answer = await solveWithProgram('ipopt', problem, { options: OPTIONS, onOutput: (text) => (log += text) });
    return { ...endingOf(problem, answer), iterations: Number(/^Number of Iterations\.*: (\d+)/m.exec(log)?.[1] ?? 0) };
  } catch (error) {
    if (error instanceof UnsupportedProblemError) return undefined;
    throw error;
  }
}

function compare(ours: Ending, other?: Ending): string {
  if (!other) return 'cannot be written';
  const solved = [ours, other].filter(({ status }) => status === 'optimal').length;
  if (solved < 2) return solved ? 'solved one way only' : 'solved neither way';
  if (Math.abs(ours.f - other.f) > SAME_OPTIMUM * Math.max(1, Math.abs(ours.f))) return 'another optimum';
  return ours.iterations === other.iterations ? 'same optimum and iterations' : 'same optimum, other iterations';
}

const show = (ending?: Ending): string =>
  (ending ? `${ending.status} ${ending.f.toPrecision(9)} (${ending.iterations})` : '-').padEnd(36);

const { problems } = listProblems({ from: process.argv.slice(2), maxN: MAX_SIZE, maxM: MAX_SIZE, integer: false });
const totals: Record<string, Record<string, number>> = {};
console.log(`${'problem'.padEnd(12)}${['AD', '.nl', 'cards'].map((title) => title.padEnd(36)).join('')}`);
for (const { name, file } of problems) {
  const problem = loadSif(file);
  const ours = endingOf(problem, solveWithIpopt(problem, OPTIONS));
  const others = {
    '.nl': await throughNl(problem),
    cards: endingOf(problem, solveWithIpopt(loadSif(file, { derivatives: 'sif' }), OPTIONS)),
  };
  const outcomes = Object.entries(others).map(([way, ending]) => {
    const outcome = compare(ours, ending);
    const total = (totals[outcome] ??= { '.nl': 0, cards: 0 });
    total[way]++;
    return outcome;
  });
  if (outcomes.some((outcome) => outcome !== 'same optimum and iterations' && outcome !== 'solved neither way')) {
    console.log(`${name.padEnd(12)}${[ours, ...Object.values(others)].map(show).join('')}`);
  }
}
console.log(`${problems.length} problems; each way against AD:`);
console.table(totals);
