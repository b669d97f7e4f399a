import { CutegradError } from '../../model/errors.js';
import { weightedAt } from '../../model/lists.js';
import {
  CONSTRAINT_KINDS,
  VARIABLE_KINDS,
  type ElementType,
  type FunctionType,
  type Model,
  type Ragged,
} from '../../model/model.js';
import { entry, typeEntry, type Entry } from './entry.js';

/** A model with the names and types that its SIF file uses. Types are by their index in the model; unused ones lack. */
export interface Named {
  readonly model: Model;
  readonly variables: readonly string[];
  readonly groups: readonly string[];
  readonly elements: readonly string[];
  readonly elementTypes: ReadonlyMap<number, ElementType>;
  readonly groupTypes: ReadonlyMap<number, FunctionType>;
}

type Section = (named: Named) => Iterable<Entry>;

const DEFAULT = "'DEFAULT'";
const SCALE = "'SCALE'";
const VARIABLE_MARKS = { real: undefined, integer: "'INTEGER'", binary: "'ZERO-ONE'" } as const;
const CONSTRAINT_CODES = { '<=': 'L', '==': 'E', '>=': 'G' } as const;

/** In the order of the file. Most kinds of card have a pass of their own, so that irregular data break no other loop. */
export const SECTIONS: Readonly<Record<string, Section>> = {
  *VARIABLES({ model, variables }) {
    const { kind, scale } = model.variables;
    for (const name of variables) yield entry('', [name]);
    for (const [i, name] of variables.entries()) {
      const mark = VARIABLE_MARKS[VARIABLE_KINDS[kind[i]]];
      if (mark) yield entry('', [name, mark]);
      if (scale[i] !== 1) yield entry('', [name, SCALE], scale[i]);
    }
  },

  *GROUPS({ model, variables, groups }) {
    const { objective, constraints } = model;
    const codes = new Map<number, string>(Array.from(objective.groups, (group) => [group, 'N']));
    constraints.groups.forEach((group, i) => codes.set(group, CONSTRAINT_CODES[CONSTRAINT_KINDS[constraints.kind[i]]]));
    for (const [group, code] of codes) {
      const { linear } = model.groups;
      if (linear.start[group] === linear.start[group + 1]) yield entry(code, [groups[group]]);
      for (const { index: variable, weight } of weightedAt(linear, group))
        yield entry(code, [groups[group], variables[variable]], weight);
    }
    for (const [group, code] of codes) {
      if (model.groups.scale[group] !== 1) yield entry(code, [groups[group], SCALE], model.groups.scale[group]);
    }
  },

  CONSTANTS: ({ model, groups }) => valueEntries('', 'RHS', groups, model.groups.constant),

  *RANGES({ model: { constraints }, groups }) {
    for (const [i, group] of constraints.groups.entries()) {
      const [lower, upper, kind] = [constraints.lower[i], constraints.upper[i], CONSTRAINT_KINDS[constraints.kind[i]]];
      const [near, far] = kind === '<=' || (kind === '==' && lower !== 0) ? [upper, lower] : [lower, upper];
      if (near !== 0) {
        throw new CutegradError(`SIF has no way to write the constraint ${lower} <= ${groups[group]} <= ${upper}`);
      }
      const isPlain = kind === '==' ? far === 0 : !Number.isFinite(far);
      if (!isPlain) yield entry('', ['RANGE', groups[group]], kind === '==' ? far : Math.abs(far));
    }
  },

  *BOUNDS({ model, variables }) {
    const { lower, upper } = model.variables;
    const usual = commonest(variables.map((_, i) => `${lower[i]} ${upper[i]}`));
    const defaults = [lower[usual], upper[usual]] as const;
    yield* boundEntries(DEFAULT, [0, Infinity], defaults);
    for (const [i, name] of variables.entries()) yield* boundEntries(name, defaults, [lower[i], upper[i]]);
  },

  *'START POINT'({ model, variables, groups }) {
    const { constraints } = model;
    yield* valueEntries('V', 'START', variables, model.variables.start);
    for (const [i, multiplier] of constraints.multipliers.entries()) {
      if (multiplier !== 0) yield entry('M', ['START', groups[constraints.groups[i]]], multiplier);
    }
  },

  *QUADRATIC({ model, variables }) {
    const { rows, cols, values } = model.objective.quadratic;
    for (const [k, value] of values.entries()) yield entry('', [variables[cols[k]], variables[rows[k]]], value);
  },

  *'ELEMENT TYPE'({ elementTypes }) {
    for (const type of elementTypes.values()) {
      for (const name of type.elementalVariables) yield entry('EV', [type.name, name]);
      for (const name of type.range ? type.variables : []) yield entry('IV', [type.name, name]);
      for (const name of type.parameters) yield entry('EP', [type.name, name]);
    }
  },

  *'ELEMENT USES'({ model, variables, elements, elementTypes }) {
    const typeOf = (element: number): ElementType => elementTypes.get(model.elements.type[element]) as ElementType;
    const { start, items } = model.elements.variables;
    for (const [element, name] of elements.entries()) {
      const type = typeOf(element);
      yield typeEntry('T', [name, type.name]);
      for (const [k, elemental] of type.elementalVariables.entries()) {
        yield typeEntry('V', [name, elemental, variables[items[start[element] + k]]]);
      }
    }
    for (const [element, name] of elements.entries()) {
      yield* parameterEntries(name, typeOf(element), model.elements.parameters, element);
    }
  },

  *'GROUP TYPE'({ groupTypes }) {
    for (const type of groupTypes.values()) {
      yield entry('GV', [type.name, type.variables[0]]);
      for (const name of type.parameters) yield entry('GP', [type.name, name]);
    }
  },

  // A group's cards stay together, since the Fortran decoder forgets its parameters when it comes back to it.
  *'GROUP USES'({ model, groups, elements, groupTypes }) {
    for (const [group, name] of groups.entries()) {
      const type = groupTypes.get(model.groups.type[group]);
      if (type) {
        yield typeEntry('T', [name, type.name]);
        yield* parameterEntries(name, type, model.groups.parameters, group);
      }
      for (const { index: element, weight } of weightedAt(model.groups.elements, group)) {
        yield entry('E', [name, elements[element]], weight === 1 ? undefined : weight);
      }
    }
  },

  *'OBJECT BOUND'({ model: { objective } }) {
    if (Number.isFinite(objective.lower)) yield entry('LO', ['KNOWN'], objective.lower);
    if (Number.isFinite(objective.upper)) yield entry('UP', ['KNOWN'], objective.upper);
  },
};

