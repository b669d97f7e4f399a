/** cutegrad beside its peers. docs/performance.md says how to set the peers up. */
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { open, readCommandLine, type Case } from './cases.js';
import { drawChart } from './chart.js';
import { MODELS } from './models.js';
import { againstHandWritten } from './peers/by-hand.js';
import { CUTEST_MISSING, findCutest, withCutest, type CutestInstallation } from './peers/cutest.js';
import { timeExported } from './peers/exported.js';
import { againstJax } from './peers/jax.js';
import { run } from './peers/protocol.js';
import { hasPythonModule, timePython } from './peers/python.js';
import { STARTS, fastestStarts, timeStarts } from './starts.js';
import { formatTime, printHeading, printRow, tabulate } from './table.js';
import { fastestOf, secondsOf } from './timing.js';
import { EVALUATIONS, timeEvaluations, versus } from './workload.js';

/** The most variables and constraints at which S2MPJ is timed. */
const S2MPJ_SIZE = 400;

const fortranTimes = new Map<Case, number[]>();

/** Each problem is timed once, for both tables that need it. */
function timeFortran(cutest: CutestInstallation, each: Case): number[] {
  const seconds =
    fortranTimes.get(each) ??
    withCutest(cutest, each, (fortran) => {
      fortran.firstGradient();
      return fortran.evaluations();
    });
  fortranTimes.set(each, seconds);
  return seconds;
}

function againstCutest(cases: readonly Case[], chart?: string): void {
  const cutest = findCutest();
  if (!cutest) {
    printHeading(`${CUTEST_MISSING}\nOur times alone:`, ['problem', ...EVALUATIONS]);
    for (const each of cases) printRow([each.name, ...timeEvaluations(open(each)).map(formatTime)]);
    return;
  }
  const comparisons = tabulate("Fortran CUTEst's time over ours (and ours)", EVALUATIONS, cases, (each) =>
    versus(open(each), timeFortran(cutest, each)),
  );
  if (chart) writeFileSync(chart, drawChart(EVALUATIONS, comparisons));
}

function exportedC(cases: readonly Case[]): void {
  const cutest = findCutest();
  if (!cutest) return console.log(`\n${CUTEST_MISSING}`);
  const builds: string[] = [];
  const columns = [...EVALUATIONS, ...EVALUATIONS.map((name) => `${name}, by CUTEst's routines`)];
  tabulate("Fortran CUTEst's time over that of exported C (and C's)", columns, cases, (each) => {
    const theirs = timeFortran(cutest, each);
    const { direct, throughCutest, build } = timeExported(each);
    builds.push(`${each.name} ${formatTime(build)}`);
    return versus(open(each), [...theirs, ...theirs], [...direct, ...throughCutest]);
  });
  console.log(`\nExport and compilation: ${builds.join(', ')}`);
}

function firstGradients(cases: readonly Case[]): void {
  const cutest = findCutest();
  if (!cutest) return console.log(`\n${CUTEST_MISSING}`);
  tabulate("Fortran CUTEst's time over ours (and ours)", STARTS, cases, (each) =>
    withCutest(cutest, each, (fortran) => {
      // The two take turns, so that a busy spell of the machine does not fall on one alone.
      const [theirs, ...ours] = fastestStarts(() => [fortran.firstGradient(), ...timeStarts(each)]);
      return versus(open(each), [theirs, theirs], ours);
    }),
  );
}

function againstCasadi(cases: readonly Case[], form: 'SX' | 'C'): void {
  if (!hasPythonModule('casadi')) return console.log('\nCasADi was not found: pip install casadi');
  const written = cases.flatMap(({ name, params }) => {
    const [build, [size]] = [MODELS.get(name), Object.values(params)];
    return build && size ? [{ name, size, build }] : [];
  });
  tabulate(
    `CasADi's time as ${form} over ours (and ours), each from its own DSL`,
    EVALUATIONS,
    written,
    ({ name, size, build }) => {
      const problem = build(size);
      return versus(problem, timePython('casadi', [name, size, form], problem));
    },
  );
}

function againstS2mpj(cases: readonly Case[]): void {
  if (!process.env.S2MPJ || !hasPythonModule('scipy')) {
    return console.log('\nS2MPJ was not found: set S2MPJ to a copy of GrattonToint/S2MPJ, and pip install scipy');
  }
  tabulate("S2MPJ's time in Python over ours (and ours)", EVALUATIONS, cases.map(shrink), (each) => {
    const problem = open(each);
    return versus(problem, timePython('s2mpj', [each.name, ...Object.values(each.params)], problem));
  });
}

/** Halves the size parameters, keeping them even since some must be, until S2MPJ can manage the problem. */
function shrink(each: Case): Case {
  const { n, m } = open(each);
  const halved = Object.entries(each.params).map(([name, value]) => [name, 2 * Math.round(value / 4)] as const);
  const isSmallest = halved.every(([name, value]) => value >= each.params[name]);
  return n + m <= S2MPJ_SIZE || isSmallest ? each : shrink({ ...each, params: Object.fromEntries(halved) });
}

function startUp(): void {
  const time = (...args: string[]): number =>
    fastestOf(10, () => secondsOf(() => run('.', [process.execPath, ...args])));
  const bare = time('-e', '0');
  printHeading(`Time beyond that of node -e 0, which is ${formatTime(bare)}`, ['work', 'time']);
  printRow(['cutegrad eval ROSENBR', formatTime(time('dist/cli.js', 'eval', 'ROSENBR') - bare)]);
  printRow(['importing the library', formatTime(time('dist/index.js') - bare)]);
}

const { cases, chart, only } = readCommandLine();
const PARTS: Readonly<Record<string, () => void>> = {
  fortran: () => againstCutest(cases, chart),
  c: () => exportedC(cases),
  'first-gradient': () => firstGradients(cases),
  'by-hand': () => againstHandWritten(cases),
  jax: () => againstJax(cases),
  casadi: () => againstCasadi(cases, 'SX'),
  'casadi-c': () => againstCasadi(cases, 'C'),
  s2mpj: () => againstS2mpj(cases),
  'start-up': startUp,
};
if (only?.some((part) => !(part in PARTS))) {
  console.error(`--only takes some of these, with commas between: ${Object.keys(PARTS).join(', ')}`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, Node.js ${process.versions.node}`);
for (const part of only ?? Object.keys(PARTS)) PARTS[part]();
