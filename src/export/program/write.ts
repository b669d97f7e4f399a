import { CutegradError } from '../../model/errors.js';
import { CONSTRAINT_KINDS, type Model } from '../../model/model.js';
import { commented, creditsOf, parameterPhrase } from '../comments.js';
import { flatten } from '../flatten/flatten.js';
import { identifier } from '../names.js';
import { parseSource } from '../setup/translate.js';
import type { ExportedFile, Job } from '../target.js';
import { flag, printData, record, reference } from './data.js';
import { lowerFixed } from './fixed.js';
import { Helpers } from './helpers.js';
import { printKernel } from './kernels.js';
import type { Language } from './language.js';
import { lowerResizable } from './resizable.js';
import { runtimeOf } from './runtime.js';
import { globalFields, libraryFile, problemsFolder, s2mpjClassification } from './s2mpj.js';

/** MATLAB's limit, and the tightest. */
const MAX_NAME_LENGTH = 63;

/** One file that holds the problem and the language's runtime, unless S2MPJ's layout has a library for that. */
export function writeProgram(given: Job, language: Language): ExportedFile {
  // Parameters that could be changed are now just numbers, and alone they are no reason to sweep over levels.
  const { intermediates } = given.model;
  const job =
    intermediates?.count === intermediates?.parameterCount ? { ...given, model: flatten(given.model, true) } : given;
  const { model, source, s2mpj = false } = job;
  const name = identifier(job.name);
  if (job.keepConstraintFormat) checkConstraintFormat(model);
  const comment = (lines: readonly string[]): string => commented(language.commentMarker, lines).join('\n');

  const helpers = new Helpers(language);
  const withHelpers = { ...language, notation: helpers.notation };

  // A file without parameters has one size anyway, and its numbers are smaller and quicker to load than its cards.
  const needsCards = source && (Object.keys(model.origin.params).length > 0 || job.comments);
  const file = source && (needsCards || s2mpj) ? parseSource(source) : undefined;
  const resizable = needsCards && file ? lowerResizable(job, file, source, withHelpers) : undefined;
  const warnings = needsCards && !resizable ? ['its set-up cannot be translated, so it has one size'] : [];
  const { types, fields, setup } = resizable ?? lowerFixed(job, withHelpers);

  const isNested = model.intermediates !== undefined;
  const runtime = runtimeOf(language, { fixed: !resizable, setup: !!resizable, nested: isNested, s2mpj });
  const kernels = types.map((type) => type.kernels.map((kernel) => printKernel(kernel, language)).join('\n\n'));
  const helperCode = helpers.definitions();
  checkName(name, language, [runtime, ...helperCode, ...kernels, 'problem_data() set_up() super() dict()'].join('\n'));

  const pbclass = s2mpj ? s2mpjClassification(model) : model.origin.classification;
  const data = record({
    name,
    sifpbname: job.name,
    pbclass,
    group_set: reference(isNested ? 'nested_group_set' : 'group_set'),
    keeps_constraint_format: flag(job.keepConstraintFormat),
    scales_variables: flag(source?.options.applyVariableScaling),
    ...(s2mpj && globalFields(model, file)),
    ...fields,
  });

  // No text of the user's is in the first two lines, where Python would look for the name of an encoding.
  const parameters = resizable ? Object.values(model.origin.params).map(String) : [];
  const header = comment([
    `${name}, exported to ${language.title} by cutegrad.`,
    '',
    ...language.usage(name, parameters, s2mpj).map((line) => `    ${line}`),
    '',
    `This is the problem ${job.name}${parameters.length ? ', by default' : ''}${parameterPhrase(model)}.`,
    '',
    ...creditsOf(model),
    ...(s2mpj ? ['', `classification = ${language.data.string(pbclass)}`] : []),
  ]);
  const sections = language.layout(name, {
    runtime,
    s2mpj,
    setup,
    kernels: [...helperCode, ...kernels.map((text, k) => `${comment([types[k].name])}\n${text}`)].join('\n\n'),
    data: printData(data, language),
  });
  const text = `${[header, ...sections].filter(Boolean).join('\n\n')}\n`;
  const fileName = name + language.extension;
  if (!s2mpj) return { fileName, text, warnings };
  return { fileName: `${problemsFolder(language)}/${fileName}`, text, warnings, companions: [libraryFile(language)] };
}

/** A problem named like a function that its own `code` calls would take that function's place. */
function checkName(name: string, language: Language, code: string): void {
  const statements = code.replace(new RegExp(`^\\s*${language.commentMarker}.*`, 'gm'), '');
  const isCalled = new RegExp(`(?<![\\w.])${name}\\(`).test(statements);
  if (name.length > MAX_NAME_LENGTH) {
    throw new CutegradError(`the name has more than ${MAX_NAME_LENGTH} characters: choose another with --name`);
  }
  if (isCalled || language.reserved.includes(name)) {
    throw new CutegradError(`the name ${name} is already taken in ${language.title}: choose another with --name`);
  }
}

/** A type and a range say where a constraint lies only if one of its ends is 0, and for an equation both. */
function checkConstraintFormat({ constraints: { groups, kind, lower, upper }, groups: { names } }: Model): void {
  const misfit = kind.findIndex((index, i) => {
    const relation = CONSTRAINT_KINDS[index];
    return (relation !== '<=' && lower[i] !== 0) || (relation !== '>=' && upper[i] !== 0);
  });
  if (misfit < 0) return;
  const constraint = `${lower[misfit]} <= ${names[groups[misfit]]} <= ${upper[misfit]}`;
  throw new CutegradError(`ctypes and ranges cannot state ${constraint}: leave out --keep-constraint-format`);
}
