import { grouped } from '../../model/counted.js';
import { LimitError } from '../../model/limits.js';
import { toTriplets } from '../../model/lists.js';
import { CONSTRAINT_KINDS } from '../../model/model.js';
import type { Constraints, Elements, Groups, Model, Objective, SparseRows, Variables } from '../../model/model.js';
import { OBJECTIVE } from '../setup/draft.js';
import type { NameTable } from '../setup/name-table.js';
import type { Setup } from '../setup/setup.js';
import { byRows, summed } from './sparse.js';
import { parametersOf } from './types.js';

export type ModelData = Pick<Model, 'variables' | 'elements' | 'groups' | 'objective' | 'constraints'>;

const INFINITE_BOUND = 1e20;
const EQUATION = CONSTRAINT_KINDS.indexOf('==');

/** The numbers of the model, from a set-up that has run without error. */
export function assemble(setup: Setup, maximize: boolean): ModelData {
  const groups = groupsOf(setup);
  const objective = objectiveOf(setup, maximize);
  if (maximize) for (const group of objective.groups) groups.scale[group] *= -1;
  return {
    variables: variablesOf(setup),
    elements: elementsOf(setup),
    groups,
    objective,
    constraints: constraintsOf(setup),
  };
}

export function asBound(value: number): number {
  return Math.abs(value) >= INFINITE_BOUND ? value * Infinity : value;
}

/** Adds `count` and `names`, which are made on first use. */
function named<Fields extends object>(table: NameTable, fields: Fields): Fields & Pick<Variables, 'count' | 'names'> {
  const names = { get: table.lazyNames(), enumerable: true };
  return Object.defineProperty({ count: table.count, names: [], ...fields }, 'names', names);
}

function variablesOf({ variables }: Setup): Variables {
  const { count } = variables.names;
  return named(variables.names, {
    start: variables.start.toArray(count),
    lower: variables.lower.toArray(count, asBound),
    upper: variables.upper.toArray(count, asBound),
    kind: new Uint8Array(variables.kind.toArray(count)),
    scale: variables.scale.toArray(count),
  });
}

function elementsOf({ elements }: Setup): Elements {
  const { count } = elements.names;
  elements.variableStart.set(count, elements.variables.length);
  return named(elements.names, {
    type: elements.instances.type.toArray(count),
    variables: { start: elements.variableStart.toArray(), items: elements.variables.toArray() },
    parameters: parametersOf(elements.instances, count),
  });
}

function groupsOf(setup: Setup): Groups {
  const { groups } = setup;
  const { count } = groups.names;
  return named(groups.names, {
    type: groups.instances.type.toArray(count),
    parameters: parametersOf(groups.instances, count),
    linear: linearPartOf(setup),
    elements: byRows(setup.uses, count),
    constant: groups.constant.toArray(count),
    scale: groups.scale.toArray(count),
  });
}

function linearPartOf({ groups, variables, linear, combinations, limits, options }: Setup): SparseRows {
  const { count } = groups.names;
  const rows = summed(byRows(linear, count), variables.names.count, {
    combinations: combinations.length > 0 ? byRows(combinations, count) : undefined,
    checkSize(entries) {
      if (entries <= limits.nonzeros) return;
      throw new LimitError(
        'nonzeros',
        `the D cards make more coefficients than the limit of ${grouped(limits.nonzeros)}`,
      );
    },
  });
  if (!options.applyVariableScaling) return rows;
  return { ...rows, weights: rows.weights.map((weight, k) => weight / variables.scale.get(rows.items[k])) };
}

function objectiveOf(setup: Setup, maximize: boolean): Objective {
  const n = setup.variables.names.count;
  const quadratic = toTriplets(summed(byRows(setup.quadratic, n), n));
  const { lower, upper } = setup.objectiveBounds;
  return {
    groups: groupsOfKinds(setup, [OBJECTIVE]),
    quadratic: maximize ? { ...quadratic, values: quadratic.values.map((value) => -value) } : quadratic,
    lower: asBound(maximize ? -upper : lower),
    upper: asBound(maximize ? -lower : upper),
    negated: maximize,
  };
}

/** The groups of the kinds in the first list, then those of the kinds in the next, and so on. */
function groupsOfKinds({ groups }: Setup, ...lists: number[][]): Int32Array {
  const kinds = groups.kind.toArray();
  const chosen = new Int32Array(kinds.length);
  let count = 0;
  for (const list of lists) {
    if (!list.some((kind) => kinds.includes(kind))) continue;
    const mask = list.reduce((bits, kind) => bits | (1 << kind), 0);
    for (let group = 0; group < kinds.length; group++) if (mask & (1 << kinds[group])) chosen[count++] = group;
  }
  return chosen.slice(0, count);
}

function constraintsOf(setup: Setup): Constraints {
  const { keepConstraintOrder, fortranCompatible } = setup.options;
  const kinds = [...CONSTRAINT_KINDS.keys()];
  const groups =
    keepConstraintOrder || fortranCompatible
      ? groupsOfKinds(setup, kinds)
      : groupsOfKinds(setup, ...kinds.map((kind) => [kind]));
  const count = groups.length;
  const kind = new Uint8Array(count);
  const [lower, upper, multipliers] = [0, 1, 2].map(() => new Float64Array(count));

  const [kindOf, multiplierOf] = [
    setup.groups.kind.toArray(),
    setup.groups.multiplier.toArray(setup.groups.names.count),
  ];
  for (let i = 0; i < count; i++) {
    const group = groups[i];
    kind[i] = kindOf[group];
    multipliers[i] = multiplierOf[group];
    if (kind[i] === EQUATION && !setup.groups.range.has(group)) continue;
    const reach = asBound(reachOf(setup, group));
    if (reach < 0) lower[i] = reach;
    if (reach > 0) upper[i] = reach;
  }
  return { count, groups, kind, lower, upper, multipliers };
}

/** A constraint lies between 0 and this. Only an MPS file gives an equation a range, whose sign then counts. */
function reachOf({ groups }: Setup, group: number): number {
  const range = groups.range.get(group);
  switch (CONSTRAINT_KINDS[groups.kind.get(group)]) {
    case '<=':
      return -Math.abs(range);
    case '>=':
      return Math.abs(range);
    case '==':
      return range;
  }
}
