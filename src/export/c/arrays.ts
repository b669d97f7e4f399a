import { pick, sequence } from '../../engines/compiled/structure/columns.js';
import { pack } from './packing.js';
import { arranged, countListed, type Segment } from './progressions.js';
import { doubleLiteral, initialised, pieces } from './syntax.js';

interface Entry {
  readonly length: number;
  readonly holdsDoubles: boolean;
  /** The names of its constants in the file, unless it starts as zeros. */
  readonly text?: string;
  readonly segments?: string;
}

/** The arrays of a workspace, each known by its number. Those that are only read are stored once. */
export class ArrayTable {
  private readonly entries: Entry[] = [];
  private readonly shared = new Map<string, number>();
  /** The name of each constant, by its contents. */
  private readonly constants = new Map<string, string>();
  private readonly definitions: string[] = [];
  private readonly packed = new WeakMap<Int32Array | Float64Array, Entry>();

  /** `sizes` are the problem's, which help to recognise data that follow a formula. */
  constructor(private readonly sizes: readonly number[]) {}

  integers(list: Int32Array): number {
    return this.share(this.entryOf(list));
  }

  doubles(list: Float64Array): number {
    return this.share(this.entryOf(list));
  }

  /** An array that is written to, and so is not shared. */
  work(length: number, initial?: Float64Array): number {
    return this.entries.push(initial ? this.entryOf(initial) : { length, holdsDoubles: true }) - 1;
  }

  integerWork(length: number): number {
    return this.entries.push({ length, holdsDoubles: false }) - 1;
  }

  isPacked(id: number): boolean {
    return this.entries[id].text !== undefined;
  }

  print(): string {
    const rows = this.entries.map(
      ({ length, holdsDoubles, text = 'NULL', segments = 'NULL' }) =>
        `{${length}, ${holdsDoubles}, ${text}, ${segments}}`,
    );
    return [...this.definitions, initialised('static const Array ARRAYS[]', rows)].join('\n');
  }

  private share(entry: Entry): number {
    const key = JSON.stringify(entry);
    if (!this.shared.has(key)) this.shared.set(key, this.entries.push(entry) - 1);
    return this.shared.get(key) as number;
  }

  private entryOf(list: Int32Array | Float64Array): Entry {
    let entry = this.packed.get(list);
    if (!entry) this.packed.set(list, (entry = this.define(list)));
    return entry;
  }

  private define(list: Int32Array | Float64Array): Entry {
    const { length } = list;
    const holdsDoubles = list.BYTES_PER_ELEMENT === Float64Array.BYTES_PER_ELEMENT;
    if (list.every((value) => Object.is(value, 0))) return { length, holdsDoubles };
    if (!holdsDoubles) return { length, holdsDoubles, text: this.text(list as Int32Array) };

    const { values, segments, positions } = tableOf(list as Float64Array, this.sizes);
    return { length, holdsDoubles, text: this.text(positions), segments: this.segments(values, segments) };
  }

  private segments(values: readonly number[], segments: readonly Segment[]): string {
    const rows = segments.map(({ end, progression }, k, all) => {
      const start = k ? all[k - 1].end : 0;
      const fields = progression
        ? Object.entries(progression).map(
            ([name, value]) =>
              `.${name} = ${Number.isInteger(value) && Math.abs(value) < 2 ** 31 ? value : doubleLiteral(value)}`,
          )
        : [`.values = ${this.constant('const double', 'values', values.slice(start, end).map(doubleLiteral))}`];
      return `{.start = ${start}, .end = ${end}, ${fields.join(', ')}}`;
    });
    return this.constant('const Segment', 'segments', rows);
  }

  private text(list: Int32Array): string {
    return this.constant('const char *const', 'text', pieces(pack(list)));
  }

  private constant(type: string, stem: string, items: readonly string[]): string {
    const key = items.join();
    let name = this.constants.get(key);
    if (!name) {
      this.constants.set(key, (name = `${stem}${this.constants.size}`));
      this.definitions.push(initialised(`static ${type} ${name}[]`, items));
    }
    return name;
  }
}

/** Entry k of a list is values[positions[k]]. */
interface Table {
  readonly values: readonly number[];
  readonly segments: readonly Segment[];
  readonly positions: Int32Array;
}

function tableOf(list: Float64Array, sizes: readonly number[]): Table {
  const { distinct, positions } = dictionaryOf(list);
  const table = inOrder(distinct, positions, sizes);
  // Where two progressions meet in a value by chance, leaving out the repeat breaks their rhythm.
  const listed = countListed(table.segments);
  if (listed <= list.length / 2 || distinct.length === list.length) return table;
  const whole = inOrder(Array.from(list), sequence(list.length), sizes);
  return countListed(whole.segments) < listed / 2 ? whole : table;
}

function inOrder(values: readonly number[], positions: Int32Array, sizes: readonly number[]): Table {
  const { order, segments } = arranged(values, sizes);
  const places = new Int32Array(order.length);
  order.forEach((position, place) => (places[position] = place));
  return {
    values: order.map((position) => values[position]),
    segments,
    positions: pick(places, positions),
  };
}

/** The distinct values in the order they first appear, so that a list which repeats has positions that do. */
function dictionaryOf(list: Float64Array): { distinct: number[]; positions: Int32Array } {
  const distinct: number[] = [];
  const known = new Map<number | string, number>();
  const positions = new Int32Array(list.length);
  for (let k = 0; k < list.length; k++) {
    // A Map takes −0 for 0.
    const key = Object.is(list[k], -0) ? '-0' : list[k];
    let position = known.get(key);
    if (position === undefined) known.set(key, (position = distinct.push(list[k]) - 1));
    positions[k] = position;
  }
  return { distinct, positions };
}
