// Checks exported C on a corpus: a folder with sif/NAME.SIF and reference/CASE.json.gz. Jest does not run it.
//
//     npx tsx test/export/c/corpus.ts CORPUS references|fortran|library [--every K] [--from K] [--flags=-O0] [CASE…]
//
// `references` checks the small interface, `fortran` compares each of CUTEst's routines with the library that
// $SIFDECODE and $CUTEST name, and `library` compares both interfaces with cutegrad itself.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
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
const [corpus, check, ...chosen] = positionals;
const compile = [COMPILER.command, ...options.flags.split(' ')];

interface Reference {
  name: string;
  params: Record<string, number>;
  y: number[];
  v: number[];
  points: Record<'x' | 'g' | 'Hv' | 'c' | 'Jv' | 'Jty' | 'LHv' | 'f', number[]>[];
}
type Check = (
  problem: Problem,
  reference: Reference,
  build: (...flags: string[]) => Probes,
  shared: string,
) => string[];

const againstReferences: Check = (_, { y, v, points }, build) => {
  let [here, next]: [Record<string, number[]>, number] = [{}, 0];
  const lines = build('-DCUTEGRAD_NO_CUTEST').nlp(
    y,
    v,
    points.map(({ x }) => x),
    false,
  );
  const misses = lines.flatMap(({ routine, quantity, values }) => {
    if (quantity === 'point') {
      const point = Object.fromEntries(
        Object.entries(points[next++]).map(([key, list]) => [key, [list].flat().map(Number)]),
      );
      const { Hv, LHv } = point;
      here = { ...point, HLv: LHv, HJv: LHv.map((entry, j) => entry - 0.25 * Hv[j]) };
    }
    const gap = here[quantity] ? gapBetween(values, here[quantity]) : 0;
    return gap <= TOLERANCE ? [] : [`${routine} ${quantity} is off by ${gap}`];
  });
  return next === points.length ? misses : ['a point was not evaluated'];
};

const againstLibrary: Check = (problem, _, build) => {
  const probes = build();
  return [
    ...nlpMisses(problem, probes, [near(problem.x0, 1)], TOLERANCE),
    ...ORDERS.slice(0, 2).flatMap((orders, k) => cutestMisses(problem, probes.cutest(orders, k > 0), TOLERANCE)),
  ];
};

const fortranProbes: string[] = [];
const againstFortran: Check = (_, { name, params }, build, shared) => {
  const cutest = findCutest();
  if (!cutest) throw new Error(CUTEST_MISSING);
  if (!fortranProbes.length)
    fortranProbes.push(...[false, true].map((cint) => compileProbe(shared, compile, 'cutest', cint)));
  const probes = build();
  return inTemporaryFolder((folder) => {
    buildProgram(
      cutest,
      { name, params, file: resolve(corpus, 'sif', `${name}.SIF`) },
      fortranProbes[turn % 2],
      folder,
      '-O0',
    );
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

const CHECKS: Record<string, Check> = {
  references: againstReferences,
  fortran: againstFortran,
  library: againstLibrary,
};
if (!CHECKS[check]) throw new Error(`usage: corpus.ts CORPUS ${Object.keys(CHECKS).join('|')} [--every K] [CASE…]`);

const all = readdirSync(join(corpus, 'reference')).map((file) => file.replace('.json.gz', ''));
const cases = chosen.length
  ? chosen
  : all.filter((_, k) => k >= +options.from && (k - +options.from) % +options.every === 0);
const tally = { agree: 0, differ: 0, 'call external routines': 0 };
let turn = 0;
inTemporaryFolder((shared) => {
  const objects = new Map<string, string>();
  for (const each of cases) {
    const reference: Reference = JSON.parse(
      gunzipSync(readFileSync(join(corpus, 'reference', `${each}.json.gz`))).toString(),
    );
    // The references and Fortran both use the files' own G and H cards.
    const problem = loadSif(join(corpus, 'sif', `${reference.name}.SIF`), {
      params: reference.params,
      derivatives: 'sif',
    });
    let misses: string[];
    try {
      misses = CHECKS[check](
        problem,
        reference,
        (...flags) => new Probes(shared, [...compile, ...flags], problem, objects),
        shared,
      );
    } catch (error) {
      if (String(error).includes('external')) {
        console.log(each, String(error));
        tally['call external routines']++;
        continue;
      }
      misses = [String(error).slice(0, 600)];
    }
    turn++;
    tally[misses.length ? 'differ' : 'agree']++;
    console.log(
      each,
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
