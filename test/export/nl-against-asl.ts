// Exports problems as .nl files, and compares what AMPL's solver library makes of them with cutegrad's own values.
//     cc -O2 test/export/nl-evaluate.c -I$PREFIX/include/asl -L$PREFIX/lib -Wl,-rpath,$PREFIX/lib -lasl -lm -o evaluate
//     npx tsx test/export/nl-against-asl.ts ./evaluate [FOLDER] [NAME…]
// With `--models COUNT` in place of problems it takes the tests' DSL models, and COUNT random ones.
// The exit status is 1 if any problem differs.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CutegradError, exportProblem, loadSif, range, type Problem } from 'cutegrad';
import { clamp } from '../../src/check/points.js';
import { Random } from '../../src/check/random.js';
import { NL_MODELS, randomModel } from './nl-models.js';
import { filesFromArguments } from '../../bench/check/files.js';

type Lists = Record<string, ArrayLike<number>>;

const TOLERANCE = 1e-10;
const SECONDS = 60;
const [evaluator, ...selection] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'nl-'));

/** max|a − b| / max(1, max|b|). Where cutegrad has NaN, anything will do. */
function distance(theirs: ArrayLike<number>, ours: ArrayLike<number>): number {
  let [gap, size] = [theirs.length === ours.length ? 0 : Infinity, 1];
  for (let k = 0; k < ours.length; k++) {
    if (Number.isFinite(ours[k])) size = Math.max(size, Math.abs(ours[k]));
    if (theirs[k] !== ours[k] && !Number.isNaN(ours[k])) gap = Math.max(gap, Math.abs(theirs[k] - ours[k]));
  }
  return gap / size;
}

function listsIn(text: string): Lists {
  const lines = text.split('\n').map((line) => line.split(' '));
  return Object.fromEntries(lines.map(([name, ...values]) => [name, values.map(Number)]));
}

/** What differs, a phrase each. */
function differences(p: Problem): string[] {
  const { fileName, companions = [] } = exportProblem(p, { to: 'nl', name: 'P', out: folder });
  const [rows, columns] = [p.cnames, p.xnames].map((names, k) => {
    const indices = new Map(names.map((name, index) => [name, index]));
    return companions[k].text.split('\n', names.length).map((name) => indices.get(name) as number);
  });
  const byRow = (values: ArrayLike<number>): number[] => rows.map((i) => values[i]);
  const byColumn = (values: ArrayLike<number>): number[] => columns.map((j) => values[j]);

  const random = new Random(1);
  const [y, v] = [random.vector(p.m), random.vector(p.n)];
  const near = p.x0.map((value, j) => {
    const centre = clamp(value, p.xlower[j], p.xupper[j]);
    const reach = 0.05 * (Math.abs(centre) || 1);
    return random.between(Math.max(centre - reach, p.xlower[j]), Math.min(centre + reach, p.xupper[j]));
  });
  const points = [near, p.x0];
  const input = Float64Array.from(points.flatMap((x) => [...byColumn(x), ...byRow(y), ...byColumn(v)]));
  const expected = points.map((x): Lists => {
    const { f, g } = p.fgx(x);
    return { f: [f], c: byRow(p.cx(x)), g: byColumn(g), Jv: byRow(p.cJxv(x, v)), Hv: byColumn(p.LHxyv(x, y, v)) };
  });

  return ['pfgh', 'fg'].flatMap((reader) => {
    const options = { input, encoding: 'utf8', maxBuffer: 1e9, timeout: 1000 * SECONDS } as const;
    const run = spawnSync(evaluator, [join(folder, fileName), reader], options);
    if (run.status !== 0) return [`${reader} failed: ${run.error?.message ?? run.signal ?? run.stderr.trim()}`];
    const results = run.stdout.split('end\n').map(listsIn);
    const [first] = results;
    const faults: string[] = [];
    const compare = (label: string, theirs: ArrayLike<number> | undefined, ours: ArrayLike<number>): void => {
      const error = theirs && distance(theirs, ours);
      if (error === undefined) faults.push(`${reader} refuses ${label}`);
      else if (!(error <= TOLERANCE)) faults.push(`${reader} ${label} ${error.toExponential(0)}`);
    };

    const isBinary = (j: number): boolean => p.xtype[j] === 'binary';
    compare('integers', first.integer, byColumn(p.xtype.map((kind) => Number(kind !== 'real'))));
    compare('x0', first.x0, byColumn(p.x0));
    compare('duals', first.duals, byRow(p.model.constraints.multipliers.map((value) => -first.sign[0] * value)));
    compare('xlower', first.xlower, byColumn(p.xlower.map((bound, j) => (isBinary(j) ? Math.max(bound, 0) : bound))));
    compare('xupper', first.xupper, byColumn(p.xupper.map((bound, j) => (isBinary(j) ? Math.min(bound, 1) : bound))));

    // A linear row's constant has moved into its bounds, so they show how far.
    const shifts = rows.map((i, k) => [p.clower[i] - first.clower[k], p.cupper[i] - first.cupper[k]]);
    const shiftOf = (k: number): number => shifts[k].find(Number.isFinite) ?? 0;
    const shifted = (values?: ArrayLike<number>): number[] | undefined =>
      values && Array.from(values, (value, k) => value + shiftOf(k));
    compare('clower', shifted(first.clower), byRow(p.clower));
    compare('cupper', shifted(first.cupper), byRow(p.cupper));

    expected.forEach((lists, point) => {
      for (const [name, ours] of Object.entries(lists)) {
        if (name === 'Hv' && reader === 'fg') continue;
        const theirs = name === 'c' ? shifted(results[point].c) : results[point][name];
        // ASL reports an error where cutegrad gives a value that is not finite, and then goes no further.
        if (!theirs && Object.values(lists).some((list) => !Array.from(list).every(Number.isFinite))) break;
        compare(`${name} ${point ? 'at' : 'near'} x0`, theirs, ours);
      }
    });
    return faults;
  });
}

const problems: [string, () => Problem][] =
  selection[0] !== '--models'
    ? filesFromArguments(selection).map(({ name, path }) => [name, () => loadSif(path)])
    : [
        ...Object.entries(NL_MODELS),
        ...range(Number(selection[1] ?? 0)).map((seed): [string, () => Problem] => [
          `random ${seed}`,
          () => randomModel(seed),
        ]),
      ];
const counts = { agree: 0, differ: 0, 'cannot be written': 0 };
for (const [name, load] of problems) {
  try {
    const faults = differences(load());
    counts[faults.length ? 'differ' : 'agree']++;
    if (faults.length) console.log(`${name}: ${faults.join('; ')}`);
  } catch (error) {
    if (!(error instanceof CutegradError)) throw error;
    counts['cannot be written']++;
    console.log(`${name}: ${error.message}`);
  }
}
rmSync(folder, { recursive: true });
console.log(counts);
process.exitCode = counts.differ || !counts.agree ? 1 : 0;
