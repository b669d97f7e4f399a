import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { packageRoot } from '../platform/package-root.js';
import { CutegradError } from '../model/errors.js';
import type { Failed, Loaded, Outcome } from './results.js';
import type { Message, Task } from './worker.js';

/** The least time allowed for each stage other than solving: importing, loading the problem, measuring the result. */
const STAGE_SECONDS = 120;
/** setTimeout fires at once beyond this. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Fails at once, and clearly, on a module that would fail for every problem. */
export async function checkSolverModule(module: string): Promise<void> {
  const outcome = await runThread({ module, options: {}, timeLimit: 0 });
  if (outcome) throw new CutegradError(`${module}: ${outcome.message}`);
}

/** A fresh thread for each problem: nothing that a solver does or leaves behind can affect the next. */
export async function solveInThread(task: Task & { readonly file: string }): Promise<Outcome> {
  return (await runThread(task)) as Outcome;
}

/** Undefined when there is no problem to solve, and the module is sound. */
function runThread(task: Task): Promise<Outcome | undefined> {
  const worker = new Worker(join(packageRoot(), 'dist', 'worker.js'), { workerData: task });

  return new Promise((resolve) => {
    let stage = 'importing the solver';
    let loaded: Loaded | undefined;
    let timer: NodeJS.Timeout | undefined;
    let uncaught: string | undefined;

    const finish = (outcome?: Outcome): void => {
      clearTimeout(timer);
      resolve(outcome);
      worker.removeAllListeners('message');
      void worker.terminate();
    };
    const fail = (status: Failed['status'], message: string): void =>
      finish({ status: stage === 'loading' ? 'unloadable' : status, ...loaded, message });
    const begin = (next: string, seconds = Math.max(task.timeLimit, STAGE_SECONDS)): void => {
      stage = next;
      clearTimeout(timer);
      const expire = (): void => fail('timeout', `still ${stage} after ${seconds} s`);
      timer = setTimeout(expire, Math.min(seconds * 1000, LONGEST_DELAY));
    };

    begin(stage);
    // An error can overtake the messages that say in which stage it arose. The exit cannot.
    worker.on('error', (error: unknown) => (uncaught = error instanceof Error ? error.message : String(error)));
    worker.on('exit', (code) => fail('error', uncaught ?? `the thread ended with code ${code} while ${stage}`));
    worker.on('message', (message: Message) => {
      switch (message.stage) {
        case 'printed':
          // Standard output is kept for the command's own result.
          return void process.stderr.write(message.output);
        case 'imported':
          return task.file === undefined ? finish() : begin('loading');
        case 'solving':
          loaded = message.loaded;
          return begin('solving', task.timeLimit);
        case 'measuring':
          return begin('measuring');
        case 'returned':
          return finish(message.outcome);
        case 'refused':
          return fail('unsupported', message.message);
        case 'threw':
          return fail('error', message.message);
      }
    });
  });
}
