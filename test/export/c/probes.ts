// Builds exported C files with the two probes beside this file, and reads what they print.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportProblem } from '../../../src/export/export.js';
import { packageRoot } from '../../../src/platform/package-root.js';
import type { Problem } from '../../../src/problem/problem.js';
import { inTemporaryFolder, numbersIn } from '../probe.js';

export const COMPILER = { tool: 'cc', command: process.env.CC ?? 'cc', check: ['--version'] };
export const STRICT = ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Wshadow', '-Werror'];

export interface Line {
  readonly routine: string;
  readonly quantity: string;
  readonly words: string[];
  readonly values: number[];
}

export function run(folder: string, [program, ...args]: readonly string[], input?: Float64Array): string {
  const options = { cwd: folder, input, maxBuffer: Infinity, timeout: 600_000 };
  return execFileSync(program, args, { ...options, stdio: 'pipe' }).toString();
}

export function linesOf(output: string): Line[] {
  return output.split('\n').flatMap((line) => {
    const [, routine, quantity, rest] = /^(\w+) (\w+)(.*)$/s.exec(line) ?? [];
    if (!routine) return [];
    return { routine, quantity, words: rest.split(rest[0] ?? ' ').slice(1), values: numbersIn(rest) };
  });
}

export const exportAs = (name: string, problem: Problem) => exportProblem(problem, { to: 'c', name });

/** Compiles a probe to an object file in the folder, and returns its path. `compile` is a compiler with its flags. */
export function compileProbe(folder: string, compile: readonly string[], name: 'nlp' | 'cutest', cint = false): string {
  const object = join(folder, `${name}${cint ? '-cint' : ''}.o`);
  const source = join(packageRoot(), 'test', 'export', 'c', `${name}-probe.c`);
  // The probes declare CUTEst's routines without their parameters, as C allowed until 2023.
  run(folder, [...compile, '-std=c99', '-w', '-O0', '-I.', ...(cint ? ['-DCINT'] : []), '-c', source, '-o', object]);
  return object;
}

/** Builds the problem once, for any number of runs of the probes. */
export class Probes {
  private readonly linked = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly compile: readonly string[],
    problem: Problem,
    /** The probes' object files, which may be shared between problems that use the same flags. */
    private readonly objects = new Map<string, string>(),
  ) {
    writeFileSync(join(folder, 'P.c'), exportAs('P', problem).text);
    run(folder, [...compile, ...STRICT, '-c', 'P.c']);
  }

  nlp(y: ArrayLike<number>, v: ArrayLike<number>, points: ArrayLike<number>[]): Line[] {
    const input = Float64Array.from([y, v, ...points].flatMap((part) => Array.from(part)));
    return linesOf(run(this.folder, [this.program('nlp')], input));
  }

  cutest(orders: readonly number[], cint: boolean): Line[] {
    return linesOf(run(this.folder, [this.program('cutest', cint), ...orders.map(String)]));
  }

  private program(name: 'nlp' | 'cutest', cint = false): string {
    const program = `./${name}${cint ? '-cint' : ''}`;
    if (!this.objects.has(program)) this.objects.set(program, compileProbe(this.folder, this.compile, name, cint));
    if (!this.linked.has(program)) {
      run(this.folder, [...this.compile, this.objects.get(program)!, 'P.o', '-lm', '-o', program]);
    }
    this.linked.add(program);
    return program;
  }
}

/** max|a − b| / max(1, max|b|). An entry that is not finite must be so in both. */
export function gapBetween(found: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (found.length !== expected.length) return Infinity;
  let [gap, scale] = [0, 1];
  for (let k = 0; k < found.length; k++) {
    if (Number.isFinite(expected[k]) !== Number.isFinite(found[k])) return Infinity;
    if (!Number.isFinite(expected[k])) continue;
    gap = Math.max(gap, Math.abs(found[k] - expected[k]));
    scale = Math.max(scale, Math.abs(expected[k]));
  }
  return gap / scale;
}

/** c, J·v and ∇²L·v at x, from the problem's C file, with ones for y and v. */
export function productsInC(problem: Problem, x: number[], flags: readonly string[]): number[][] {
  const [y, v] = [problem.m, problem.n].map((length) => new Float64Array(length).fill(1));
  const compile = [COMPILER.command, ...flags, '-DCUTEGRAD_NO_CUTEST'];
  const lines = inTemporaryFolder((folder) => new Probes(folder, compile, problem).nlp(y, v, [x]));
  return ['c', 'Jv', 'HLv'].map((wanted) => lines.find(({ quantity }) => quantity === wanted)!.values);
}
