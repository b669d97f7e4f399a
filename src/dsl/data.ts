import { counted } from '../model/counted.js';
import { CutegradError } from '../model/errors.js';
import { checkName, checkNumber, isIterable, listOf } from './arguments.js';
import { taking } from './extras.js';
import { Layout } from './layout.js';

/** A named vector or table of finite numbers, whose indices are checked. It iterates by rows. */
export class Data<Index extends number[] = [number]> implements Iterable<number> {
  /** @internal */
  readonly layout: Layout;
  /** @internal */
  readonly values: Float64Array;

  /** @internal */
  constructor(layout: Layout, values: readonly unknown[]) {
    this.layout = layout;
    this.values = new Float64Array(layout.count).map((_, k) => checkNumber(values[k], layout, k, 'value'));
  }

  get shape(): Readonly<Index> {
    return this.layout.shape as Readonly<Index>;
  }

  /** The number of entries. */
  get length(): number {
    return this.layout.count;
  }

  at(...index: Index): number {
    return this.values[this.layout.positionOf(index)];
  }

  [Symbol.iterator](): Iterator<number> {
    return this.values.values();
  }
}

interface DataOf {
  (name: string, values: Iterable<number>): Data<[i: number]>;
  (name: string, rows: Iterable<Iterable<number>>): Data<[i: number, j: number]>;
}

/** A checked copy of a list of numbers, or of a list of equally long rows. */
export const data = taking(2, 'data', copyOf) as DataOf;

function copyOf(name: string, source: Iterable<number | Iterable<number>>): Data<number[]> {
  const user = `The data ${checkName(name, 'data')}`;
  const entries = listOf(source, user);
  if (!isIterable(entries[0])) return new Data(new Layout(name, [entries.length]), entries);

  const rows = entries.map((row) => listOf(row as Iterable<number>, user));
  const width = rows[0].length;
  const uneven = rows.findIndex((row) => row.length !== width);
  if (uneven >= 0) {
    const found = counted(rows[uneven].length, 'entry', 'entries');
    throw new CutegradError(`Row ${uneven} of ${name} has ${found}, not ${width}`);
  }
  return new Data(new Layout(name, [rows.length, width]), rows.flat());
}
