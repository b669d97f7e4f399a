import { TRIVIAL, type Ragged } from '../../model/model.js';
import type { Signature } from '../functions/index.js';
import type { Instances } from '../setup/draft.js';
import { MISSING } from '../setup/name-table.js';
import type { Setup } from '../setup/setup.js';

const COLUMN_OF_FIELD_2 = 5;

/** Gives the default type to the groups that no card has given one. */
export function applyDefaultGroupType({ groups }: Setup): void {
  const { instances } = groups;
  if (instances.defaultType === MISSING) return;
  const { line } = instances.declared[instances.defaultType].at;
  for (let group = 0; group < groups.names.count; group++) {
    if (instances.type.get(group) === MISSING) instances.setType(group, instances.defaultType, line);
  }
}

/** Reports the variables and parameters of elements and groups that no card has assigned. */
export function checkAssignments(setup: Setup): void {
  const { variables, variableStart } = setup.elements;
  if (variables.toArray().includes(MISSING)) {
    reportUnassigned(setup, 'elements', 'variables', (element, place) => {
      return variables.get(variableStart.get(element) + place) === MISSING;
    });
  }
  for (const entity of ['elements', 'groups'] as const) {
    const { parameters, parameterStart } = setup[entity].instances;
    if (!parameters.toArray().includes(NaN)) continue;
    reportUnassigned(setup, entity, 'parameters', (instance, place) => {
      return Number.isNaN(parameters.get(parameterStart.get(instance) + place));
    });
  }
}

/** Of the instances that one card has made, the first at fault stands for the rest. */
function reportUnassigned(
  setup: Setup,
  entity: 'elements' | 'groups',
  list: 'variables' | 'parameters',
  isUnset: (instance: number, place: number) => boolean,
): void {
  const { instances, names } = setup[entity];
  if (instances.hasMisnamed) return;
  const reportedLines = new Set<number>();
  for (let instance = 0; instance < instances.type.length; instance++) {
    const [type, line] = [instances.type.get(instance), instances.line.get(instance)];
    if (type === MISSING || reportedLines.has(line)) continue;
    const unset = instances.declared[type][list].filter((_, place) => isUnset(instance, place));
    if (unset.length === 0) continue;
    reportedLines.add(line);
    const owner = `the ${entity.slice(0, -1)} ${names.nameOf(instance)}`;
    const message = `no ${list === 'variables' ? 'V' : 'P'} card assigns ${unset.join(', ')} in ${owner}`;
    setup.report.error('unassigned', message, { line, column: COLUMN_OF_FIELD_2 });
  }
}

export function elementSignatures({ elements, uses }: Setup): Signature[] {
  const { declared, type } = elements.instances;
  const used = typesUsed(declared.length, type.toArray(), uses.toTriplets().cols);
  return declared.map(({ name, at, variables, internals, parameters }, index) => ({
    name,
    at,
    parameters,
    used: used.has(index),
    ...(internals.length > 0 ? { variables: internals, elementalVariables: variables } : { variables }),
  }));
}

export function groupSignatures({ groups, report, hasLostCards }: Setup): Signature[] {
  const { declared, type } = groups.instances;
  const used = typesUsed(declared.length, type.toArray());
  return declared.map(({ name, at, variables, parameters }, index) => {
    if (variables.length === 0 && !hasLostCards)
      report.error('unassigned', `the group type ${name} has no GV card`, at);
    return { name, at, variables: variables.length > 0 ? variables : ['GVAR'], parameters, used: used.has(index) };
  });
}

/** The types of the listed instances, or of all. It stops once it has seen every one. */
function typesUsed(typeCount: number, types: Int32Array, instances?: Int32Array): Set<number> {
  const used = new Set<number>();
  const { length } = instances ?? types;
  for (let k = 0, previous = MISSING, left = typeCount; k < length && left > 0; k++) {
    const type = types[instances ? instances[k] : k] ?? MISSING;
    if (type !== previous && type !== MISSING) left = typeCount - used.add((previous = type)).size;
  }
  return used;
}

/** The parameters in the order of their instances, which may have been given their types in another. */
export function parametersOf(instances: Instances, count: number): Ragged<Float64Array> {
  const start = new Int32Array(count + 1);
  const items = new Float64Array(instances.parameters.length);
  if (items.length === 0) return { start, items };
  const lengths = instances.declared.map(({ parameters }) => parameters.length);
  const types = instances.type.toArray(count);
  const firsts = instances.parameterStart.toArray(count);
  const values = instances.parameters.toArray();
  for (let instance = 0, next = 0; instance < count; instance++) {
    const length = types[instance] === TRIVIAL ? 0 : lengths[types[instance]];
    for (let k = 0; k < length; k++) items[next++] = values[firsts[instance] + k];
    start[instance + 1] = next;
  }
  return { start, items };
}
