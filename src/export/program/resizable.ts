import type { SifFile } from '../../../grammar/sif/tree.js';
import { Graph } from '../../graph/graph.js';
import { externalsOf } from '../../graph/walk.js';
import type { FunctionType, Model } from '../../model/model.js';
import type { SifSource } from '../../sif/setup/source.js';
import { printSetup } from '../setup/print.js';
import { translateSetup } from '../setup/translate.js';
import type { Job } from '../target.js';
import { flag, list, numbers, record, reference } from './data.js';
import type { LoweredProblem } from './fixed.js';
import type { Language } from './language.js';
import { lowerTypes } from './types.js';

/** Python allows 20 blocks, one inside another. SIF itself allows three loops. */
const MAX_LOOP_DEPTH = 18;

/** A problem that runs its SIF file's loops when it is set up. Undefined for the rare file that cannot be one. */
export function lowerResizable(
  job: Job,
  file: SifFile,
  source: SifSource,
  language: Language,
): LoweredProblem | undefined {
  const { model } = job;
  const script = translateSetup(file, source, job.comments ?? false);
  if (file.maximize || script.depth > MAX_LOOP_DEPTH) return undefined;
  const elements = usable(model.elementTypes, script.types.elements, model.elements.type, model);
  const groups = usable(model.groupTypes, script.types.groups, model.groups.type, model);
  const elementTypes = lowerTypes(elements, 'element', job, language);
  const groupTypes = lowerTypes(groups, 'group', job, language);
  const { keepConstraintOrder, fortranCompatible } = source.options;

  const fields = {
    at_parameters: reference('assemble'),
    set_up: reference('set_up'),
    parameter_names: list(script.parameters.map(({ name }) => name)),
    parameter_is_integer: numbers(script.parameters.map(({ type }) => Number(type === 'integer'))),
    sorts_constraints: flag(!keepConstraintOrder && !fortranCompatible),
    element_types: list(
      elements.map(({ elementalVariables, parameters }, k) =>
        record({
          ...elementTypes[k].fields,
          formal_variables: list(elementalVariables),
          formal_parameters: list(parameters),
        }),
      ),
    ),
    group_types: list(
      groups.map(({ parameters }, k) => record({ ...groupTypes[k].fields, formal_parameters: list(parameters) })),
    ),
  };
  return { types: [...elementTypes, ...groupTypes], fields, setup: printSetup(script.commands, language) };
}

/**
 * The types that T cards name. The decoder forgives a missing or faulty definition of one that no group uses at this
 * size. Such a type is left out, so that a size which needs it gets an error, unless it has idle members: then it is NaN.
 */
function usable<Type extends FunctionType>(
  types: readonly Type[],
  named: ReadonlySet<string>,
  typeOfMember: Int32Array,
  { origin }: Model,
): Type[] {
  return types.flatMap((type, index) => {
    if (!named.has(type.name)) return [];
    const isFaulty = origin.warnings.some(({ message }) => message.endsWith(`(${type.name} is never used)`));
    if (type.cards && !isFaulty && !externalsOf([type.value]).length) return [type];
    return typeOfMember.includes(index) ? [{ ...type, value: new Graph().constant(NaN), cards: undefined }] : [];
  });
}
