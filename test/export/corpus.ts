// Compares one target's exports with cutegrad, on the whole collection or a part of it. Jest does not run it.
//
//     npx tsx test/export/corpus.ts python|matlab|julia|julia-syntax|sif|fortran [--every K] [--all-actions] [FOLDER] [NAME…]
//
// With --sized, each problem is exported at its defaults, and set up at another size that its file suggests.
import { parseArgs } from 'node:util';
import { filesFromArguments } from '../../bench/check/files.js';
import { exportProblem, type ExportTarget } from '../../src/api/export.js';
import { loadSif } from '../../src/api/sif-file.js';
import { CutegradError } from '../../src/model/errors.js';
import type { Problem } from '../../src/problem/problem.js';
import { describeSif } from '../../src/sif/describe.js';
import { readSifFile } from '../../src/sif/read-file.js';
import { MAIN_CALLS, allFacts, runTrials, type Trial } from './facts.js';
import { fortranGaps } from './fortran.js';
import { juliaSyntaxErrors } from './julia-syntax.js';
import { INTERPRETERS, type Language } from './probe.js';
import { roundTripMisses } from './round-trip.js';

const TOLERANCE = 1e-10;
/** The Fortran decoder keeps 11 digits of the data. */
const FORTRAN_TOLERANCE = 1e-7;
const BATCH_SIZE = 20;
const MAX_RESIZED = { variables: 20_000, elements: 200_000 };

/** What each check exports to. */
const TARGETS: Record<string, ExportTarget> = {
  python: 'python',
  matlab: 'matlab',
  julia: 'julia',
  'julia-syntax': 'julia',
  sif: 'sif',
  fortran: 'sif',
};

interface Case {
  readonly name: string;
  readonly path: string;
  readonly problem: Problem;
  readonly text: string;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { every: { type: 'string' }, 'all-actions': { type: 'boolean' }, sized: { type: 'boolean' } },
});
const [check, ...selection] = positionals;
if (!TARGETS[check]) {
  throw new Error(`usage: corpus.ts ${Object.keys(TARGETS).join('|')} [--every K] [--sized] [FOLDER] [NAME…]`);
}

const count = { passed: 0, failed: 0, refused: 0 };

function record(name: string, misses: readonly string[]): void {
  count[misses.length ? 'failed' : 'passed']++;
  if (misses.length) console.log(`FAILED ${name}: ${misses.slice(0, 3).join('; ')}`);
}

/** The problem, unless cutegrad refuses to load or to export it. */
function accepted({ name, path }: { name: string; path: string }): Case[] {
  try {
    const problem = loadSif(path);
    const { text } = exportProblem(problem, { to: TARGETS[check] });
    return [{ name, path, problem, text }];
  } catch (error) {
    if (!(error instanceof CutegradError)) throw error;
    console.log(`refused ${name}: ${error.message.split('\n')[0]}`);
    count.refused++;
    return [];
  }
}

/** The smallest other value that the file suggests for its first integer parameter, if it is of moderate size. */
function otherSize(path: string): Record<string, number> | undefined {
  const parameter = describeSif(readSifFile(path)).parameters.find(({ type }) => type === 'integer');
  if (!parameter) return undefined;
  const values = parameter.suggestions.map(({ value }) => value).filter((value) => value !== parameter.default);
  if (!values.length) return undefined;
  const params = { [parameter.name]: Math.min(...values) };
  try {
    loadSif(path, { params, limits: MAX_RESIZED });
    return params;
  } catch (error) {
    if (error instanceof CutegradError) return undefined;
    throw error;
  }
}

/** One trial by AD, and one with the file's own G and H cards. */
function trialsOf({ name, path }: Case): Trial[] {
  const params = flags.sized ? otherSize(path) : {};
  return (['ad', 'sif'] as const).map((derivatives) => {
    const problem = loadSif(path, { derivatives });
    const expected = flags.sized ? loadSif(path, { derivatives, params }) : problem;
    return {
      problem,
      name: `${name}_${derivatives}`,
      parameters: flags.sized ? Object.values(expected.params) : [],
      facts: allFacts(expected, check as Language, flags['all-actions'] ? undefined : MAIN_CALLS),
    };
  });
}

function runPrograms(cases: readonly Case[]): void {
  const trials = cases.map(trialsOf);
  const misses = runTrials(check as Language, trials.flat(), TOLERANCE);
  cases.forEach(({ name }, k) => record(name, misses.splice(0, trials[k].length).flat()));
}

async function missesOf({ problem, text }: Case): Promise<string[]> {
  try {
    if (check === 'julia-syntax') return await juliaSyntaxErrors(text);
    if (check === 'sif') return roundTripMisses(problem, TOLERANCE, text);
    const gaps = Object.entries(fortranGaps(problem));
    return gaps.filter(([, gap]) => gap > FORTRAN_TOLERANCE).map(([key, gap]) => `${key}: off by ${gap}`);
  } catch (error) {
    return [String(error).replace(/\s+/g, ' ').slice(0, 300)];
  }
}

const files = filesFromArguments(selection)
  .filter(({ path }) => !flags.sized || otherSize(path))
  .filter((_, k) => k % Number(flags.every ?? 1) === 0);
for (let k = 0; k < files.length; k += BATCH_SIZE) {
  const cases = files.slice(k, k + BATCH_SIZE).flatMap(accepted);
  if (check in INTERPRETERS) runPrograms(cases);
  else for (const each of cases) record(each.name, await missesOf(each));
  console.error(`${Math.min(k + BATCH_SIZE, files.length)} of ${files.length}`);
}
console.log(count);
process.exitCode = count.failed || !count.passed ? 1 : 0;
