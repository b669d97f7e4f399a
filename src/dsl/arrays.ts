import { CutegradError } from '../model/errors.js';
import { checkFunction, describe, mapAt } from './arguments.js';
import {
  INSPECT,
  Logical,
  Real,
  logicalTerm,
  realTerm,
  refuseOperators,
  type LogicalLike,
  type RealLike,
} from './expression.js';
import { asCallback, limitArguments } from './extras.js';
import type { Family } from './family.js';
import { Layout, type Key, type ShapeOf, type AnyIndex } from './layout.js';
import { constantTerm, type Term } from './term.js';

/** An array's entries, by rows. Data stay numbers until an entry is needed as an expression. */
export type Entries = readonly Term[] | Float64Array;

/** What x[i] gives. Only a vector has it. */
export type ByPosition<Index, Entry> = Index extends [Key, Key, ...Key[]] ? never : Entry;

/** What the messages call an array that has no name of its own. */
export const UNNAMED = 'array';

/** The most entries that `toString` shows. */
const SHOWN = 12;

/** Expressions in a vector, a matrix or more dimensions. It iterates by rows, and never changes. */
abstract class ExpressionArray<Index extends Key[], Entry> implements Iterable<Entry> {
  readonly #entries: Entries | (() => Entries);
  #terms?: readonly Term[];

  /** @internal */
  constructor(
    /** @internal */
    readonly layout: Layout,
    entries: Entries | (() => Entries),
    /** @internal */
    readonly family?: Family,
  ) {
    this.#entries = entries;
  }

  get [Symbol.toStringTag](): string {
    return `list of ${this.noun}`;
  }

  get shape(): ShapeOf<Index> {
    return this.layout.shape as ShapeOf<Index>;
  }

  /** The number of entries. */
  get length(): number {
    return this.layout.count;
  }

  /** Indices start at 0. */
  at(...index: Index): Entry {
    return this.entryAt(this.layout.positionOf(index));
  }

  *[Symbol.iterator](): Iterator<Entry> {
    for (let position = 0; position < this.length; position++) yield this.entryAt(position);
  }

  /** An array of the same shape, with what `fn` makes of each entry and its indices. */
  map(fn: (entry: Entry, ...index: Index) => RealLike): RealArray<Index>;
  map(fn: (entry: Entry, ...index: Index) => LogicalLike): LogicalArray<Index>;
  map(fn: (entry: Entry, ...index: Index) => RealLike | LogicalLike): RealArray<Index> | LogicalArray<Index> {
    checkFunction(fn, 'map()');
    const { layout } = this;
    const callback = asCallback(fn);
    return arrayOf(
      layout,
      (position) => callback(this.entryAt(position), ...(layout.indexAt(position) as Index)),
      'map()',
    );
  }

  toString(): string {
    const shown = Array.from({ length: Math.min(this.length, SHOWN) }, (_, position) => String(this.entryAt(position)));
    const entries = `[${shown.join(', ')}${this.length > SHOWN ? ', ...' : ''}]`;
    return this.layout.shape.length === 1 && this.length <= SHOWN ? entries : `${entries} (${this.layout.size})`;
  }

