import { CutegradError } from '../model/errors.js';
import { openResults, type ResultsFile } from './results-file.js';
import { instanceName, latestResults, variantOf, type Result } from './results.js';
import { solveInProcess } from './processes.js';
import type { Task } from './task.js';

export interface NamedFile {
  readonly name: string;
  readonly file: string;
}

export interface Run extends Omit<Task, 'file'> {
  /** The name that the results go under. */
  readonly name: string;
  /** What the name stands for, if it is a default that another solver might have too. */
  readonly source?: string;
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

interface Progress {
  readonly earlier: Result[];
  readonly fresh: Result[];
}

/** Solves the problems that have no result in `run.out` yet, and appends each result as it comes. */
export async function runSolver(problems: readonly NamedFile[], run: Run): Promise<Progress> {
  const file = openResults(run.out);
  try {
    return await solveRemaining(problems, run, file);
  } finally {
    file.close();
  }
}

async function solveRemaining(problems: readonly NamedFile[], run: Run, file: ResultsFile): Promise<Progress> {
  const { name, source, solver, options, timeLimit } = run;
  const variant = variantOf(options);
  const stored = latestResults(file.stored).filter((result) => result.solver === name);
  const namesake = source && stored.find((result) => result.source && result.source !== source);
  if (namesake) {
    const clash = `${run.out} has results of ${namesake.source} under the name ${name}, and this is ${source}`;
    throw new CutegradError(`${clash}: give it another --name, or add --name ${name} if they are the same solver`);
  }
  const settled = stored.filter((result) => !run.retry || result.status === 'returned');
  const byInstance = new Map(settled.map((result) => [instanceName(result), result]));
  const resultOf = (problem: NamedFile): Result | undefined =>
    byInstance.get(instanceName({ problem: problem.name, options: variant }));

  const earlier = problems.flatMap((problem) => resultOf(problem) ?? []);
  const queue = problems.filter((problem) => !resultOf(problem));
  const fresh: Result[] = [];
  run.onProgress(earlier.length);

  const work = async (): Promise<void> => {
    try {
      for (let next = queue.shift(); next; next = queue.shift()) {
        const outcome = await solveInProcess({ solver, file: next.file, options, timeLimit });
        const result = { solver: name, source, problem: next.name, options: variant, timeLimit, ...outcome };
        file.append(result);
        fresh.push(result);
        run.onProgress(earlier.length + fresh.length, result);
      }
    } finally {
      // After a failure the other jobs finish the problems that they have, and take no more.
      queue.length = 0;
    }
  };
  const jobs = await Promise.allSettled(Array.from({ length: Math.min(run.jobs, queue.length) }, work));
  for (const job of jobs) if (job.status === 'rejected') throw job.reason;
  return { earlier, fresh };
}
