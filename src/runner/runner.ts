import { CutegradError } from '../model/errors.js';
import { appendResult, openResults } from './results-file.js';
import { instanceName, latestResults, variantOf, type Result } from './results.js';
import { solveInThread } from './threads.js';
import type { Task } from './worker.js';

export interface NamedFile {
  readonly name: string;
  readonly file: string;
}

export interface Run extends Omit<Task, 'file'> {
  /** The name that the results go under. */
  readonly solver: string;
  readonly out: string;
  readonly jobs: number;
  /** Whether to run again what has a result other than 'returned'. */
  readonly retry: boolean;
  readonly onProgress: (done: number, result?: Result) => void;
}

/** Every `count`th problem by name, from the `index`th (from 1), so that families of like cost are spread out. */
export function shardOf(problems: readonly NamedFile[], index: number, count: number): NamedFile[] {
  // Not by locale, which may differ between machines.
  const sorted = problems.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  sorted.forEach(({ name, file }, k) => {
    if (name === sorted[k - 1]?.name)
      throw new CutegradError(`${sorted[k - 1].file} and ${file} are both named ${name}`);
  });
  return sorted.filter((_, k) => k % count === index - 1);
}

/** Solves the problems that have no result in `run.out` yet, and appends each result as it comes. */
export async function runSolver(
  problems: readonly NamedFile[],
  run: Run,
): Promise<{ earlier: Result[]; fresh: Result[] }> {
  const { solver, module, options, timeLimit } = run;
  const variant = variantOf(options ?? {});
  const stored = latestResults(openResults(run.out)).filter((result) => result.solver === solver);
  const settled = stored.filter((result) => !run.retry || result.status === 'returned');
  const byInstance = new Map(settled.map((result) => [instanceName(result), result]));
  const resultOf = ({ name }: NamedFile): Result | undefined =>
    byInstance.get(instanceName({ problem: name, options: variant }));

  const earlier = problems.flatMap((problem) => resultOf(problem) ?? []);
  const queue = problems.filter((problem) => !resultOf(problem));
  const fresh: Result[] = [];
  run.onProgress(earlier.length);

  const work = async (): Promise<void> => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      const outcome = await solveInThread({ module, file: next.file, options, timeLimit });
      const result = { solver, problem: next.name, options: variant, timeLimit, ...outcome };
      appendResult(run.out, result);
      fresh.push(result);
      run.onProgress(earlier.length + fresh.length, result);
    }
  };
  await Promise.all(Array.from({ length: Math.min(run.jobs, queue.length) }, work));
  return { earlier, fresh };
}
