import { lookupOf } from '../../graph/lookup.js';
import { atom, type Notation } from '../../graph/print.js';
import { numbers, printData } from './data.js';
import type { Language } from './language.js';

/** The tables that a file's kernels interpolate in. Each is written once, as a function of the position. */
export class LookupTables {
  private readonly names = new Map<Float64Array, string>();

  constructor(private readonly language: Language) {}

  /** The language's notation, in which a look-up is a call of its table. */
  get notation(): Notation {
    const { notation } = this.language;
    return {
      ...notation,
      call: (args, node) => {
        const lookup = lookupOf(node);
        if (!lookup) return notation.call(args, node);
        if (!this.names.has(lookup.table)) this.names.set(lookup.table, `table_${this.names.size + 1}`);
        return atom(`${this.names.get(lookup.table)}(${lookup.offset} + ${args[0].text})`);
      },
    };
  }

  /** Those of the tables that the kernels printed so far use. */
  definitions(): string[] {
    const { language } = this;
    return Array.from(this.names, ([table, name]) => language.kernel.table(name, printData(numbers(table), language)));
  }
}
