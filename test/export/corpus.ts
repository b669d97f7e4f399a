// Checks one target on a corpus: a folder with sif/NAME.SIF and reference/NAME.json.gz. Jest does not run it.
//
//     npx tsx test/export/corpus.ts CORPUS python|matlab|julia|julia-syntax|sif|fortran [--every K] [--all-actions] [NAME…]
//
// With --sized, each problem is exported at its defaults, and set up at the size of each reference/NAME@N=….json.gz.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { exportProblem, type ExportTarget } from '../../src/api/export.js';
import { loadSif } from '../../src/api/sif-file.js';
import { CutegradError } from '../../src/model/errors.js';
import type { Problem } from '../../src/problem/problem.js';
import { MAIN_CALLS, allFacts, given, runTrials, texts, type Fact, type Trial } from './facts.js';
import { fortranGaps } from './fortran.js';
import { juliaSyntaxErrors } from './julia-syntax.js';
import { INTERPRETERS, type Language } from './probe.js';
import { roundTripMisses } from './round-trip.js';

const TOLERANCE = 1e-10;
/** The Fortran decoder keeps 11 digits of the data. */
const FORTRAN_TOLERANCE = 1e-7;
const BATCH_SIZE = 20;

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
  readonly problem: Problem;
  readonly text: string;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { every: { type: 'string' }, 'all-actions': { type: 'boolean' }, sized: { type: 'boolean' } },
});
const [corpus, check, ...chosen] = positionals;
if (!TARGETS[check]) throw new Error(`usage: corpus.ts CORPUS ${Object.keys(TARGETS).join('|')} [--every K] [NAME…]`);

const load = (name: string, derivatives: 'ad' | 'sif' = 'ad') =>
  loadSif(join(corpus, 'sif', `${name}.SIF`), { derivatives });

/** The references were computed with the files' own G and H cards. */
function referenceTrial(label: string): Trial[] {
  const [name, ...settings] = label.split(/[@,]/);
  const path = join(corpus, 'reference', `${label}.json.gz`);
  if (!existsSync(path)) return [];
  const reference = JSON.parse(gunzipSync(readFileSync(path)).toString());
  const vectors = ['x0', 'xlower', 'xupper', 'clower', 'cupper'];
  const facts: Fact[] = [
    ...vectors.map((key): Fact => [`numbers ${key}`, [reference[key].map(Number)], TOLERANCE]),
    ...['xnames', 'cnames'].map((key) => texts(key, reference[key])),
    given('v', reference.v),
    given('y', reference.y),
  ];
  for (const { x, f, g, Hv, c, Jv, Jty, LHv } of reference.points) {
    facts.push(given('x', x), ['call fgHx x', [[f], g, Hv]], ['call fHxv x v', [Hv]]);
    if (!reference.m) continue;
    facts.push(['call cJx x', [c, Jv]], ['call cJxv x v', [Jv]], ['call cJtxv x y', [Jty]]);
    facts.push(['call LHxyv x y v', [LHv]]);
  }
  const problem = load(name, 'sif');
  const values = { ...problem.params, ...Object.fromEntries(settings.map((setting) => setting.split('='))) };
  const parameters = settings.length ? Object.values(values).map(Number) : [];
  return [{ problem, name: `${label}_reference`, parameters, facts }];
}

const count = { passed: 0, failed: 0, refused: 0, references: 0 };

function record(name: string, misses: readonly string[]): void {
  count[misses.length ? 'failed' : 'passed']++;
  if (misses.length) console.log(`FAILED ${name}: ${misses.slice(0, 3).join('; ')}`);
}

/** The problem, unless cutegrad refuses to load or to export it. */
function accepted(name: string): Case[] {
  try {
    const problem = load(name);
    const { text } = exportProblem(problem, { to: TARGETS[check] });
    return [{ name, problem, text }];
  } catch (error) {
    if (!(error instanceof CutegradError)) throw error;
    console.log(`refused ${name}: ${error.message.split('\n')[0]}`);
    count.refused++;
    return [];
  }
}

function runPrograms(cases: readonly Case[]): void {
  const calls = flags['all-actions'] ? undefined : MAIN_CALLS;
  const trials = cases.map(({ name, problem }) => [
    { problem, facts: allFacts(problem, check as Language, calls) },
    ...referenceTrial(name),
  ]);
  const misses = runTrials(check as Language, trials.flat(), TOLERANCE);
  count.references += trials.flat().length - cases.length;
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

function runSized(labels: readonly string[]): void {
  const misses = runTrials(check as Language, labels.flatMap(referenceTrial), TOLERANCE);
  count.references += labels.length;
  labels.forEach((label, k) => record(label, misses[k]));
}

const stems = (folder: string) =>
  readdirSync(join(corpus, folder)).map((file) => file.replace(/\.(SIF|json\.gz)$/, ''));
const all = flags.sized ? stems('reference').filter((label) => label.includes('@')) : stems('sif');
const names = chosen.length ? chosen : all.filter((_, k) => k % Number(flags.every ?? 1) === 0);
for (let k = 0; k < names.length; k += BATCH_SIZE) {
  const batch = names.slice(k, k + BATCH_SIZE);
  const cases = flags.sized ? [] : batch.flatMap(accepted);
  if (flags.sized) runSized(batch);
  else if (check in INTERPRETERS) runPrograms(cases);
  else for (const each of cases) record(each.name, await missesOf(each));
  console.error(`${Math.min(k + BATCH_SIZE, names.length)} of ${names.length}`);
}
console.log(count);
process.exitCode = count.failed ? 1 : 0;
