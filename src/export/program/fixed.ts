import { listAt, membersByType, toTriplets } from '../../model/lists.js';
import type { Intermediates, Model, Ragged } from '../../model/model.js';
import { Fields } from '../../problem/fields.js';
import { shellWord } from '../names.js';
import type { Job } from '../target.js';
import {
  indices,
  integer,
  integers,
  list,
  matrix,
  names,
  numbers,
  real,
  record,
  reference,
  type Data,
} from './data.js';
import type { Language } from './language.js';
import { lowerTypes, type LoweredType } from './types.js';

/** A problem as the runtimes take it. */
export interface LoweredProblem {
  readonly types: readonly LoweredType[];
  readonly fields: Readonly<Record<string, Data>>;
  /** The text of the function that sets it up at any size, or ''. */
  readonly setup: string;
}

/** A problem of one size, with all its numbers written out. */
export function lowerFixed(job: Job, language: Language): LoweredProblem {
  const { model } = job;
  const { variables, elements, groups, objective, constraints, intermediates } = model;
  const [elementsByType, groupsByType] = [
    membersByType(model.elementTypes, elements.type),
    membersByType(model.groupTypes, groups.type),
  ];
  const typeOf = <Type>({ type }: { type: Type }): Type => type;
  const elementTypes = lowerTypes(elementsByType.map(typeOf), 'element', job, language);
  const groupTypes = lowerTypes(groupsByType.map(typeOf), 'group', job, language);
  const memberFields = (members: readonly number[], parameters: Ragged<Float64Array>): Record<string, Data> => ({
    members: indices(members),
    parameters: numbers(byPosition(parameters, members)),
  });

  const fields = {
    at_parameters: reference('check_parameters'),
    command: job.command.map(shellWord).join(' '),
    parameter_names: list(Object.keys(model.origin.params).map(shellWord)),
    parameter_values: numbers(Object.values(model.origin.params)),
    ...publicFields(model),
    objgrps: indices(objective.groups),
    congrps: indices(constraints.groups),
    grnames: names(groups.names),
    enames: names(elements.names),
    gconst: numbers(groups.constant),
    gscale: numbers(groups.scale),
    linear: matrix(toTriplets(groups.linear), groups.count, variables.count + (intermediates?.count ?? 0)),
    weights: matrix(toTriplets(groups.elements), groups.count, elements.count),
    quadratic: matrix(objective.quadratic, variables.count, variables.count),
    element_types: list(
      elementsByType.map(({ members }, k) =>
        record({
          ...elementTypes[k].fields,
          ...memberFields(members, elements.parameters),
          variables: indices(byPosition(elements.variables, members)),
        }),
      ),
    ),
    group_types: list(
      groupsByType.map(({ members }, k) =>
        record({ ...groupTypes[k].fields, ...memberFields(members, groups.parameters) }),
      ),
    ),
    ...(intermediates && { nesting: nestingOf(model, intermediates, elementsByType) }),
  };
  return { types: [...elementTypes, ...groupTypes], fields, setup: '' };
}

function publicFields(model: Model): Record<string, Data> {
  const fields = new Fields(model);
  const counts = (['n', 'm', 'nob', 'nle', 'neq', 'nge'] as const).map((key) => [key, integer(fields[key])]);
  const vectorNames = ['x0', 'xlower', 'xupper', 'xscale', 'y0', 'clower', 'cupper'] as const;
  return {
    ...Object.fromEntries(counts),
    objlower: real(fields.objlower),
    objupper: real(fields.objupper),
    ...Object.fromEntries(vectorNames.map((key) => [key, numbers(fields[key])])),
    xkind: indices(model.variables.kind),
    ckind: indices(model.constraints.kind),
    xnames: names(fields.xnames),
    lincons: indices(fields.lincons),
  };
}

/** The first item of every member's list, then the second of each, and so on. The lists are of one length. */
function byPosition({ start, items }: Ragged<ArrayLike<number>>, members: readonly number[]): Float64Array {
  const width = start[members[0] + 1] - start[members[0]];
  const table = new Float64Array(width * members.length);
  members.forEach((member, k) => {
    for (let position = 0; position < width; position++) {
      table[position * members.length + k] = items[start[member] + position];
    }
  });
  return table;
}

/**
 * The order in which to compute the intermediates. Each level has some batches, and each batch is the elements of one
 * type that the level is the first to need, by their places among the type's members.
 */
function nestingOf(
  { elements, groups }: Model,
  intermediates: Intermediates,
  byType: readonly { members: readonly number[] }[],
): Data {
  const [typeOf, placeOf] = [new Int32Array(elements.count), new Int32Array(elements.count)];
  byType.forEach(({ members }, type) => {
    for (const [place, element] of members.entries()) [typeOf[element], placeOf[element]] = [type, place];
  });
  const isScheduled = new Uint8Array(elements.count);
  const [levelBatches, batchStarts, batchTypes, places]: number[][] = [[0], [0], [], []];

  for (let level = 0; level + 1 < intermediates.levels.length; level++) {
    const needed: number[] = [];
    for (const group of intermediates.groups.subarray(intermediates.levels[level], intermediates.levels[level + 1])) {
      for (const element of listAt(groups.elements, group)) {
        if (!isScheduled[element]) needed.push(element);
        isScheduled[element] = 1;
      }
    }
    needed.sort((a, b) => typeOf[a] - typeOf[b] || a - b);
    needed.forEach((element, k) => {
      places.push(placeOf[element]);
      if (k + 1 < needed.length && typeOf[needed[k + 1]] === typeOf[element]) return;
      batchTypes.push(typeOf[element]);
      batchStarts.push(places.length);
    });
    levelBatches.push(batchTypes.length);
  }
  return record({
    groups: indices(intermediates.groups),
    levels: integers(intermediates.levels),
    level_batches: integers(levelBatches),
    batch_types: indices(batchTypes),
    batch_starts: integers(batchStarts),
    places: indices(places),
  });
}
