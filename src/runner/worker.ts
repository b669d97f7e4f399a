import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { Worker } from 'node:worker_threads';
import { isModulePath, loadModule } from '../collection/load-module.js';
import { loadSif } from '../collection/load.js';
import { UnsupportedProblemError } from '../model/unsupported.js';
import { Problem } from '../problem/problem.js';
import { decodeSif } from '../sif/decode.js';
import { isBuiltIn } from '../solver/names.js';
import type { Solver } from '../solver/solver.js';
import { attempt } from './attempt.js';
import type { Message, SolverSource, Task } from './task.js';

// The process that `cutegrad run` starts for each problem.

/** Ends this process and its group if the runner is killed. It needs a thread, since a solver may never yield. */
const WATCHDOG = `
  const runner = require('node:worker_threads').workerData;
  setInterval(() => process.ppid === runner || process.kill(-process.pid, 'SIGKILL'), 500);`;

const sendToRunner = process.send?.bind(process);
// Some libraries report to a parent process if they find that they have one.
process.send = undefined;

function send(message: Message): void {
  sendToRunner?.(message);
}

function sendAndExit(message: Message): void {
  sendToRunner?.(message, () => process.exit());
}

async function perform({ solver, file, options, timeLimit }: Task): Promise<void> {
  const solve = await loadSolver(solver);
  if (file === undefined) {
    if ('name' in solver && isBuiltIn(solver.name) && solver.options) await tryOptions(solve);
    return sendAndExit({ stage: 'imported' });
  }
  send({ stage: 'imported' });
  const problem = isModulePath(file) ? await loadModule(file, options) : loadSif(file, options);
  sendAndExit({ stage: 'returned', outcome: await attempt(solve, problem, timeLimit, send) });
}

async function loadSolver(source: SolverSource): Promise<Solver> {
  if ('module' in source) {
    const solve: unknown = (await import(pathToFileURL(source.module).href)).default;
    if (typeof solve !== 'function') throw new Error('its default export must be a function from a problem to { x }');
    return solve as Solver;
  }
  const { openSolver } = await import('../solver/named.js');
  const solver = await openSolver(source.name);
  // It is not told of the time limit, so that running out of time is recorded as a timeout, and can be retried.
  return (problem) => solver.run(problem, { options: source.options });
}

/** Throws if an option is wrong. A solver reads its options only when it runs, so this has it minimise x². */
async function tryOptions(solve: Solver): Promise<void> {
  const cards = ['NAME          SQUARE', 'ROWS', ' N  F', 'COLUMNS', '    X         F         0', 'QUADOBJ'];
  const square = new Problem(decodeSif([...cards, '    X         X         2', 'ENDATA'].join('\n'), {}));
  try {
    await solve(square, { timeLimit: 1 });
  } catch (error) {
    if (!(error instanceof UnsupportedProblemError)) throw error;
  }
}

function reportError(error: unknown): void {
  if (!(error instanceof Error)) return sendAndExit({ stage: 'threw', message: format(error) });
  // By name, since the solver may have imported another copy of cutegrad.
  if (error.name === 'UnsupportedProblemError') return sendAndExit({ stage: 'refused', message: error.message });
  sendAndExit({ stage: 'threw', message: error.message + placeOf(error) });
}

/** The innermost line of the user's code that an error passed through, such as ' (at solver.js:12:5)'. */
function placeOf({ stack = '' }: Error): string {
  const ownFolder = new URL('.', import.meta.url).href;
  const frames = stack.match(/(?<=^ +at (.*\()?)(file:|\/).*:\d+:\d+/gm) ?? [];
  const frame = frames.find((place) => !place.startsWith(ownFolder));
  return frame ? ` (at ${basename(frame)})` : '';
}

// Windows ends a process's children with it.
if (process.platform !== 'win32') {
  // By default a thread reserves hundreds of megabytes of addresses, which `ulimit -v` would count.
  const resourceLimits = { codeRangeSizeMb: 4 };
  new Worker(WATCHDOG, { eval: true, workerData: process.ppid, execArgv: [], resourceLimits })
    .on('error', () => {})
    .unref();
}
// A reader of the log that has gone away is no fault of the solver's.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
process.on('uncaughtException', reportError);
process.once('beforeExit', () => sendAndExit({ stage: 'threw', message: 'its promise can never settle' }));
process.once('message', (task: Task) => perform(task).catch(reportError));
