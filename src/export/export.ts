import { basename } from 'node:path';
import { externalsOf } from '../graph/walk.js';
import { CutegradError } from '../model/errors.js';
import { membersByType } from '../model/lists.js';
import type { Model } from '../model/model.js';
import type { Problem } from '../problem/problem.js';
import { JULIA } from './program/julia.js';
import { MATLAB } from './program/matlab.js';
import { PYTHON } from './program/python.js';
import { writeProgram } from './program/write.js';
import { saveFile } from './save.js';
import { writeSif } from './sif/write.js';
import { EXPORT_TARGETS, type ExportTarget } from './target-names.js';
import type { ExportedFile, Target } from './target.js';

const TARGETS: Readonly<Record<ExportTarget, Target>> = {
  python: (job) => writeProgram(job, PYTHON),
  matlab: (job) => writeProgram(job, MATLAB),
  julia: (job) => writeProgram(job, JULIA),
  sif: writeSif,
};

export interface ExportOptions {
  readonly to: ExportTarget;
  /** The name to export it under. The default is its SIF file's name, or else its own. */
  readonly name?: string;
  /** A folder to save the file in, whole or not at all. It is made if need be. */
  readonly out?: string;
  /** @internal The arguments of `cutegrad export` that load this problem, without its parameters. */
  readonly source?: readonly string[];
}

/** Writes a problem, at the parameters it was loaded with, as one self-contained Python, MATLAB, Julia or SIF file. */
export function exportProblem(problem: Problem, options: ExportOptions): ExportedFile {
  if (!problem?.model) throw new CutegradError('exportProblem needs a problem, such as loadSif or build() returns');
  if (!EXPORT_TARGETS.includes(options?.to)) {
    throw new CutegradError(`the option "to" must be one of ${EXPORT_TARGETS.join(', ')}, not ${String(options?.to)}`);
  }
  const { model, derivatives } = problem;
  const { to, name = defaultName(model), out, source = [defaultName(model)] } = options;
  if (typeof name !== 'string' || !name) throw new CutegradError('the name to export under must be a nonempty string');
  const command = ['cutegrad', 'export', ...source, '--to', to, ...(options.name ? ['--name', name] : [])];

  let file: ExportedFile;
  try {
    refuseExternals(model);
    file = TARGETS[to]({ model, derivatives, name, command });
  } catch (error) {
    const isTooLong = error instanceof RangeError && error.message === 'Invalid string length';
    if (!isTooLong && !(error instanceof CutegradError)) throw error;
    const reason = isTooLong ? 'the file would be longer than a string can be' : error.message;
    throw new CutegradError(`cannot export ${name}: ${reason}`, { cause: error });
  }
  if (out !== undefined) saveFile(file, out, model.origin.file);
  return file;
}

/** The file's name, as in S2MPJ, since several files of the collection have the same NAME card. */
function defaultName({ name, origin }: Model): string {
  return /^(.+)\.sif(\.gz|\.bz2)?$/i.exec(basename(origin.file ?? ''))?.[1] ?? name;
}

function refuseExternals({ elementTypes, elements, groupTypes, groups }: Model): void {
  const used = [...membersByType(elementTypes, elements.type), ...membersByType(groupTypes, groups.type)];
  const cards = used.flatMap(({ type }) => [...(type.cards?.gradient ?? []), ...(type.cards?.hessian ?? [])]);
  const externals = externalsOf([...used.map(({ type }) => type), ...cards].map(({ value }) => value));
  if (externals.length) {
    throw new CutegradError(`it calls external code (${externals.join(', ')}), which cannot be written as formulas`);
  }
}