  valueOf(): never {
    return refuseOperators();
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  get data(): Float64Array | undefined {
    return this.#entries instanceof Float64Array ? this.#entries : undefined;
  }

  /** @internal */
  get terms(): readonly Term[] {
    if (this.#terms) return this.#terms;
    const entries = typeof this.#entries === 'function' ? this.#entries() : this.#entries;
    return (this.#terms =
      entries instanceof Float64Array ? Array.from(entries, (value) => constantTerm(value)) : entries);
  }

  /** @internal */
  termAt(position: number): Term {
    return this.data ? constantTerm(this.data[position]) : this.terms[position];
  }

  /** @internal */
  entryAt(position: number): Entry {
    return this.entryOf(this.termAt(position));
  }

  /** @internal */
  abstract get noun(): string;

  /** @internal */
  abstract entryOf(term: Term): Entry;
}

/** No own property or method is named by a number, so x[0] ends up here, and ordinary calls never do. */
Object.setPrototypeOf(
  ExpressionArray.prototype,
  new Proxy(Object.create(Object.prototype), {
    get(target, key, array: ExpressionArray<Key[], unknown>) {
      if (!isNumeric(key)) return Reflect.get(target, key, array);
      const { name, shape, size } = array.layout;
      if (shape.length === 1) return array.at(Number(key));
      throw new CutegradError(`${name} is ${size}: write ${name}.at(${key}, …) for an entry, or ${name}.row(${key})`);
    },
    set(target, key, value, array) {
      if (!isNumeric(key)) return Reflect.set(target, key, value, array);
      throw new CutegradError('An array of expressions never changes: make a new one, with map() or vector()');
    },
  }),
);

function isNumeric(key: string | symbol): key is string {
  return typeof key === 'string' && /^-?[\d.]|^NaN$|^undefined$/.test(key);
}

/** Real expressions. Arithmetic, functions and comparisons apply to each entry. */
export class RealArray<Index extends Key[] = [number]> extends ExpressionArray<Index, Real> {
  /** On a vector, x[i] is x.at(i). */
  readonly [position: number]: ByPosition<Index, Real>;

  /** @internal */
  get noun(): string {
    return 'expressions';
  }

  /**
   * The entries or rows from `start` up to `end`; a negative position counts from the end. For a matrix, two more
   * arguments choose among its columns.
   */
  slice(start?: number, end?: number, firstColumn?: number, endColumn?: number): RealArray<Index> {
    if (firstColumn !== undefined || endColumn !== undefined) this.checkMatrix('slice() with columns');
    return this.select([
      this.span(0, start, end),
      ...this.layout.shape.slice(1).map((_, k) => (k ? this.span(k + 1) : this.span(1, firstColumn, endColumn))),
    ]) as RealArray<Index>;
  }

  row<Row extends Key, Column extends Key>(this: RealArray<[Row, Column]>, i: Row): RealArray<[Column]> {
    return this.line(0, i) as RealArray<[Column]>;
  }

  column<Row extends Key, Column extends Key>(this: RealArray<[Row, Column]>, j: Column): RealArray<[Row]> {
    return this.line(1, j) as RealArray<[Row]>;
  }

  rows<Row extends Key, Column extends Key>(this: RealArray<[Row, Column]>): RealArray<[Column]>[] {
    return Array.from({ length: this.layout.shape[0] }, (_, i) => this.line(0, i) as RealArray<[Column]>);
  }

  columns<Row extends Key, Column extends Key>(this: RealArray<[Row, Column]>): RealArray<[Row]>[] {
    this.checkMatrix('columns()');
    return Array.from({ length: this.layout.shape[1] }, (_, j) => this.line(1, j) as RealArray<[Row]>);
  }

  /** @internal */
  entryOf(term: Term): Real {
    return new Real(term);
  }

  /** @internal An array of the same kind, with the entries at some positions. */
  pick(layout: Layout, positions: Int32Array): RealArray<AnyIndex> {
    const { data } = this;
    return new RealArray(
      layout,
      data ? Float64Array.from(positions, (k) => data[k]) : Array.from(positions, (k) => this.termAt(k)),
    );
  }

  private line(axis: number, key: Key): RealArray<AnyIndex> {
    const noun = axis ? 'column' : 'row';
    this.checkMatrix(`${noun}()`);
    const { name, size } = this.layout;
    const i = this.layout.along(axis, key);
    if (i < 0)
      throw new CutegradError(
        `${name} is ${size}, and has no ${noun} ${typeof key === 'string' ? key : describe(key)}`,
      );
    return this.select(
      [0, 1].map((k) => (k === axis ? [i, i + 1] : this.span(k))),
      axis,
    );
  }

  private span(axis: number, start = 0, end = this.layout.shape[axis]): [number, number] {
    const { name, shape, size } = this.layout;
    const [from, to] = [start, end].map((k) => (k < 0 ? k + shape[axis] : k));
    if (Number.isInteger(start) && Number.isInteger(end) && 0 <= from && from <= to && to <= shape[axis])
      return [from, to];
    throw new CutegradError(
      `The slice from ${describe(start)} to ${describe(end)} does not fit ${name}, whose shape is ${size}`,
    );
  }

  /** The block with a half-open range along each axis, less the axis that is dropped. */
  private select(ranges: readonly (readonly number[])[], dropped?: number): RealArray<AnyIndex> {
    const { axes, shape } = this.layout;
    let positions = [0];
    ranges.forEach(([from, to], axis) => {
      positions = positions.flatMap((outer) =>
        Array.from({ length: to - from }, (_, k) => outer * shape[axis] + from + k),
      );
    });
    const kept = ranges.map(([from, to], k) => (typeof axes[k] === 'number' ? to - from : axes[k].slice(from, to)));
    return this.pick(
      new Layout(
        UNNAMED,
        kept.filter((_, k) => k !== dropped),
      ),
      new Int32Array(positions),
    );
  }

  private checkMatrix(user: string): void {
    const { name, shape, size } = this.layout;
    if (shape.length !== 2) throw new CutegradError(`${user} needs a matrix, but the shape of ${name} is ${size}`);
  }
}
limitArguments(RealArray.prototype, { slice: 4, row: 1, column: 1, rows: 0, columns: 0, map: 1 });

/** Conditions, for `where`, or for `subjectTo` as a family of constraints. */
export class LogicalArray<Index extends Key[] = [number]> extends ExpressionArray<Index, Logical> {
  readonly [position: number]: ByPosition<Index, Logical>;

  /** @internal */
  get noun(): string {
    return 'conditions';
  }

  /** @internal */
  entryOf(term: Term): Logical {
    return new Logical(term);
  }
}

/** The array with an entry for each position. The first one decides whether they are numbers or conditions. */
export function arrayOf<Index extends Key[]>(
  layout: Layout,
  entryAt: (position: number) => RealLike | LogicalLike,
  user: string,
  isLogical?: boolean,
): RealArray<Index> | LogicalArray<Index> {
  const terms = mapAt(
    new Array<undefined>(layout.count),
    (_, position) => {
      const entry = entryAt(position);
      isLogical ??= entry instanceof Logical || typeof entry === 'boolean';
      return isLogical ? logicalTerm(entry as LogicalLike) : realTerm(entry as RealLike);
    },
    (_, position) => `entry [${layout.indexAt(position)}] of ${user}`,
  );
  const unnamed = layout.name === UNNAMED ? layout : new Layout(UNNAMED, layout.axes);
  return isLogical ? new LogicalArray(unnamed, terms) : new RealArray(unnamed, terms);
}
