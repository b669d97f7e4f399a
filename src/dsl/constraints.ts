import { CutegradError } from '../model/errors.js';
import { CONSTRAINT_KINDS } from '../model/model.js';
import { checkDistinct, checkFunction, checkNumber, labelOf, listOf, mapAt, type Values } from './arguments.js';
import { LogicalArray } from './arrays.js';
import type { Logical } from './expression.js';
import { limitArguments } from './extras.js';
import { Layout, type Key, type AnyIndex } from './layout.js';
import { rowOf, type Row } from './relation.js';
import type { Scope } from './term.js';
import { entriesFor } from './values.js';

export type RelationOf<Item, Relation = Logical> = (item: Item, position: number) => Relation;

/** A number for one constraint, a list for a family, and a list of rows for a matrix of constraints. */
export type ByConstraint<Index extends unknown[]> = Index extends [unknown, ...infer Rest]
  ? ByConstraint<Rest>[]
  : number;

/** One constraint, or a family of them. A built problem's `indexOf` tells where they stand in it. */
export class Constraints<Index extends unknown[] = []> {
  readonly #rows: readonly Row[];
  readonly #shape: readonly number[];
  readonly #indexAt: (position: number) => Index;

  /** @internal */
  constructor(rows: readonly Row[], shape: readonly number[], indexAt: (position: number) => Index) {
    this.#rows = rows;
    this.#shape = shape;
    this.#indexAt = indexAt;
  }

  /** Sets the start multipliers, which are otherwise 0. The Lagrangian is f + yᵀc. */
  multiplier(values: Values<Index> | readonly Iterable<number>[]): this {
    const rows = this.#rows;
    const places = { count: rows.length, indexAt: this.#indexAt, nameAt: (k: number) => rows[k].name };
    const what = 'start multiplier';
    const layout = new Layout('the family', this.#shape);
    const entryAt =
      typeof values === 'function'
        ? (k: number) => values(...places.indexAt(k))
        : entriesFor(layout, values, places, what);
    rows.map((_, k) => checkNumber(entryAt(k), places, k, what)).forEach((value, k) => (rows[k].multiplier = value));
    return this;
  }

  /** @internal */
  arrange(valueOf: (row: Row) => number): ByConstraint<Index> {
    return new Layout('the family', this.#shape).arrange((k) => valueOf(this.#rows[k])) as ByConstraint<Index>;
  }
}
limitArguments(Constraints.prototype, { multiplier: 1 });

/** All the constraints of one model. */
export class ConstraintTable {
  private readonly rows: Row[] = [];
  /** The names that are taken, by constraints and by families. */
  private readonly names = new Set<string>();

  private serial = 1;

  constructor(private readonly scope: Scope) {}

  addOne(name: string, relation: Logical): Constraints {
    const rows = this.add(name, [name], () => relation);
    return new Constraints<[]>(rows, [], () => []);
  }

  addFamily<Item>(name: string, source: Iterable<Item>, relation: RelationOf<Item, unknown>): Constraints<[Item]> {
    const items = [...listOf(source, `The family ${name}`)];
    checkFunction(relation, `The family ${name}`);
    const labels = items.map((item, k) => labelOf(item, k));
    const relations = mapAt(items, relation, (_, k) => `the constraint ${name}[${labels[k]}]`);
    if (relations[0] instanceof LogicalArray)
      return this.addArrays(name, items, labels, relations) as Constraints<[Item]>;
    const rows = this.add(
      name,
      labels.map((label) => `${name}[${label}]`),
      (k) => relations[k] as Logical,
    );
    return new Constraints<[Item]>(rows, [rows.length], (k) => [items[k]]);
  }

  /** A family whose members are arrays of one shape, such as a step of the dynamics for each time. */
  private addArrays(
    name: string,
    items: readonly unknown[],
    labels: readonly string[],
    members: readonly unknown[],
  ): Constraints<unknown[]> {
    const { layout } = members[0] as LogicalArray<AnyIndex>;
    const odd = members.findIndex((member) => !(member instanceof LogicalArray) || member.layout.size !== layout.size);
    if (odd >= 0)
      throw new CutegradError(
        `The constraint ${name}[${labels[odd]}] must have the shape of the first, ${layout.size}`,
      );
    const split = (k: number): [member: number, entry: number] => [Math.floor(k / layout.count), k % layout.count];
    const names = labels.flatMap((label) =>
      Array.from({ length: layout.count }, (_, k) => `${name}[${label},${layout.indexAt(k)}]`),
    );
    const rows = this.add(name, names, (k) => (members[split(k)[0]] as LogicalArray<AnyIndex>).entryAt(split(k)[1]));
    return new Constraints(rows, [items.length, ...layout.shape], (k) => [
      items[split(k)[0]],
      ...layout.indexAt(split(k)[1]),
    ]);
  }

  /** A list of relations. Arrays among them are spread, as in `steps.map((k) => state(k + 1).eq(next(k)))`. */
  addList(name: string, items: readonly unknown[]): Constraints<[number]> {
    const relations = items.flatMap((item) => (item instanceof LogicalArray ? [...item] : [item])) as Logical[];
    return this.addFamily(name, relations.keys(), (i) => relations[i]);
  }

  addArray(name: string, relations: LogicalArray<AnyIndex>): Constraints<Key[]> {
    const layout = new Layout(name, relations.layout.axes);
    const names = Array.from({ length: layout.count }, (_, k) => layout.nameAt(k));
    return new Constraints(
      this.add(name, names, (k) => relations.entryAt(k)),
      layout.shape,
      (k) => layout.indexAt(k),
    );
  }

  /** For a constraint or a family that the user does not name. */
  freshName(): string {
    while (this.names.has(`_c${this.serial}`)) this.serial++;
    return `_c${this.serial}`;
  }

  /** ≤, then =, then ≥, each in the order given. */
  sorted(): Row[] {
    return CONSTRAINT_KINDS.flatMap((kind) => this.rows.filter((row) => row.kind === kind));
  }

  /** Adds all the rows or none. */
  private add(family: string, names: readonly string[], relationAt: (position: number) => Logical): Row[] {
    const rows = mapAt(
      names,
      (name, k) => rowOf(name, relationAt(k), this.scope),
      (name) => `the constraint ${name}`,
    );
    const taken = this.names.has(family) ? family : names.find((name) => this.names.has(name));
    if (taken) throw new CutegradError(`Two constraints are named ${taken}`);
    checkDistinct(names, 'constraints');
    this.names.add(family);
    for (const row of rows) {
      this.names.add(row.name);
      this.rows.push(row);
    }
    return rows;
  }
}
