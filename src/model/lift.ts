import { CONSTRAINT_KINDS, type Constraints, type Model, type Variables } from './model.js';

/** The lifted model: the objective and constraints as functions of x and z taken as independent variables. */
export function withFreeIntermediates({ intermediates, ...model }: Model): Model {
  if (!intermediates) return model;
  const { variables, groups } = model;
  const { count } = intermediates;
  let names: string[] | undefined;
  const lifted: Variables = {
    count: variables.count + count,
    get names() {
      return (names ??= [...variables.names, ...Array.from(intermediates.groups, (group) => groups.names[group])]);
    },
    start: extended(variables.start, count, 0),
    lower: extended(variables.lower, count, -Infinity),
    upper: extended(variables.upper, count, Infinity),
    kind: extended(variables.kind, count, 0),
    scale: extended(variables.scale, count, 1),
  };
  return { ...model, variables: lifted };
}

/** The model with no objective, whose constraints say that each of `groups` is 0. */
export function asEquations(model: Model, groups: Int32Array): Model {
  const count = groups.length;
  const none = new Int32Array(0);
  const quadratic = { rows: none, cols: none, values: new Float64Array(0) };
  const constraints: Constraints = {
    count,
    groups,
    kind: new Uint8Array(count).fill(CONSTRAINT_KINDS.indexOf('==')),
    lower: new Float64Array(count),
    upper: new Float64Array(count),
    multipliers: new Float64Array(count),
  };
  const objective = { groups: none, quadratic, lower: -Infinity, upper: Infinity, negated: false };
  return { ...model, objective, constraints };
}

function extended<List extends Float64Array | Uint8Array>(list: List, count: number, value: number): List {
  const longer = new (list.constructor as new (length: number) => List)(list.length + count);
  longer.set(list);
  longer.fill(value, list.length);
  return longer;
}
