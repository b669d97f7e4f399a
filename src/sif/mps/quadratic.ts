import { LAYOUTS, readCard } from '../../../grammar/sif/mps/cards.js';
import type { Card } from '../../../grammar/sif/tree.js';
import { MISSING } from '../setup/name-table.js';
import { given } from '../setup/setup.js';
import { entriesOf, type Entry, type LineReader, type MpsNames } from './names.js';

/** Two mirror entries of a QMATRIX may differ by this much, relatively, since a writer rounds each by itself. */
const ROUNDING = 1e-9;

/** Reads H, for the term ½xᵀHx. A QMATRIX lists both of its triangles, and the other sections list one. */
export class QuadraticTerm {
  /** The places in the lower triangle that have an entry, by row. */
  private readonly filled = new Map<number, Set<number>>();
  /** The entries of a QMATRIX whose mirror image has not come yet, by "row column". */
  private readonly unmatched = new Map<string, Entry>();

  constructor(private readonly names: MpsNames) {}

  reader(hasBothTriangles: boolean): LineReader {
    const { names } = this;
    const { report } = names.setup;
    const isDeclared = (card: Card): boolean =>
      [card.field2, card.field3, card.field5].every((name) => names.hasColumn(name));
    return (line) => {
      const card = readCard(line, LAYOUTS.quadratic, isDeclared, report);
      if (!card) return void (names.setup.hasLostCards = true);
      const i = names.column(given(card.field2));
      for (const entry of entriesOf(card)) {
        const j = names.column(entry.name);
        if (i === MISSING || j === MISSING) continue;
        if (!Number.isFinite(entry.value)) report.error('overflow', 'the value for this name is infinite', entry.name);
        else if (hasBothTriangles && i !== j) this.match(i, j, entry);
        else this.add(i, j, entry);
      }
    };
  }

  checkSymmetry(): void {
    const { report, hasLostCards } = this.names.setup;
    const message = 'this entry has no mirror image: a QMATRIX lists both triangles, where a QUADOBJ lists one';
    for (const { name, value } of this.unmatched.values()) {
      if (value !== 0 && !hasLostCards) report.error('asymmetric', message, name);
    }
  }

  private match(i: number, j: number, entry: Entry): void {
    const { report } = this.names.setup;
    const { name, value } = entry;
    if (this.unmatched.has(`${i} ${j}`)) return report.error('duplicate-entry', 'this entry is given twice', name);
    const mirror = this.unmatched.get(`${j} ${i}`);
    if (!mirror) return void this.unmatched.set(`${i} ${j}`, entry);
    this.unmatched.delete(`${j} ${i}`);
    if (Math.abs(value - mirror.value) > ROUNDING * Math.abs(value)) {
      report.error('asymmetric', `a QMATRIX is symmetric, but line ${mirror.name.line} has ${mirror.value} here`, name);
    }
    this.add(i, j, { name, value: mirror.value + (value - mirror.value) / 2 });
  }

  private add(i: number, j: number, { name, value }: Entry): void {
    const { setup } = this.names;
    const [row, column] = [Math.max(i, j), Math.min(i, j)];
    const filled = this.filled.get(row) ?? new Set();
    if (filled.has(column)) {
      setup.warn('duplicate-entry', 'this pair of columns already has an entry, to which this one is added', name);
    }
    this.filled.set(row, filled.add(column));
    setup.addEntry(setup.quadratic, row, column, value, name);
  }
}
