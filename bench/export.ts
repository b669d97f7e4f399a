// Times the set-up and the gradient of exported Python against S2MPJ's Python, on the benchmark's problems.
//
//     npx tsx bench/export.ts S2MPJ_FOLDER [NAME…]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportProblem, loadSif } from '../src/index.js';
import { casesOf } from './cases.js';

interface Timing {
  readonly setup: number;
  readonly seconds: number;
  readonly gradient: readonly number[];
}

const [s2mpj, ...chosen] = process.argv.slice(2);
if (!s2mpj) throw new Error('usage: tsx bench/export.ts S2MPJ_FOLDER [NAME…]');

function time(folder: string, name: string, parameters: readonly number[]): Timing {
  const args = ['-B', join(import.meta.dirname, 'export.py'), folder, name, ...parameters.map(String)];
  const env = { ...process.env, PYTHONPATH: s2mpj, OPENBLAS_NUM_THREADS: '1' };
  return JSON.parse(execFileSync(process.env.PYTHON ?? 'python3', args, { env, encoding: 'utf8' }));
}

function difference(ours: readonly number[], theirs: readonly number[]): number {
  if (ours.length !== theirs.length) return Infinity;
  const largest = (values: readonly number[]): number => values.reduce((most, v) => Math.max(most, Math.abs(v)), 0);
  return largest(ours.map((value, i) => value - theirs[i])) / Math.max(1, largest(theirs));
}

function geometricMean(values: readonly number[]): string {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length).toFixed(0);
}

const out = mkdtempSync(join(tmpdir(), 'cutegrad-bench-'));
const [setupRatios, gradientRatios]: number[][] = [[], []];
console.log(
  '| problem | set-up: S2MPJ (s) | exported (s) | ratio | gradient: S2MPJ (ms) | exported (ms) | ratio | difference |',
);
console.log('| --- | --: | --: | --: | --: | --: | --: | --: |');
try {
  for (const { name, file, params } of casesOf(chosen)) {
    // Both files are at their default size, and get the benchmark's when they are set up.
    const problem = loadSif(file);
    exportProblem(problem, { to: 'python', out });
    const values = Object.values({ ...problem.params, ...params });
    const [theirs, ours] = [join(s2mpj, 'python_problems'), out].map((folder) => time(folder, name, values));
    setupRatios.push(theirs.setup / ours.setup);
    gradientRatios.push(theirs.seconds / ours.seconds);
    const cells = [
      `${name} ${Object.entries(params).map((setting) => setting.join('='))}`,
      theirs.setup.toFixed(1),
      ours.setup.toFixed(3),
      (theirs.setup / ours.setup).toFixed(0),
      (theirs.seconds * 1000).toFixed(0),
      (ours.seconds * 1000).toFixed(2),
      (theirs.seconds / ours.seconds).toFixed(0),
      difference(ours.gradient, theirs.gradient).toExponential(0),
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
} finally {
  rmSync(out, { recursive: true });
}
console.log(
  `\nGeometric means of the ratios: set-up ${geometricMean(setupRatios)}, gradient ${geometricMean(gradientRatios)}.`,
);
