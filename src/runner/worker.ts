import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import { loadSif } from '../api/sif-file.js';
import { attempt, type Stage } from './attempt.js';
import type { Returned } from './results.js';
import type { Solver } from '../solver/solver.js';

export interface Task {
  readonly module: string;
  /** Without a file, the worker only tries the module. */
  readonly file?: string;
  readonly options: Parameters<typeof loadSif>[1];
  readonly timeLimit: number;
}

export type Message =
  | Stage
  | { readonly stage: 'imported' }
  | { readonly stage: 'printed'; readonly output: string | Uint8Array }
  | { readonly stage: 'returned'; readonly outcome: Returned }
  | { readonly stage: 'threw' | 'refused'; readonly message: string };

function send(message: Message): void {
  parentPort?.postMessage(message);
}

async function perform({ module, file, options, timeLimit }: Task): Promise<void> {
  const solve: unknown = (await import(pathToFileURL(module).href)).default;
  if (typeof solve !== 'function') throw new Error('its default export must be a function from a problem to { x }');
  send({ stage: 'imported' });
  if (file === undefined) return;
  send({ stage: 'returned', outcome: await attempt(solve as Solver, loadSif(file, options), timeLimit, send) });
}

/** The innermost line of the user's code that an error passed through, such as ' (at solver.js:12:5)'. */
function placeOf({ stack = '' }: Error): string {
  const ownFolder = new URL('.', import.meta.url).href;
  const frames = stack.match(/(?<=^ +at (.*\()?)(file:|\/).*:\d+:\d+/gm) ?? [];
  const frame = frames.find((place) => !place.startsWith(ownFolder));
  return frame ? ` (at ${basename(frame)})` : '';
}

// A thread's own streams hold their output until it is idle, so a solver's log would come late or never.
for (const stream of [process.stdout, process.stderr]) {
  stream._writev = undefined;
  stream._write = (output: string | Uint8Array, _encoding, done): void => {
    send({ stage: 'printed', output });
    done();
  };
}

process.once('beforeExit', () => send({ stage: 'threw', message: 'its promise can never settle' }));

perform(workerData).catch((error: unknown) => {
  if (!(error instanceof Error)) return send({ stage: 'threw', message: format(error) });
  // By name, since the solver may have imported another copy of cutegrad.
  if (error.name === 'UnsupportedProblemError') return send({ stage: 'refused', message: error.message });
  send({ stage: 'threw', message: error.message + placeOf(error) });
});
