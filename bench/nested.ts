/**
 * Nested models beside CasADi: `nested.ts [KIND…]`. With --start, each model's cost from its first line to its first
 * gradient and product, in a fresh process.
 */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { nestedModel, type KindName } from './nested-models.js';
import { inScratchFolder } from './peers/protocol.js';
import { timePython } from './peers/python.js';
import { formatTime, printHeading, printRow, tabulate } from './table.js';
import { EVALUATIONS, inputsFor, timeEvaluations, versus } from './workload.js';

/** Each with those of CasADi's forms that can suit it. The faster one counts. */
// prettier-ignore
const MODELS: readonly (readonly [KindName, number, ...string[]])[] = [
  ['cone', 300, 'SX', 'MX'], ['cone', 100_000, 'MX'],
  ['variance', 1000, 'SX', 'MX'], ['variance', 100_000, 'MX'],
  ['rayleigh', 100, 'SX', 'MX'], ['rayleigh', 1000, 'MX'],
  ['shooting', 100, 'SX'], ['shooting', 1000, 'SX'], ['shooting', 10_000, 'SX'],
  ['path', 300, 'SX'], ['multiple', 2000, 'SX', 'MX'], ['fraction', 500, 'SX'],
  ['classifier', 200, 'MX'], ['logistic', 10_000, 'MX'],
];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { start: { type: 'boolean' }, here: { type: 'boolean' } },
});
const chosen = MODELS.filter(([kind]) => !positionals.length || positionals.includes(kind));

if (flags.here) {
  const [started, usage] = [performance.now(), process.cpuUsage()];
  const problem = nestedModel(positionals[0] as KindName, Number(positionals[1]));
  const { n, m, nlp } = problem;
  const { x, y, v } = inputsFor(problem);
  nlp.objGrad(x[0], new Float64Array(n));
  nlp.consJac(x[0], new Float64Array(m), new Float64Array(nlp.nnzj));
  nlp.hprod(x[0], y, 1, v, new Float64Array(n));
  const { user, system } = process.cpuUsage(usage);
  const seconds = [(performance.now() - started) / 1e3, (user + system) / 1e6];
  printRow([problem.name, ...seconds.map(formatTime), `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`]);
} else if (flags.start) {
  printHeading('From the first line to the first gradient, Jacobian and product', [
    'model',
    'time',
    'processor time',
    'memory',
  ]);
  inScratchFolder((folder) => {
    // Without the project's tsconfig, 'cutegrad' is the built package, which is what users run.
    const env = { ...process.env, TSX_TSCONFIG_PATH: join(folder, 'tsconfig.json') };
    writeFileSync(env.TSX_TSCONFIG_PATH, '{}');
    for (const [kind, size] of chosen) {
      const args = [...process.execArgv, process.argv[1], '--here', kind, String(size)];
      execFileSync(process.execPath, args, { stdio: 'inherit', env });
    }
  });
} else {
  const columns = EVALUATIONS.slice(0, 2);
  tabulate("CasADi's time over ours (and ours)", columns, chosen, ([kind, size, ...forms]) => {
    const problem = nestedModel(kind, size);
    const times = forms.map((form) => timePython('nested', [kind, size, form], problem, { upTo: 'Hessian product' }));
    return versus(
      problem,
      columns.map((_, k) => Math.min(...times.map((each) => each[k]))),
      timeEvaluations(problem, false),
    );
  });
}
