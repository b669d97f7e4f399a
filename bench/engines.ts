// The accuracy and speed of each engine, as the tables of docs/engines.md.
//   npx tsx bench/engines.ts speed
//   npx tsx bench/engines.ts accuracy FOLDER
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CutegradError, loadSif, type DecimalProblem, type Actions, type Problem } from 'cutegrad';
import { withTensors, type TensorBackend } from 'cutegrad/tfjs';
import { formatCount, formatRatio, formatTime, printHeading, printRow } from './table.js';
import { secondsPerCall } from './timing.js';
import { errorOf, inputsFor, type Inputs } from './workload.js';

type AnyActions = Actions | DecimalProblem;
type Opener = (problem: Problem) => AnyActions | Promise<AnyActions>;

const REFERENCE_DIGITS = 40;
/** The largest n + m, and the most elements, of a problem whose accuracy is measured. */
const [MAX_SIZE, MAX_ELEMENTS] = [30, 1000];

async function availableEngines(): Promise<[string, Opener][]> {
  const onTensors = (backend: TensorBackend): [string, Opener] => [
    `tfjs ${backend}`,
    (p) => withTensors(p, { backend }),
  ];
  const hasTfjsNode = await withTensors(loadSif('ROSENBR'), { backend: 'tensorflow' }).then(Boolean, () => false);
  return [
    ['compiled', (p) => p],
    onTensors('float64'),
    onTensors('cpu'),
    ...(hasTfjsNode ? [onTensors('tensorflow')] : []),
    ['decimal 15', (p) => p.withDigits(15)],
  ];
}

async function measureSpeed(): Promise<void> {
  printHeading('Time for one call on ARWHEAD', ['engine', 'n', 'fgx', 'fHxv', 'fgHx', 'fgx ÷ compiled']);
  const compiled = new Map<number, number>();
  for (const [name, open] of await availableEngines()) {
    for (const n of [10, 2000, 20_000]) {
      const problem = loadSif('ARWHEAD', { params: { N: n } });
      const { x, v } = inputsFor(problem);
      const p = await open(problem);
      const times = [
        secondsPerCall((turn) => p.fgx(x[turn])),
        secondsPerCall((turn) => p.fHxv(x[turn], v)),
        secondsPerCall((turn) => p.fgHx(x[turn])),
      ];
      if (p === problem) compiled.set(n, times[0]);
      printRow([name, formatCount(n), ...times.map(formatTime), formatRatio(times[0] / Number(compiled.get(n)))]);
    }
  }

  const t = await withTensors(loadSif('ARWHEAD', { params: { N: 10 } }));
  const batch = new Array<Float64Array>(1000).fill(t.x0);
  const gain = (batch.length * secondsPerCall(() => t.fgx(t.x0))) / secondsPerCall(() => t.fgxBatch(batch));
  console.log(`\nAt n = 10, a batch of ${batch.length} gradients is ${formatRatio(gain)} as fast as single calls.`);
}

/** The values, the Lagrangian's gradient and a product with its Hessian. */
function sample(p: AnyActions, { x: [x], y, v }: Inputs): number[][] {
  const results = [[p.fx(x), ...p.cx(x)], p.Lgxy(x, y).g, p.LHxyv(x, y, v)];
  return results.map((result) => Array.from<unknown, number>(result, Number));
}

function* smallProblems(folder: string): Generator<Problem> {
  const limits = { variables: MAX_SIZE, elements: MAX_ELEMENTS };
  for (const file of readdirSync(folder).filter((name) => /\.sif$/i.test(name))) {
    try {
      const problem = loadSif(join(folder, file), { limits });
      if (problem.n + problem.m <= MAX_SIZE) yield problem;
    } catch (error) {
      if (!(error instanceof CutegradError)) throw error;
    }
  }
}

async function measureAccuracy(folder: string): Promise<void> {
  const engines = await availableEngines();
  const errors = engines.map((): { problem: string; error: number }[] => []);
  for (const problem of smallProblems(folder)) {
    const inputs = inputsFor(problem);
    const expected = sample(problem.withDigits(REFERENCE_DIGITS), inputs);
    if (!expected.flat().every(Number.isFinite)) continue;
    for (const [k, [, open]] of engines.entries()) {
      const actual = sample(await open(problem), inputs);
      errors[k].push({ problem: problem.name, error: Math.max(...actual.map((a, j) => errorOf(a, expected[j]))) });
    }
  }
  const columns = ['engine', 'median', '90% below', '99% below', 'worst', 'not finite'];
  printHeading(`Error on ${errors[0].length} problems`, columns);
  engines.forEach(([name], k) => {
    const sorted = errors[k].filter(({ error }) => error < Infinity).sort((a, b) => a.error - b.error);
    const at = (share: number): string => sorted[Math.ceil(share * sorted.length) - 1].error.toExponential(0);
    const worst = `${at(1)} (${sorted.at(-1)?.problem})`;
    printRow([name, at(0.5), at(0.9), at(0.99), worst, formatCount(errors[k].length - sorted.length)]);
  });
}

const [command, folder] = process.argv.slice(2);
if (command === 'speed') await measureSpeed();
else if (command === 'accuracy' && folder) await measureAccuracy(folder);
else throw new Error('Usage: tsx bench/engines.ts speed | accuracy FOLDER');
