/** The format sorts variables, constraints and defined variables into classes, whose sizes its header gives. */
import { VARIABLE_KINDS, type Variables } from '../../model/model.js';
import type { Body } from './bodies.js';
import type { Rows } from './rows.js';

/** Items sorted by class. */
export interface Sorted<Class extends string> {
  /** Our index of each item, in the file's order. */
  readonly order: Int32Array;
  readonly counts: Readonly<Record<Class, number>>;
}

const CONSTRAINT_CLASSES = ['nonlinear', 'linear'] as const;
/** The first six are nonlinear: in both constraints and objective, or in only one of them. */
// prettier-ignore
const VARIABLE_CLASSES = [
  'both', 'both integer', 'constraints', 'constraints integer', 'objective', 'objective integer',
  'linear', 'binary', 'linear integer',
] as const;
const DEFINITION_CLASSES = ['both', 'constraints', 'objective', 'one constraint', 'one objective'] as const;

export interface Order {
  readonly constraints: Sorted<(typeof CONSTRAINT_CLASSES)[number]>;
  readonly variables: Sorted<(typeof VARIABLE_CLASSES)[number]>;
  /** Those that no row uses are left out. */
  readonly definitions: Sorted<(typeof DEFINITION_CLASSES)[number]>;
  /** For each definition, the one row that uses it, or SEVERAL. Rows are in the file's order, then the objective. */
  readonly users: Int32Array;
  /** The file's index for each of our variables and defined variables. */
  readonly numbering: Int32Array;
}

export const SEVERAL = -1;
const NONE = -2;
const [IN_CONSTRAINTS, IN_OBJECTIVE] = [1, 2];
const PLACES = [undefined, 'constraints', 'objective', 'both'] as const;

export function orderOf(
  { bodies, constraints: rows, objective }: Rows,
  { count: n, kind, lower, upper }: Pick<Variables, 'count' | 'kind' | 'lower' | 'upper'>,
): Order {
  const constraints = sorted(rows.length, CONSTRAINT_CLASSES, (i) =>
    rows[i].summands.length ? 'nonlinear' : 'linear',
  );

  const total = n + bodies.definitions.length;
  const places = new Uint8Array(total);
  const users = new Int32Array(total).fill(NONE);
  function use(index: number, place: number, user: number): void {
    places[index] |= place;
    users[index] = users[index] === NONE || users[index] === user ? user : SEVERAL;
  }
  const useAll = (body: Body, place: number, user: number): void =>
    bodies.forEachReference(body, (index) => use(index, place, user));
  constraints.order.forEach((i, position) => useAll(rows[i], IN_CONSTRAINTS, position));
  if (objective) useAll(objective, IN_OBJECTIVE, rows.length);
  for (let index = total - 1; index >= n; index--) {
    if (users[index] === NONE) continue;
    const definition = bodies.definitions[index - n];
    useAll(definition, places[index], users[index]);
    // ASL watches only the nonlinear variables for a change of x, so these count among them.
    for (const j of definition.variables) use(j, places[index], users[index]);
  }

  const variables = sorted(n, VARIABLE_CLASSES, (j) => {
    const place = PLACES[places[j]] ?? 'linear';
    if (VARIABLE_KINDS[kind[j]] === 'real') return place;
    return place === 'linear' && lower[j] === 0 && upper[j] === 1 ? 'binary' : `${place} integer`;
  });
  const definitions = sorted(total - n, DEFINITION_CLASSES, (k) => {
    const user = users[n + k];
    if (user < 0) return PLACES[places[n + k]];
    return user < rows.length ? 'one constraint' : 'one objective';
  });
  const { both, constraints: inConstraints, objective: inObjective } = definitions.counts;
  definitions.order.subarray(both + inConstraints + inObjective).sort((a, b) => users[n + a] - users[n + b] || a - b);

  const numbering = new Int32Array(total);
  variables.order.forEach((j, position) => (numbering[j] = position));
  definitions.order.forEach((k, position) => (numbering[n + k] = n + position));
  return { constraints, variables, definitions, users: users.subarray(n), numbering };
}

/** Items keep their order within a class. One with no class is left out. */
function sorted<Class extends string>(
  count: number,
  classes: readonly Class[],
  classOf: (item: number) => Class | undefined,
): Sorted<Class> {
  const members = new Map(classes.map((name) => [name, [] as number[]]));
  for (let item = 0; item < count; item++) members.get(classOf(item) as Class)?.push(item);
  return {
    order: Int32Array.from([...members.values()].flat()),
    counts: Object.fromEntries(Array.from(members, ([name, items]) => [name, items.length])) as Record<Class, number>,
  };
}
