import { fork, type ChildProcess } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CutegradError } from '../model/errors.js';
import { packageRoot } from '../platform/package-root.js';
import { onTermination } from '../platform/termination.js';
import { afterSeconds } from '../platform/timer.js';
import type { Failed, Loaded, Outcome } from './results.js';
import type { Message, SolverSource, Task } from './task.js';

/** The least time allowed for each stage other than solving: importing, loading the problem, measuring the result. */
const STAGE_SECONDS = 120;
/** How long a worker that has answered may take to flush its output and exit. */
const EXIT_SECONDS = 2;
/** Elsewhere a worker leads a process group, so that whatever it has started can be ended with it. */
const HAS_GROUPS = process.platform !== 'win32';

/** Fails at once, and clearly, on a solver that would fail for every problem. */
export async function checkSolver(solver: SolverSource): Promise<void> {
  const outcome = await runWorker({ solver, options: {}, timeLimit: 0 });
  if (outcome) throw new CutegradError(`${'module' in solver ? `${solver.module}: ` : ''}${outcome.message}`);
}

/** A fresh process for each problem: no crash, hang or leak can affect the next. */
export async function solveInProcess(task: Task & { readonly file: string }): Promise<Outcome> {
  return (await runWorker(task)) as Outcome;
}

/** Undefined when there is no problem to solve, and the solver is sound. */
async function runWorker(task: Task): Promise<Outcome | undefined> {
  // A worker that is killed cannot remove its own temporary files.
  const scratch = mkdtempSync(join(tmpdir(), 'cutegrad-run-'));
  const worker = fork(join(packageRoot(), 'dist', 'worker.js'), {
    // Standard output is kept for the command's own result.
    stdio: ['ignore', 2, 2, 'ipc'],
    // glibc reserves 64 MB of addresses for each thread that allocates, which `ulimit -v` would count.
    env: { ...(addressSpaceLimit() && { MALLOC_ARENA_MAX: '1' }), ...process.env, TMPDIR: scratch, TEMP: scratch },
    serialization: 'advanced',
    detached: HAS_GROUPS,
  });
  const cleanUp = (): void => {
    kill(worker);
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  };
  const release = onTermination(cleanUp);
  try {
    return await supervise(worker, task);
  } finally {
    release();
    cleanUp();
  }
}

/** Follows a worker through its stages until it has ended. The first outcome stands. */
function supervise(worker: ChildProcess, task: Task): Promise<Outcome | undefined> {
  let stage = 'importing the solver';
  let loaded: Loaded | undefined;
  let timer: NodeJS.Timeout | undefined;
  let ending: { readonly outcome?: Outcome } | undefined;

  const finish = (outcome?: Outcome, graceSeconds = EXIT_SECONDS): void => {
    ending ??= { outcome };
    clearTimeout(timer);
    timer = afterSeconds(graceSeconds, () => kill(worker));
  };
  const failure = (status: Failed['status'], message: string): Failed => {
    return { status: stage === 'loading' ? 'unloadable' : status, ...loaded, message };
  };
  const begin = (next: string, seconds = Math.max(task.timeLimit, STAGE_SECONDS)): void => {
    stage = next;
    clearTimeout(timer);
    timer = afterSeconds(seconds, () => finish(failure('timeout', `still ${stage} after ${seconds} s`), 0));
  };
  const receive = (message: Message): void => {
    switch (message.stage) {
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
        return finish(failure('unsupported', message.message));
      case 'threw':
        return finish(failure('error', message.message));
    }
  };

  begin(stage);
  return new Promise<Outcome | undefined>((resolve, reject) => {
    worker.on('message', (message: Message) => ending || receive(message));
    worker.on('error', (cause) =>
      reject(new CutegradError(`cannot start a process: ${cause.message}; try fewer --jobs`, { cause })),
    );
    // 'close' comes after the last message, which 'exit' may not.
    worker.on('close', (code, signal) => {
      resolve(ending ? ending.outcome : failure('error', describeEnd(code, signal, stage)));
    });
    // If the worker has died already, 'close' says why.
    if (worker.connected) worker.send(task, () => {});
  }).finally(() => clearTimeout(timer));
}

function kill(worker: ChildProcess): void {
  if (!HAS_GROUPS || worker.pid === undefined) return void worker.kill('SIGKILL');
  try {
    process.kill(-worker.pid, 'SIGKILL');
  } catch {
    // Nothing is left of the group.
  }
}

function describeEnd(code: number | null, signal: NodeJS.Signals | null, stage: string): string {
  if (!signal) return `the process ended with code ${code} while ${stage}`;
  const limit = addressSpaceLimit();
  const cause = limit
    ? `; ulimit -v allows it only ${Math.round(limit / 2 ** 20)} MB, which may be the cause`
    : ['SIGABRT', 'SIGKILL'].includes(signal) && ', as happens when memory runs out';
  return `the process was ended by ${signal} while ${stage}${cause || ''}`;
}

/** In bytes, if Linux says that there is one. */
function addressSpaceLimit(): number | undefined {
  const limits = existsSync('/proc/self/limits') ? readFileSync('/proc/self/limits', 'utf8') : '';
  return Number(/^Max address space +(\d+)/m.exec(limits)?.[1]) || undefined;
}
