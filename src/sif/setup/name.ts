import type { Field } from '../../../grammar/sif/tree.js';
import { MISSING, UNSPELLED, type Cell, type Indices, type NameTable, type Stem } from './name-table.js';

/** Gives a number while a card runs: NaN after an error, which has been reported. */
export type Value = () => number;

/** An integer parameter on a card. Only `read` reports a missing value, but the cell is quicker. */
export interface Integer {
  readonly cell: Cell;
  readonly read: Value;
}

export interface IndexedName {
  readonly stem: string;
  readonly indices: readonly Field[];
  /** What follows the closing bracket, which is no part of the name. Undefined if there is no such bracket. */
  readonly tail?: string;
}

/** Takes X(I,J) apart. An empty index does not count, and blanks around one do not matter. */
export function splitName({ text, line, column }: Field): IndexedName {
  const open = text.indexOf('(');
  if (open < 0) return { stem: text, indices: [], tail: '' };
  const close = text.indexOf(')', open);
  const list = text.slice(open + 1, close < 0 ? undefined : close);
  const indices = Array.from(list.matchAll(/[^, ](?:[^,]*[^, ])?/g), (found) => ({
    text: found[0],
    line,
    column: column + open + 1 + found.index,
  }));
  return { stem: text.slice(0, open), indices, tail: close < 0 ? undefined : text.slice(close + 1) };
}

/** A name on a card, whose indices are read each time the card runs. */
export class Name {
  /** False if an index had no value at the last look-up. */
  isSpelled = true;
  readonly cells: Indices;
  /** The stem as the table last used has read it. */
  private known: { readonly table: NameTable; readonly stem: Stem } | undefined = undefined;

  constructor(
    readonly at: Field,
    private readonly stem: string,
    private readonly indices: readonly Integer[] = [],
  ) {
    this.cells = indices.reduceRight((next: Indices, { cell }) => ({ cell, next }), undefined);
  }

  get hasIndices(): boolean {
    return this.indices.length > 0;
  }

  stemIn(table: NameTable): Stem {
    if (this.known?.table !== table) this.known = { table, stem: table.stem(this.stem) };
    return this.known.stem;
  }

  /** Its index. With `adds`, a new name gets the next one. */
  findIn(table: NameTable, adds = false): number {
    const stem = this.stemIn(table);
    const index = table.find(stem, this.cells, adds);
    this.isSpelled = index !== UNSPELLED || this.readIndices();
    if (index !== UNSPELLED) return index;
    return this.isSpelled ? table.find(stem, this.cells, adds) : MISSING;
  }

  /** The expanded name, with the indices' present values. */
  toString(): string {
    this.isSpelled = this.readIndices();
    return this.stem + this.indices.map(({ cell }) => cell.value).join();
  }

  /** Reading an index that has no value reports it, or gives it one. */
  private readIndices(): boolean {
    return this.indices.every(({ read }) => !Number.isNaN(read()));
  }
}