/** The sections that only declare names, where SIF allows no loops. */
export const DECLARATIONS: ReadonlySet<string> = new Set(['ELEMENT TYPE', 'GROUP TYPE']);

function parameterEntries(name: string, type: FunctionType, values: Ragged<Float64Array>, member: number): Entry[] {
  return type.parameters.map((parameter, k) =>
    typeEntry('P', [name, parameter], values.items[values.start[member] + k]),
  );
}

/** A vector whose entries are 0 unless set: its commonest value as the default, then the others. */
function* valueEntries(code: string, set: string, names: readonly string[], values: Float64Array): Generator<Entry> {
  const usual = values[commonest([...values])] ?? 0;
  if (usual !== 0) yield entry(code, [set, DEFAULT], usual);
  for (const [i, value] of values.entries()) if (value !== usual) yield entry(code, [set, names[i]], value);
}

type Interval = readonly [lower: number, upper: number];

/** It does without MI and PL, and sets the lower bound first, since MI or an upper bound of 0 can move both. */
function* boundEntries(name: string, current: Interval, [lower, upper]: Interval): Generator<Entry> {
  const names = ['BOUND', name];
  if (lower === current[0] && upper === current[1]) return;
  if (lower === upper) return yield entry('FX', names, lower);
  const isFreed = (lower === -Infinity && current[0] !== lower) || (upper === Infinity && current[1] !== upper);
  const [oldLower, oldUpper] = isFreed ? [-Infinity, Infinity] : current;
  if (isFreed) yield entry('FR', names);
  if (lower !== oldLower) yield entry('LO', names, lower);
  if (upper !== oldUpper) yield entry('UP', names, upper);
}

/** The position of an item that occurs as often as any, or of the first if none occurs twice. */
function commonest<Item>(items: readonly Item[]): number {
  const counts = new Map<Item, number>();
  let best = 0;
  items.forEach((item, k) => {
    counts.set(item, (counts.get(item) ?? 0) + 1);
    if ((counts.get(item) as number) > (counts.get(items[best]) as number)) best = k;
  });
  return best;
}
