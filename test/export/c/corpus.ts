// Checks exported C on the whole collection, or a part of it. Jest does not run it.
//
//     npx tsx test/export/c/corpus.ts library|fortran [--every K] [--from K] [--flags=-O0] [FOLDER] [NAME…]
//
// `library` compares both interfaces with cutegrad itself, and `fortran` compares each of CUTEst's routines with
// the library that $SIFDECODE and $CUTEST name.
import { parseArgs } from 'node:util';
import { filesFromArguments } from '../../../bench/check/files.js';
import type { Case } from '../../../bench/cases.js';
import { buildProgram, CUTEST_MISSING, findCutest } from '../../../bench/peers/cutest.js';
import { loadSif } from '../../../src/api/sif-file.js';
import type { Problem } from '../../../src/problem/problem.js';
import { inTemporaryFolder } from '../probe.js';
import { cutestMisses, near, nlpMisses } from './expected.js';
import { compileProbe, COMPILER, gapBetween, linesOf, Probes, run, type Line } from './probes.js';

const TOLERANCE = 1e-10;
/** The Fortran decoder keeps 11 digits of the data. */
const FORTRAN_TOLERANCE = 1e-6;
// prettier-ignore
const ORDERS = [[0, 0, 0], [1, 1, 1], [2, 2, 2], [1, 0, 2], [2, 1, 0], [1, 2, 1], [2, 0, 0]];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    every: { type: 'string', default: '1' },
    from: { type: 'string', default: '0' },
    flags: { type: 'string', default: '-O0' },
  },
});
const [check, ...selection] = positionals;
const compile = [COMPILER.command, ...options.flags.split(' ')];

type Check = (problem: Problem, each: Case, build: () => Probes, shared: string) => string[];

const againstLibrary: Check = (problem, _, build) => {
  const probes = build();
  return [
    ...nlpMisses(problem, probes, [near(problem.x0, 1)], TOLERANCE),
    ...ORDERS.slice(0, 2).flatMap((orders, k) => cutestMisses(problem, probes.cutest(orders, k > 0), TOLERANCE)),
  ];
};

const fortranProbes: string[] = [];
const againstFortran: Check = (_, each, build, shared) => {
  const cutest = findCutest();
  if (!cutest) throw new Error(CUTEST_MISSING);
  if (!fortranProbes.length)
    fortranProbes.push(...[false, true].map((cint) => compileProbe(shared, compile, 'cutest', cint)));
  const probes = build();
  return inTemporaryFolder((folder) => {
    buildProgram(cutest, each, fortranProbes[turn % 2], folder, '-O0');
    return ORDERS.flatMap((orders) => {
      const theirs = linesOf(run(folder, ['./peer', ...orders.map(String)]));
      return differences(probes.cutest(orders, turn % 2 === 1), theirs, orders).map(
        (miss) => `${miss} at ${orders.join('')}`,
      );
    });
  });
};

function differences(ours: readonly Line[], theirs: readonly Line[], orders: readonly number[]): string[] {
  if (ours.length !== theirs.length) return [`${ours.length} lines for ${theirs.length}`];
  const hasConstraints = ours.some(({ quantity, values }) => quantity === 'm' && values[0] > 0);
  return ours.flatMap(({ routine, quantity, words, values }, k) => {
    // CUTEst forgets to reorder the variables' types, and ignores y0 where there are no constraints.
    if ((quantity === 'types' && orders[2]) || (quantity === 'HJv' && !hasConstraints)) return [];
    const isText = /name|classification/.test(quantity);
    // Any bound of 1e20 or more means that there is none.
    const clipped = (list: number[]) =>
      /^[xc][lu]$/.test(quantity) ? list.map((bound) => (Math.abs(bound) < 1e20 ? bound : NaN)) : list;
    const gap = isText
      ? Number(words.join() !== theirs[k].words.join())
      : gapBetween(clipped(values), clipped(theirs[k].values));
    return gap <= FORTRAN_TOLERANCE ? [] : [`${routine} ${quantity} is off by ${gap}`];
  });
}

const CHECKS: Record<string, Check> = { library: againstLibrary, fortran: againstFortran };
if (!CHECKS[check]) throw new Error(`usage: corpus.ts ${Object.keys(CHECKS).join('|')} [--every K] [FOLDER] [NAME…]`);

const files = filesFromArguments(selection).filter(
  (_, k) => k >= +options.from && (k - +options.from) % +options.every === 0,
);
const tally = { agree: 0, differ: 0, 'call external routines': 0 };
let turn = 0;
inTemporaryFolder((shared) => {
  const objects = new Map<string, string>();
  for (const { name, path } of files) {
    // Fortran uses the files' own G and H cards.
    const problem = loadSif(path, { derivatives: check === 'fortran' ? 'sif' : 'ad' });
    const build = () => new Probes(shared, compile, problem, objects);
    let misses: string[];
    try {
      misses = CHECKS[check](problem, { name, file: path, params: {} }, build, shared);
    } catch (error) {
      if (String(error).includes('external')) {
        console.log(name, String(error));
        tally['call external routines']++;
        continue;
      }
      misses = [String(error).slice(0, 600)];
    }
    turn++;
    tally[misses.length ? 'differ' : 'agree']++;
    console.log(
      name,
      misses.length ? `DIFFERS in ${misses.length}: ${[...new Set(misses)].slice(0, 6).join('; ')}` : 'agrees',
    );
  }
});
console.log(
  Object.entries(tally)
    .map(([outcome, count]) => `${count} ${outcome}`)
    .join(', '),
);
process.exitCode = tally.differ || !tally.agree ? 1 : 0;
