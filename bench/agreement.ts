/** Compares problems with an installed Fortran CUTEst. Arguments: [NAME[@PARAMETER=VALUE]…], by default every problem. */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gatherFiles } from '../src/collection/list.js';
import type { Model } from '../src/model/model.js';
import { Problem } from '../src/problem/problem.js';
import { decodeSif } from '../src/sif/decode.js';
import { readSifFile } from '../src/sif/read-file.js';
import { caseOf, type Case } from './cases.js';
import { CUTEST_MISSING, buildProgram, compileDriver, findCutest, type CutestInstallation } from './peers/cutest.js';
import { inScratchFolder, run } from './peers/protocol.js';

const DRIVER = fileURLToPath(new URL('peers/cutest-values.f90', import.meta.url));
/** Relative to a vector's largest entry, or to 1. */
const TOLERANCE = 1e-9;
/** CUTEst's infinite bound. */
const INFINITE = 1e20;

const VERDICTS = ['agree', 'differ with AD only', 'differ', 'are rejected by Fortran'] as const;
type Outcome = readonly [verdict: (typeof VERDICTS)[number], detail?: string];
type Vectors = Record<string, ArrayLike<number>>;

interface Inputs {
  readonly y: Float64Array;
  readonly v: Float64Array;
  readonly points: readonly Float64Array[];
}

/** SIFDecode passes the data to CUTEst in a file, with 11 digits. Ours are rounded alike, so that this does not count. */
function roundData({ variables, elements, groups, objective }: Model): void {
  const round = (value: number): number => Number(value.toPrecision(11));
  const lists = [
    [variables.start, variables.lower, variables.upper, objective.quadratic.values, elements.parameters.items],
    [groups.parameters.items, groups.linear.weights, groups.elements.weights, groups.constant],
  ];
  for (const values of lists.flat()) values.set(values.map(round));
  groups.scale.set(groups.scale.map((scale) => 1 / round(1 / scale)));
}

/** The start point, and one near it that is within the bounds. */
function inputsAround({ x0, xlower, xupper, m }: Problem): Inputs {
  const wave = (length: number, phase: number): Float64Array =>
    Float64Array.from({ length }, (_, k) => Math.sin(k + phase));
  const v = wave(x0.length, 1);
  const near = x0.map((x, j) => Math.max(xlower[j], Math.min(xupper[j], x + 0.01 * v[j] * (Math.abs(x) || 1))));
  return { y: wave(m, 2), v, points: [x0, near] };
}

/** In the order in which the driver writes them. */
function vectorsOf(p: Problem, { y, v, points }: Inputs): Vectors {
  const clamped = (bounds: Float64Array): Float64Array => bounds.map((b) => Math.max(-INFINITE, Math.min(INFINITE, b)));
  const vectors: Vectors = { x0: p.x0 };
  for (const name of ['xlower', 'xupper', 'clower', 'cupper'] as const) vectors[name] = clamped(p[name]);
  points.forEach((x, k) => {
    const { f, g } = p.fgx(x);
    const results = { f: [f], c: p.cx(x), g, Jv: p.cJxv(x, v), Jty: p.cJtxv(x, y), Hv: p.LHxyv(x, y, v) };
    for (const [name, values] of Object.entries(results)) vectors[`${name} at point ${k + 1}`] = values;
  });
  return vectors;
}

function firstDifference(ours: Vectors, theirs: Float64Array): string | undefined {
  let start = 0;
  for (const [name, values] of Object.entries(ours)) {
    let [gap, scale] = [0, 1];
    theirs.subarray(start, (start += values.length)).forEach((given, k) => {
      const isAbsentBound = /lower|upper/.test(name) && Math.abs(given) >= INFINITE;
      const value = isAbsentBound ? Math.sign(given) * INFINITE : given;
      if (Number.isFinite(value) && !isAbsentBound) scale = Math.max(scale, Math.abs(value));
      if (!Object.is(value, values[k])) gap = Math.max(gap, Math.abs(value - values[k]));
    });
    if (!(gap <= TOLERANCE * scale)) return `${name}, by ${(gap / scale).toExponential(1)}`;
  }
  return undefined;
}

function compare(cutest: CutestInstallation, each: Case, driver: string, folder: string): Outcome {
  const model = decodeSif(readSifFile(each.file), { params: each.params, fortranCompatible: true }, each.file);
  roundData(model);
  const [byCards, byAd] = (['sif', 'ad'] as const).map((derivatives) => new Problem(model, { derivatives }));
  const inputs = inputsAround(byAd);
  writeFileSync(join(folder, 'inputs.bin'), Buffer.concat([inputs.y, inputs.v, ...inputs.points].map(bytesOf)));
  try {
    buildProgram(cutest, each, driver, folder, '-O0');
    run(folder, ['./peer']);
  } catch {
    return ['are rejected by Fortran'];
  }
  const names = readFileSync(join(folder, 'names.txt'), 'utf8')
    .trim()
    .split(/\s*\n\s*/);
  if (names.join() !== [...byAd.xnames, ...byAd.cnames].join()) return ['differ', 'the names'];
  const theirs = new Float64Array(Uint8Array.from(readFileSync(join(folder, 'results.bin'))).buffer);
  const withCards = firstDifference(vectorsOf(byCards, inputs), theirs);
  if (withCards) return ['differ', withCards];
  const withAd = firstDifference(vectorsOf(byAd, inputs), theirs);
  return withAd ? ['differ with AD only', withAd] : ['agree'];
}

function bytesOf({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function compareAll(cutest: CutestInstallation, cases: readonly Case[], driver: string): void {
  const verdicts = cases.map((each) => {
    let outcome: Outcome;
    try {
      outcome = inScratchFolder((folder) => compare(cutest, each, driver, folder));
    } catch (error) {
      outcome = ['differ', String(error).split('\n')[0]];
    }
    if (outcome[0] !== 'agree') console.log([each.name, ...outcome].join(': '));
    return outcome[0];
  });
  console.log(VERDICTS.map((kind) => `${verdicts.filter((verdict) => verdict === kind).length} ${kind}`).join(', '));
  if (verdicts.includes('differ')) process.exitCode = 1;
}

const cutest = findCutest();
if (cutest) {
  const named = process.argv.slice(2);
  const sources = named.length ? named : [...gatherFiles([], {}).files].sort();
  const cases = sources.map(caseOf).map((each) => ({ ...each, name: basename(each.file).split('.')[0] }));
  inScratchFolder((folder) => compareAll(cutest, cases, join(folder, compileDriver(DRIVER, folder))));
} else {
  console.error(CUTEST_MISSING);
  process.exitCode = 2;
}
