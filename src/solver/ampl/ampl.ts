import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeNl, type NlFiles } from '../../export/nl/nl.js';
import { withInlinedCalls } from '../../fortran/inline/model.js';
import { CutegradError } from '../../model/errors.js';
import { UnsupportedProblemError } from '../../model/unsupported.js';
import { onTermination } from '../../platform/termination.js';
import type { Problem } from '../../problem/problem.js';
import { modelStartingAt, type Settings } from '../controls.js';
import { withoutPoint, type SolverAnswer } from '../solver.js';
import { runProgram, type Exit } from './process.js';
import { parseSol } from './sol.js';

const SHOWN_LINES = 5;

/** Solves by AMPL's protocol: the program reads a .nl file, and writes a .sol file beside it. */
export async function solveWithProgram(program: string, problem: Problem, settings: Settings): Promise<SolverAnswer> {
  const files = filesOf(problem, settings);
  const folder = mkdtempSync(join(tmpdir(), 'cutegrad-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const release = onTermination(remove);
  try {
    const stub = join(folder, 'problem');
    for (const kind of ['nl', 'row', 'col'] as const) writeFileSync(`${stub}.${kind}`, files[kind]);
    const exit = await runProgram(program, stub, settings);
    const answer = existsSync(`${stub}.sol`)
      ? answerIn(readFileSync(`${stub}.sol`, 'utf8'), problem, files)
      : withoutPoint(problem, 'failed', describeSilence(exit));
    const wasCutShort = exit.isLate && (answer.status === 'failed' || answer.status === 'limit');
    return wasCutShort ? { ...answer, status: 'limit', message: 'the time limit was reached' } : answer;
  } finally {
    release();
    remove();
  }
}

function filesOf(problem: Problem, { warmStart }: Settings): NlFiles {
  try {
    return writeNl(withInlinedCalls(modelStartingAt(problem, warmStart), 'ad', { evenIfSlower: true }));
  } catch (error) {
    if (!(error instanceof CutegradError) || error instanceof UnsupportedProblemError) throw error;
    throw new UnsupportedProblemError(problem, error.message.replace(`${problem.name}: `, ''));
  }
}

function answerIn(text: string, problem: Problem, { variables, constraints, maximizes }: NlFiles): SolverAnswer {
  try {
    // Without a code, only our own measures can say whether the point is a solution.
    const { status = 'optimal', message, primals, duals } = parseSol(text, problem.n, problem.m);
    if (!primals) return withoutPoint(problem, status, message);
    // AMPL's duals are the slopes of the file's objective by the constraints' bounds.
    const y = duals && inOurOrder(duals, constraints).map((dual) => (maximizes ? dual : 0 - dual));
    return { x: inOurOrder(primals, variables), y, status, message };
  } catch (error) {
    if (!(error instanceof CutegradError)) throw error;
    return withoutPoint(problem, 'failed', error.message);
  }
}

function inOurOrder(values: Float64Array, ourIndices: Int32Array): Float64Array {
  const ordered = new Float64Array(values.length);
  ourIndices.forEach((index, k) => (ordered[index] = values[k]));
  return ordered;
}

function describeSilence({ failure, output }: Exit): string {
  const lastLines = output.split(/\r?\n/).filter((line) => line.trim());
  return [
    `it wrote no .sol file${failure ? `, and ended with ${failure}` : ''}`,
    ...lastLines.slice(-SHOWN_LINES),
  ].join('\n');
}
