/**
 * A peer is a program, run in a folder that holds inputs.bin: the doubles of `Inputs`, in order.
 * Given `check`, it writes the doubles of `resultsOf` to results.bin. Given `time`, it prints its seconds per call
 * for each of EVALUATIONS.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Problem } from 'cutegrad';
import { errorOf, inputsFor, resultsOf } from '../workload.js';

/** SIFDecode writes its data files with fewer digits than a double has. */
const TOLERANCE = 1e-6;

const ONE_THREAD = {
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  XLA_FLAGS: '--xla_cpu_multi_thread_eigen=false',
  NPROC: '1',
  JAX_CPU_ENABLE_ASYNC_DISPATCH: 'false',
};

export function run(folder: string, [program, ...args]: readonly string[]): string {
  return execFileSync(program, args, { cwd: folder, encoding: 'utf8', env: { ...process.env, ...ONE_THREAD } });
}

export function inScratchFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'cutegrad-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Told of each of `resultsOf` that a peer gives otherwise, and the relative gap. */
export type OnDifference = (what: string, gap: number) => void;

export interface PeerOptions {
  /** Without it, a difference is an error. */
  readonly onDifference?: OnDifference;
  /** The last of `resultsOf` that the peer gives, if it stops short. */
  readonly upTo?: string;
}

export class PeerDiffers extends Error {}

/** Times a peer, once it has been found to compute what `problem` does. */
export function timePeer(
  folder: string,
  command: readonly string[],
  problem: Problem,
  options: PeerOptions = {},
): number[] {
  const { x, y, v } = inputsFor(problem);
  writeFileSync(join(folder, 'inputs.bin'), Float64Array.from([x[0], x[1], y, v].flatMap((part) => [...part])));
  run(folder, [...command, 'check']);
  compare(problem, new Float64Array(Uint8Array.from(readFileSync(join(folder, 'results.bin'))).buffer), options);
  return run(folder, [...command, 'time'])
    .trim()
    .split(/\s+/)
    .map(Number);
}

function compare(problem: Problem, theirs: Float64Array, { onDifference, upTo }: PeerOptions): void {
  let next = 0;
  for (const [what, ours] of Object.entries(resultsOf(problem, upTo === undefined))) {
    const error = errorOf(theirs.subarray(next, (next += ours.length)), ours);
    if (error > TOLERANCE) {
      if (!onDifference) throw new PeerDiffers(`${problem.name}: the peer's ${what} differs by ${error}`);
      onDifference(what, error);
    }
    if (what === upTo) return;
  }
}
