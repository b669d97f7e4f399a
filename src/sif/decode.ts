import { headOfMps, isPlainMps } from '../../grammar/sif/mps/lines.js';
import { parseCards } from '../../grammar/sif/index.js';
import type { FileHead, SifFile } from '../../grammar/sif/tree.js';
import type { Model } from '../model/model.js';
import { assemble, type ModelData } from './assemble/model.js';
import { applyDefaultGroupType, checkAssignments, elementSignatures, groupSignatures } from './assemble/types.js';
import { headerOf } from './describe.js';
import { Diagnostics } from './diagnostics.js';
import { compileFunctions } from './functions/index.js';
import { MpsReader } from './mps/read.js';
import { checkOptions, limitsFrom, type SifOptions } from './options.js';
import { SECTIONS } from './sections/index.js';
import { applySettings, settableCards, type SettableCard } from './settings.js';
import { Runner } from './setup/run.js';
import { Setup } from './setup/setup.js';
import { withSource } from './setup/source.js';
import { cleanText } from './text.js';

const SIF_EXTENSION = /\.sif(\.gz|\.bz2)?$/i;

/** A file whose cards have run. Its data can be assembled only if there was no error. */
interface Reading {
  readonly head: FileHead;
  readonly settings: readonly SettableCard[];
  readonly types: Pick<Model, 'elementTypes' | 'groupTypes'>;
  readonly assembleData: () => ModelData;
}

/** Parses a SIF, MPS or QPS file and runs its cards. `path` is where the text came from, if from a file. */
export function decodeSif(source: string | Uint8Array, options: SifOptions = {}, path?: string): Model {
  checkOptions(options);
  const limits = limitsFrom(options.limits);
  const text = cleanText(source, limits.fileSize);
  const report = new Diagnostics(text, path, options.strict);
  const setup = new Setup(report, options, limits);
  const isMps = !options.fortranCompatible && !SIF_EXTENSION.test(path ?? '') && isPlainMps(text);
  const { head, settings, types, assembleData } = isMps ? runMps(text, setup) : runSif(text, setup);
  if (setup.variables.names.count === 0 && !setup.hasLostCards) warnOfNoVariables(setup, head, settings);
  const warnings = report.finish();
  setup.sets.checkChoices();

  const { name, classification, comments } = headerOf(head);
  const params = Object.fromEntries(settings.map((setting) => [setting.name, setting.value]));
  const origin = { file: path, params, classification, comments, warnings };
  const model = { name: name || stemOf(path), ...types, ...assembleData(), origin };
  return isMps ? model : withSource(model, { text, options });
}

function runMps(text: string, setup: Setup): Reading {
  const settings = applySettings([], setup.options.params);
  const reader = new MpsReader(setup);
  reader.read(text);
  const types = { elementTypes: [], groupTypes: [] };
  return { head: headOfMps(text), settings, types, assembleData: () => reader.assemble() };
}

function runSif(text: string, setup: Setup): Reading {
  const { report, options, limits } = setup;
  const file = parseCards(text, report, limits);
  if (!file) throw report.failure();

  // A file that has lost cards is still run, to find more errors; but a parameter's card may be among the lost.
  const settings = applySettings(settableCards(file), file.isComplete ? options.params : {});
  runDataPart(file, setup, settings);
  const declared = { elements: elementSignatures(setup), groups: groupSignatures(setup) };
  if (!file.isComplete) throw report.failure();
  const types = compileFunctions(file, declared, { report, limits, externals: options.externals });
  return { head: file, settings, types, assembleData: () => assemble(setup, file.maximize) };
}

function warnOfNoVariables(setup: Setup, { name }: FileHead, settings: readonly SettableCard[]): void {
  const values = settings.map(({ name, value }) => `${name} = ${value}`).join(', ');
  const message = `the problem has no variables${values && ` when ${values}`}`;
  setup.warn('no-variables', message, name ?? { line: 1, column: 1 });
}

function runDataPart(file: SifFile, setup: Setup, settings: readonly SettableCard[]): void {
  setup.hasLostCards = !file.isComplete;
  const runner = new Runner(setup, new Map(settings.map(({ card, value }) => [card, value])));
  for (const section of file.sections) runner.run(section, SECTIONS[section.name](setup, section));
  applyDefaultGroupType(setup);
  if (!setup.hasLostCards) checkAssignments(setup);
}

function stemOf(path = 'UNNAMED'): string {
  return path.replace(/^.*[/\\]/, '').split('.')[0];
}
