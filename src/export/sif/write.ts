import { counted } from '../../model/counted.js';
import type { FunctionType, Model } from '../../model/model.js';
import { classify } from '../classify.js';
import { commented, creditsOf, parameterPhrase } from '../comments.js';
import { withLinearGroups } from '../flatten/affine.js';
import { flatten } from '../flatten/flatten.js';
import { requireHeap } from '../heap.js';
import { membersByType } from '../../model/lists.js';
import { identifier, shellWord } from '../names.js';
import type { ExportedFile, Job } from '../target.js';
import { Deck } from './deck.js';
import { NAME_WIDTH, fitNames, keepOrNumber } from './names.js';
import { withBoundsAtZero } from './ranges.js';
import { DECLARATIONS, SECTIONS, type Named } from './sections.js';
import { elementTypeForSif, functionPart, groupTypeForSif } from './types.js';

/** A name as the model has it and as SIF spells it, and its place in the tables that check it. */
const BYTES_FOR_NAME = 120;

/** A fixed-format SIF file that decodes to the same values. */
export function writeSif(job: Job): ExportedFile {
  const warnings: string[] = [];
  const fullName = identifier(job.name);
  const name = fullName.slice(0, NAME_WIDTH);
  if (name !== fullName) warnings.push(`a NAME card holds ${NAME_WIDTH} characters, so it says ${name}`);
  if (job.derivatives === 'sif') warnings.push("the G and H cards come from AD, not from the source's own");

  const { variables, groups, elements } = job.model;
  requireHeap(BYTES_FOR_NAME * (variables.count + groups.count + elements.count));
  const { model, shifted } = withBoundsAtZero(withLinearGroups(flatten(job.model, job.liftIntermediates)));
  if (shifted.length) {
    const example = model.groups.names[shifted[0]];
    warnings.push(
      `one end of a range is 0 in SIF, so it is subtracted from ${counted(shifted.length, 'constraint')}: ${example}`,
    );
  }
  const lifted = model.variables.count - variables.count;
  const lifting = `${counted(lifted, 'variable')} for nested formulas, each with its equation, after the problem's own`;
  if (lifted) warnings.push(`it has ${lifting}`);
  const named = withSifNames(model, warnings);
  const deck = new Deck();
  for (const [title, entriesOf] of Object.entries(SECTIONS)) {
    deck.section(title, () => entriesOf(named), { loops: !DECLARATIONS.has(title) });
  }
  const lines = [
    'NAME'.padEnd(14) + name,
    '',
    ...commented('*', [...openingComments(job, named), ...(lifted ? ['', `It has ${lifting}.`] : [])]),
    ...deck.lines(),
    '',
    'ENDATA',
    ...functionPart('ELEMENTS', name, [...named.elementTypes.values()]),
    ...functionPart('GROUPS', name, [...named.groupTypes.values()]),
  ];
  return { fileName: `${fullName}.SIF`, text: `${lines.join('\n')}\n`, warnings };
}

function withSifNames(model: Model, warnings: string[]): Named {
  const warnOf = (what: string) => (example: string) =>
    void warnings.push(`${what} were renamed to fit SIF's ${NAME_WIDTH} characters: ${example}`);
  const groups = [...model.groups.names];
  const objectiveNames = Array.from(model.objective.groups, (group) => groups[group]);
  keepOrNumber(objectiveNames, 'OBJ').forEach((name, k) => (groups[model.objective.groups[k]] = name));
  return {
    model,
    variables: fitNames(model.variables.names, 'X', warnOf('variables')),
    groups: fitNames(groups, 'G', warnOf('groups and constraints')),
    elements: keepOrNumber(model.elements.names, 'E'),
    elementTypes: typesInUse(model.elementTypes, model.elements.type, 'ETYPE', elementTypeForSif),
    groupTypes: typesInUse(model.groupTypes, model.groups.type, 'GTYPE', groupTypeForSif),
  };
}

function typesInUse<Type extends FunctionType>(
  types: readonly Type[],
  typeOfMember: Int32Array,
  stem: string,
  forSif: (type: Type, name: string) => Type,
): Map<number, Type> {
  const used = membersByType(types, typeOfMember);
  const names = fitNames(
    used.map(({ type }) => type.name),
    stem,
  );
  return new Map(used.map(({ type, members }, k) => [typeOfMember[members[0]], forSif(type, names[k])]));
}

function openingComments({ model, command }: Job, named: Named): string[] {
  const credits = creditsOf(model);
  // With more variables and constraints, it is no longer the problem that its author classified.
  const isLifted = named.model.variables.count > model.variables.count;
  const classification = (!isLifted && model.origin.classification) || classify(named.model);
  const isStated = credits.some((line) => line.includes(classification));
  const flags = Object.keys(model.origin.params).map((name) => ` --param ${shellWord(name)}=...`);
  return [
    ...credits,
    ...(credits.length ? [''] : []),
    `Written by cutegrad${parameterPhrase(model)}, with derivatives by automatic differentiation.`,
    ...(flags.length ? [`For other values: ${command.map(shellWord).join(' ')}${flags.join('')}`] : []),
    ...(isStated ? [] : ['', `classification ${classification}`]),
  ];
}
