import type { Field } from '../../../grammar/sif/tree.js';
import { MISSING, type NameTable, type Stem } from './name-table.js';

/** Gives a number while a card runs: NaN after an error, which has been reported. */
export type Value = () => number;

/** Where an integer parameter is kept. It is undefined until it is set, and NaN after an error. */
export interface Cell {
  value: number | undefined;
}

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
  /** All the indices but the last, with their values at the last look-up. */
  private readonly leading: readonly { readonly cell: Cell; value: number }[];
  private readonly last: Cell | undefined;
  /** The name up to its last index, as the table last used has read it. */
  private known: { readonly table: NameTable; readonly text: Stem; stem: Stem } | undefined = undefined;

  constructor(
    readonly at: Field,
    private readonly text: string,
    private readonly indices: readonly Integer[] = [],
  ) {
    this.leading = indices.slice(0, -1).map(({ cell }) => ({ cell, value: 0 }));
    this.last = indices.at(-1)?.cell;
  }

  get hasIndices(): boolean {
    return this.indices.length > 0;
  }

  findIn(table: NameTable): number {
    const { known, leading } = this;
    const index = this.last?.value;
    // A name that has been found once has no undefined index, and only NaN differs from itself.
    if (known?.table !== table || index !== index) return this.findAfresh(table);
    for (let k = 0; k < leading.length; k++) if (leading[k].cell.value !== leading[k].value) return this.findAfresh(table);
    this.isSpelled = true;
    return table.find(known.stem, index);
  }

  /** Its index, after adding it if it is new. */
  enterIn(table: NameTable): number {
    const index = this.findIn(table);
    return index === MISSING && this.isSpelled ? table.addMissed() : index;
  }

  /** The expanded name, with the indices' present values. */
  toString(): string {
    this.readIndices();
    return this.text + this.indices.map(({ cell }) => cell.value).join();
  }

  private findAfresh(table: NameTable): number {
    if (!this.readIndices()) return MISSING;
    const { leading } = this;
    const text = this.known?.table === table ? this.known.text : table.stem(this.text);
    let stem = text;
    for (let k = 0; k < leading.length; k++) stem = table.prolong(stem, (leading[k].value = leading[k].cell.value as number));
    this.known = { table, text, stem };
    return table.find(stem, this.last?.value);
  }

  private readIndices(): boolean {
    const { indices } = this;
    for (let k = 0; k < indices.length; k++) if (Number.isNaN(indices[k].read())) return (this.isSpelled = false);
    return (this.isSpelled = true);
  }
}
