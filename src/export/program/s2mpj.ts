import type { FunctionPart, SifFile } from '../../../grammar/sif/tree.js';
import { fortranName } from '../../fortran/names.js';
import { evaluator, FLOAT64 } from '../../graph/evaluate.js';
import { topologicalOrder } from '../../graph/walk.js';
import { VARIABLE_KINDS, type FunctionType, type Model } from '../../model/model.js';
import { classify } from '../classify.js';
import type { ExportedFile } from '../target.js';
import { numbers, type Data } from './data.js';
import type { Language } from './language.js';
import { readPart, runtimeOf } from './runtime.js';

const VARIABLE_LETTERS = { real: 'C', integer: 'I', binary: 'B' } as const;

/** CUTEst's classification, after C- for the collection and a letter for the kind of the variables. */
export function s2mpjClassification(model: Model): string {
  const stated = model.origin.classification || classify(model);
  if (/^.-/.test(stated)) return stated;
  const kinds = [...new Set(model.variables.kind)];
  return `C-${kinds.length > 1 ? 'M' : VARIABLE_LETTERS[VARIABLE_KINDS[kinds[0] ?? 0]]}${stated}`;
}

/** `efpar` and `gfpar`: the values of the GLOBALS, which are there to be read, since the kernels have them built in. */
export function globalFields(model: Model, file?: SifFile): Record<string, Data> {
  return {
    efpar: numbers(globalsOf(file?.elements, model.elementTypes)),
    gfpar: numbers(globalsOf(file?.groups, model.groupTypes)),
  };
}

function globalsOf(part: FunctionPart | undefined, types: readonly FunctionType[]): number[] {
  const assignments = part?.globals.filter(({ code }) => !code.endsWith('+')) ?? [];
  const names = assignments.map((card) => fortranName((card.code === 'A' ? card.field2 : card.field3)?.text ?? ''));
  return [...new Set(names)].map((name) => {
    // A type may give the name another value, which then seldom is a constant.
    const candidates = types.flatMap((type) => type.cards?.temporaries.get(name) ?? []);
    const constant = candidates.find((node) =>
      topologicalOrder([node]).every(({ kind }) => kind === 'constant' || kind === 'operation'),
    );
    return constant ? evaluator([constant], FLOAT64)([], [])[0] : NaN;
  });
}

export function problemsFolder({ title }: Language): string {
  return `${title.toLowerCase()}_problems`;
}

export function libraryFile(language: Language): Omit<ExportedFile, 'warnings'> {
  const runtime = (): string => runtimeOf(language, { fixed: true, setup: true, nested: true, s2mpj: true });
  const text = language.library?.(runtime()) ?? readPart(language, 's2mpjlib');
  return { fileName: `s2mpjlib${language.extension}`, text: `${text}\n` };
}
