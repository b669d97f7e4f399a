import { basename } from 'node:path';
import { CutegradError } from '../model/errors.js';
import type { Model } from '../model/model.js';
import type { Problem } from '../problem/problem.js';
import { writeC } from './c/write.js';
import { withoutExternals } from './externals.js';
import { writeNlFiles } from './nl/target.js';
import { JULIA } from './program/julia.js';
import { MATLAB } from './program/matlab.js';
import { PYTHON } from './program/python.js';
import { writeProgram } from './program/write.js';
import { saveExport } from './save.js';
import { writeSif } from './sif/write.js';
import { EXPORT_TARGETS, type ExportTarget } from './target-names.js';
import type { ExportStyle, ExportedFile, Target } from './target.js';

/** To add a target, give it a line here and its name in target-names.ts. */
const TARGETS: Readonly<Record<ExportTarget, Target>> = {
  python: (job) => writeProgram(job, PYTHON),
  matlab: (job) => writeProgram(job, MATLAB),
  julia: (job) => writeProgram(job, JULIA),
  sif: writeSif,
  nl: writeNlFiles,
  c: writeC,
};

const LANGUAGES: readonly ExportTarget[] = ['python', 'matlab', 'julia'];

/** Each choice of style, with its flag on the command line and the targets that have it. */
const STYLES: Readonly<Record<keyof ExportStyle, { flag: string; targets: readonly ExportTarget[] }>> = {
  s2mpj: { flag: '--s2mpj', targets: LANGUAGES },
  comments: { flag: '--comments', targets: LANGUAGES },
  keepConstraintFormat: { flag: '--keep-constraint-format', targets: LANGUAGES },
  liftIntermediates: { flag: '--lift-intermediates', targets: ['sif'] },
};

export interface ExportOptions extends ExportStyle {
  readonly to: ExportTarget;
  /** The name to export it under. The default is its SIF file's name, or else its own. */
  readonly name?: string;
  /** A folder to save the file in, whole or not at all. It is made if need be. */
  readonly out?: string;
  /** @internal The arguments of `cutegrad export` that load this problem, without its parameters. */
  readonly source?: readonly string[];
}

/**
 * Writes a problem as a file of another language or format. A Python, MATLAB or Julia file from SIF can be set up at any
 * parameters, with those that the problem was loaded with as the defaults.
 */
export function exportProblem(problem: Problem, options: ExportOptions): ExportedFile {
  if (!problem?.model) throw new CutegradError('exportProblem needs a problem, such as loadSif or build() returns');
  const style = styleOf(options);
  const { model, derivatives } = problem;
  const { to, name = defaultName(model), out, source = [defaultName(model)] } = options;
  if (typeof name !== 'string' || !name) throw new CutegradError('the name to export under must be a nonempty string');
  const flags = Object.keys(style).map((key) => STYLES[key as keyof ExportStyle].flag);
  const command = ['cutegrad', 'export', ...source, '--to', to, ...flags, ...(options.name ? ['--name', name] : [])];

  let file: ExportedFile;
  try {
    file = TARGETS[to]({ ...withoutExternals(model, derivatives), derivatives, name, command, ...style });
  } catch (error) {
    const isTooLong = error instanceof RangeError && error.message === 'Invalid string length';
    if (!isTooLong && !(error instanceof CutegradError)) throw error;
    const reason = isTooLong ? 'the file would be longer than a string can be' : error.message;
    throw new CutegradError(`cannot export ${name}: ${reason}`, { cause: error });
  }
  if (out !== undefined) saveExport(file, out, model.origin.file);
  return file;
}

/** The choices that are set, once they are known to suit the target. */
export function styleOf(options: Pick<ExportOptions, 'to' | keyof ExportStyle>): ExportStyle {
  if (!EXPORT_TARGETS.includes(options?.to)) {
    throw new CutegradError(`the option "to" must be one of ${EXPORT_TARGETS.join(', ')}, not ${String(options?.to)}`);
  }
  const chosen = Object.entries(STYLES).filter(([key]) => options[key as keyof ExportStyle]);
  for (const [key, { flag, targets }] of chosen) {
    if (targets.includes(options.to)) continue;
    throw new CutegradError(`the option ${key} (${flag}) is for ${targets.join(', ')}, not for ${options.to}`);
  }
  return Object.fromEntries(chosen.map(([key]) => [key, true]));
}

/** The file's name, as in S2MPJ, since several files of the collection have the same NAME card. */
function defaultName({ name, origin }: Model): string {
  return /^(.+)\.sif(\.gz|\.bz2)?$/i.exec(basename(origin.file ?? ''))?.[1] ?? name;
}
