import { CONSTRAINT_KINDS, type Constraints, type Model, type Variables } from './model.js';

/** The lifted model: the objective and constraints as functions of x and z taken as independent variables. */
export function withFreeIntermediates({ intermediates, ...model }: Model): Model {
  if (!intermediates) return model;
  const { variables, groups } = model;
  const namesOf = (): string[] => Array.from(intermediates.groups, (group) => groups.names[group]);
  return { ...model, variables: withFreeVariables(variables, new Float64Array(intermediates.count), namesOf) };
}

/** The variables, and after them some without bounds. Their names are listed only when asked for. */
export function withFreeVariables(own: Variables, start: Float64Array, namesOf: () => string[]): Variables {
  const count = start.length;
  const allStarts = extended(own.start, count, 0);
  allStarts.set(start, own.count);
  let names: string[] | undefined;
  return {
    count: own.count + count,
    get names() {
      return (names ??= [...own.names, ...namesOf()]);
    },
    start: allStarts,
    lower: extended(own.lower, count, -Infinity),
    upper: extended(own.upper, count, Infinity),
    kind: extended(own.kind, count, 0),
    scale: extended(own.scale, count, 1),
  };
}

/** The constraints in new groups. Those beyond their own number are equations. */
export function withEquations(own: Omit<Constraints, 'groups'>, groups: Int32Array): Constraints {
  const added = groups.length - own.count;
  return {
    count: groups.length,
    groups,
    kind: extended(own.kind, added, CONSTRAINT_KINDS.indexOf('==')),
    lower: extended(own.lower, added, 0),
    upper: extended(own.upper, added, 0),
    multipliers: extended(own.multipliers, added, 0),
  };
}

/** The model with no objective, whose constraints say that each of `groups` is 0. */
export function asEquations(model: Model, groups: Int32Array): Model {
  const [none, noNumbers] = [new Int32Array(0), new Float64Array(0)];
  const quadratic = { rows: none, cols: none, values: noNumbers };
  const objective = { groups: none, quadratic, lower: -Infinity, upper: Infinity, negated: false };
  const empty = { count: 0, kind: new Uint8Array(0), lower: noNumbers, upper: noNumbers, multipliers: noNumbers };
  return { ...model, objective, constraints: withEquations(empty, groups) };
}

function extended<List extends Float64Array | Uint8Array>(list: List, count: number, value: number): List {
  const longer = new (list.constructor as new (length: number) => List)(list.length + count);
  longer.set(list);
  longer.fill(value, list.length);
  return longer;
}
