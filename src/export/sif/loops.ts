import { Column } from '../../sif/setup/column.js';
import { findRepeats, type Repeat } from '../repeats.js';
import { arraysOf, type Entry } from './entry.js';

/** Finds the runs of entries that a loop can write. It keeps only numbers, outside the JavaScript heap. */
export class LoopFinder {
  /** For each entry, a number that stands for all that must be the same on every pass of a loop. */
  private readonly shapes = Column.ofIndices();
  /** The indices in the entries' names, end to end, and where each entry's begin. */
  private readonly indices = Column.ofIndices();
  private readonly starts = Column.ofIndices();
  private readonly values = Column.ofReals();

  constructor(entries: Iterable<Entry>) {
    const known = new Map<string, number>();
    for (const item of entries) {
      let key = item.code;
      this.starts.push(this.indices.length);
      for (const array of arraysOf(item)) {
        key += `\n${array.stem}(${array.indices.length}`;
        for (const index of array.indices) this.indices.push(index);
      }
      if (!known.has(key)) known.set(key, known.size);
      this.shapes.push(known.get(key) as number);
      this.values.push(item.value ?? NaN);
    }
    this.starts.push(this.indices.length);
  }

  indicesOf(entry: number): number[] {
    return [...this.indices.toArray().subarray(this.starts.get(entry), this.starts.get(entry + 1))];
  }

  loops(): Generator<Repeat> {
    return findRepeats(this.shapes.length, {
      maxPeriod: 48,
      minSaving: 8,
      // Any two passes step evenly, so the second is judged with the third.
      continues: (k, start, period) => this.stepsEvenly(k < start + 2 * period ? k + period : k, period),
    });
  }

  /** Whether this entry and those one and two periods before it differ only in indices, by equal steps. */
  private stepsEvenly(last: number, period: number): boolean {
    const { indices, starts } = this;
    const [first, middle] = [last - 2 * period, last - period];
    if (last >= this.shapes.length || !this.areAlike(first, middle) || !this.areAlike(middle, last)) return false;
    const [a, b, c] = [starts.get(first), starts.get(middle), starts.get(last)];
    for (let k = 0; c + k < starts.get(last + 1); k++) {
      if (indices.get(a + k) + indices.get(c + k) !== 2 * indices.get(b + k)) return false;
    }
    return true;
  }

  private areAlike(a: number, b: number): boolean {
    return this.shapes.get(a) === this.shapes.get(b) && Object.is(this.values.get(a), this.values.get(b));
  }
}
