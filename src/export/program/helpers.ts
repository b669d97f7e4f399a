import { lookupOf } from '../../graph/lookup.js';
import { REFINED_NAMES, tabulate, type RefinedName } from '../../graph/operations.js';
import { applied, atom, printGraph, type Notation, type PrintOptions, type Rule } from '../../graph/print.js';
import { refinedFunction } from '../../graph/refinement.js';
import { numbers, printData } from './data.js';
import { ARGUMENT_LENGTH } from './kernels.js';
import type { Language } from './language.js';

/** The functions that a file's kernels call, each written once: tables to interpolate in, and refined operations. */
export class Helpers {
  private readonly tables = new Map<Float64Array, string>();
  private readonly refined = new Set<RefinedName>();

  constructor(private readonly language: Language) {}

  /** The language's notation, in which those are calls. */
  get notation(): Notation {
    const { notation } = this.language;
    return {
      ...notation,
      operations: {
        ...notation.operations,
        ...tabulate(REFINED_NAMES, (name): Rule => (args) => {
          this.refined.add(name);
          return applied(name)(args);
        }),
      },
      call: (args, node) => {
        const lookup = lookupOf(node);
        if (!lookup) return notation.call(args, node);
        if (!this.tables.has(lookup.table)) this.tables.set(lookup.table, `table_${this.tables.size + 1}`);
        return atom(`${this.tables.get(lookup.table)}(${lookup.offset} + ${args[0].text})`);
      },
    };
  }

  /** Those that the kernels printed so far use. */
  definitions(): string[] {
    const { language } = this;
    return [
      ...Array.from(this.tables, ([table, name]) => language.kernel.table(name, printData(numbers(table), language))),
      ...Array.from(this.refined, (name) => this.refinement(name)),
    ];
  }

  private refinement(name: RefinedName): string {
    const { notation, kernel } = this.language;
    const { test, value } = refinedFunction(name, notation.operations);
    const options: PrintOptions = {
      argumentLength: ARGUMENT_LENGTH,
      name: (node) => (node.kind === 'variable' ? ['a', 'value'][node.index] : undefined),
      temporary: (index) => `t${index + 1}`,
    };
    const { definitions, results } = printGraph([value], notation, options);
    const statements = [...definitions, { name: 'value', text: results[0].text }].map((each) =>
      kernel.assign(each.name, each.text),
    );
    return kernel.refinement(name, printGraph([test], notation, options).results[0].text, statements);
  }
}
