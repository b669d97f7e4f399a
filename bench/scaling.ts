/** Time and memory per nonzero as n grows. Each size is measured in a process of its own. */
import { execFileSync } from 'node:child_process';
import { loadSif } from 'cutegrad';
import { caseOf } from './cases.js';
import { formatCount, formatRatio, formatTime, printHeading, printRow, twoDigits } from './table.js';
import { secondsOf, secondsPerCall } from './timing.js';
import { inputsFor } from './workload.js';

const PROBLEMS = ['ARWHEAD', 'LUKVLE1'];
const SIZES = [10_000, 100_000, 1_000_000];
const ROUNDS = 3;

interface Measurement {
  readonly nonzeros: number;
  readonly seconds: Readonly<Record<string, number>>;
  /** The most that the process has held, at each stage, less what it held before loading. */
  readonly bytes: Readonly<Record<string, number>>;
}

function measure(file: string, N: number): Measurement {
  const peak = (): number => process.resourceUsage().maxRSS * 1024;
  // A small instance first, so that the parser's construction does not count.
  let p = loadSif(file, { params: { N: 100 } });
  const baseline = peak();
  const seconds: Record<string, number> = { loading: secondsOf(() => (p = loadSif(file, { params: { N } }))) };
  const bytes: Record<string, number> = { loading: peak() - baseline };

  const { n, m, nlp } = p;
  const { x, y, v } = inputsFor(p);
  const [g, c, jacobian, hessian] = [n, m, nlp.nnzj, nlp.nnzh].map((length) => new Float64Array(length));
  const time = (actions: Record<string, (at: Float64Array) => unknown>): void => {
    for (const [name, action] of Object.entries(actions)) seconds[name] = secondsPerCall((turn) => action(x[turn]));
  };
  time({
    'nlp.objGrad': (at) => nlp.objGrad(at, g),
    ...(m ? { 'nlp.consJac': (at) => nlp.consJac(at, c, jacobian) } : {}),
    'nlp.hprod': (at) => nlp.hprod(at, y, 1, v, g),
    'nlp.hess': (at) => nlp.hess(at, y, 1, hessian),
  });
  bytes['loading and nlp'] = peak() - baseline;
  time({
    fx: (at) => p.fx(at),
    fgx: (at) => p.fgx(at),
    LHxyv: (at) => p.LHxyv(at, y, v),
    LgHxy: (at) => p.LgHxy(at, y),
  });
  if (m) time({ cJx: (at) => p.cJx(at), cJtxv: (at) => p.cJtxv(at, y), cJHx: (at) => p.cJHx(at) });
  if (m) time({ 'cJHx, reading every matrix': (at) => p.cJHx(at).H.reduce((sum, H) => sum + H.values.length, 0) });
  bytes['loading, nlp and actions'] = peak() - baseline;
  return { nonzeros: n + nlp.nnzj + nlp.nnzh, seconds, bytes };
}

function measureInProcess(file: string, size: number): Measurement {
  const args = [...process.execArgv, process.argv[1], file, String(size)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

function report(name: string, file: string): void {
  // The sizes take turns, so that a busy spell of the machine does not fall on one alone.
  const rounds = Array.from({ length: ROUNDS }, () => SIZES.map((size) => measureInProcess(file, size)));
  const [runs] = rounds;
  const printRows = (kind: 'seconds' | 'bytes', format: (amount: number) => string): void => {
    for (const work of Object.keys(runs[0][kind])) {
      const least = SIZES.map((_, k) => Math.min(...rounds.map((round) => round[k][kind][work])));
      const perNonzero = least.map((amount, k) => amount / runs[k].nonzeros);
      const growth = Math.max(...perNonzero.slice(1)) / perNonzero[0];
      printRow([work, ...least.map(format), formatRatio(growth)]);
    }
  };
  printHeading(name, ['work', ...SIZES.map((size) => `n = ${formatCount(size)}`), 'growth per nonzero']);
  printRows('seconds', formatTime);
  printRows('bytes', (bytes) => `${twoDigits(bytes / 1e6)} MB`);
}

const [file, size] = process.argv.slice(2);
if (file) console.log(JSON.stringify(measure(file, Number(size))));
else for (const name of PROBLEMS) report(name, caseOf(name).file);
