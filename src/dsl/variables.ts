import { RealArray, type ByPosition, type LogicalArray } from './arrays.js';
import { Real, type LogicalLike, type RealLike } from './expression.js';
import { limitArguments } from './extras.js';
import type { AnyIndex, Key, Layout, Shaped } from './layout.js';
import { Span } from './span.js';
import type { Term } from './term.js';
import type { VariableBlock } from './variable-table.js';

const SETTERS = { bounds: 2, start: 1, fix: 1, integer: 0, binary: 0 };

/** One variable. It is real and free, and starts at 0, until told otherwise. Parameters serve where numbers do. */
export class Variable extends Real {
  readonly #block: VariableBlock;
  readonly #position: number;

  /** @internal */
  constructor(block: VariableBlock, position: number) {
    super(block.termAt(position));
    this.#block = block;
    this.#position = position;
  }

  get name(): string {
    return this.#block.layout.nameAt(this.#position);
  }

  /** Its place in the problem's vectors. */
  get index(): number {
    return this.term.value;
  }

  /** Use ±Infinity for no bound. */
  bounds(lower: RealLike, upper: RealLike): this {
    this.#span().setBounds(lower, upper);
    return this;
  }

  start(value: RealLike): this {
    this.#span().setStart(value);
    return this;
  }

  /** Sets both bounds and the start value. */
  fix(value: RealLike): this {
    this.#span().fix(value);
    return this;
  }

  integer(): this {
    this.#span().setKind('integer');
    return this;
  }

  /** Integer, and within [0, 1]. */
  binary(): this {
    this.#span().setKind('binary');
    return this;
  }

  #span(): Span {
    return Span.single(this.#block, this.#position);
  }
}
limitArguments(Variable.prototype, SETTERS);

/** One value for all, a list with one for each, a list of rows, a record by name, or a function of the indices. */
type ArrayValues<Index extends Key[]> =
  | RealLike
  | Iterable<RealLike>
  | readonly Iterable<RealLike>[]
  | Shaped<Index, RealLike>
  | ((...index: Index) => RealLike);

/** What RealArray's own members give, where the entries are variables. */
export interface Variables<Index extends Key[] = [number]> {
  readonly [position: number]: ByPosition<Index, Variable>;
  at(...index: Index): Variable;
  [Symbol.iterator](): Iterator<Variable>;
  map(fn: (entry: Variable, ...index: Index) => RealLike): RealArray<Index>;
  map(fn: (entry: Variable, ...index: Index) => LogicalLike): LogicalArray<Index>;
  slice(start?: number, end?: number, firstColumn?: number, endColumn?: number): Variables<Index>;
  row<Row extends Key, Column extends Key>(this: RealArray<[Row, Column]>, i: Row): Variables<[Column]>;
  column<Row extends Key, Column extends Key>(this: RealArray<[Row, Column]>, j: Column): Variables<[Row]>;
  rows<Row extends Key, Column extends Key>(this: RealArray<[Row, Column]>): Variables<[Column]>[];
  columns<Row extends Key, Column extends Key>(this: RealArray<[Row, Column]>): Variables<[Row]>[];
}

/** A vector or grid of variables, or a part of one. It iterates by rows. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- The interface only narrows what is inherited.
export class Variables<Index extends Key[] = [number]> extends RealArray<Index> {
  readonly #block: VariableBlock;
  /** Where each entry is in the block, unless this is all of it. */
  readonly #positions?: Int32Array;

  /** @internal */
  constructor(block: VariableBlock, layout = block.layout, positions?: Int32Array) {
    super(layout, () => Array.from({ length: layout.count }, (_, k) => this.termAt(k)));
    this.#block = block;
    this.#positions = positions;
  }

  /** @internal */
  override get noun(): string {
    return 'variables';
  }

  /** Use ±Infinity for no bound. */
  bounds(lower: ArrayValues<Index>, upper: ArrayValues<Index>): this {
    this.#span().setBounds(lower, upper);
    return this;
  }

  start(values: ArrayValues<Index>): this {
    this.#span().setStart(values);
    return this;
  }

  /** Sets both bounds and the start value. */
  fix(values: ArrayValues<Index>): this {
    this.#span().fix(values);
    return this;
  }

  integer(): this {
    this.#span().setKind('integer');
    return this;
  }

  /** Integer, and within [0, 1]. */
  binary(): this {
    this.#span().setKind('binary');
    return this;
  }

  /** @internal */
  override termAt(position: number): Term {
    return this.#block.termAt(this.#inBlock(position));
  }

  /** @internal */
  override entryAt(position: number): Variable {
    return new Variable(this.#block, this.#inBlock(position));
  }

  /** @internal */
  override pick(layout: Layout, positions: Int32Array): Variables<AnyIndex> {
    return new Variables(
      this.#block,
      layout,
      positions.map((position) => this.#inBlock(position)),
    );
  }

  #inBlock(position: number): number {
    return this.#positions ? this.#positions[position] : position;
  }

  #span(): Span {
    return new Span(this.#block, this.layout, (position) => this.#inBlock(position));
  }
}
limitArguments(Variables.prototype, SETTERS);
