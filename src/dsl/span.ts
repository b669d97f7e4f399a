import { CutegradError } from '../model/errors.js';
import { VARIABLE_KINDS, type VariableKind } from '../model/model.js';
import { asBound, type Places } from './arguments.js';
import { valuesOf } from './evaluate.js';
import { Real } from './expression.js';
import { Layout, type Key } from './layout.js';
import { checkScope, isConstant, type Term } from './term.js';
import { entriesFor } from './values.js';
import { checked, FIELDS, settle, type Field, type VariableBlock } from './variable-table.js';

const ONE = new Layout('a variable', []);

/** What a setter was given: a number for each variable, and the formulas that some come from. */
interface Setting {
  readonly values: Float64Array;
  readonly formulas: ReadonlyMap<number, Term>;
}

/** Some variables of a block. Each setter checks all its values before it changes any. */
export class Span implements Places<Key[]> {
  readonly count: number;

  constructor(
    private readonly block: VariableBlock,
    private readonly layout: Layout,
    private readonly inBlock: (position: number) => number,
  ) {
    this.count = layout.count;
  }

  static single(block: VariableBlock, position: number): Span {
    return new Span(block, ONE, () => position);
  }

  indexAt(position: number): Key[] {
    return this.layout.indexAt(position);
  }

  nameAt(position: number): string {
    return this.block.layout.nameAt(this.inBlock(position));
  }

  setStart(values: unknown): void {
    this.write('start', this.read(values, 'start'));
  }

  setBounds(lower: unknown, upper: unknown): void {
    this.writeBounds(this.read(lower, 'lower'), this.read(upper, 'upper'));
  }

  fix(values: unknown): void {
    const fixed = this.read(values, 'start', 'fixed value');
    const bound = (): Setting => ({ ...fixed, values: fixed.values.map(asBound) });
    this.writeBounds(bound(), bound());
    this.write('start', fixed);
  }

  setKind(kind: VariableKind): void {
    const kinds = new Uint8Array(this.count).fill(VARIABLE_KINDS.indexOf(kind));
    const [lower, upper] = [this.part(this.block.lower), this.part(this.block.upper)];
    for (let k = 0; k < this.count; k++) settle(lower, upper, kinds, k, this);
    for (let k = 0; k < this.count; k++) {
      const position = this.inBlock(k);
      [this.block.lower[position], this.block.upper[position], this.block.kind[position]] = [
        lower[k],
        upper[k],
        kinds[k],
      ];
    }
  }

  private part(list: ArrayLike<number>): Float64Array {
    return new Float64Array(this.count).map((_, k) => list[this.inBlock(k)]);
  }

  private read(given: unknown, field: Field, what: string = FIELDS[field]): Setting {
    const entryAt = entriesFor(this.layout, given, this, what);
    const formulas = new Map<number, Term>();
    const values = new Float64Array(this.count).map((_, k) => {
      const entry = entryAt(k);
      if (!(entry instanceof Real)) return checked(entry, field, this, k, what);
      if (!isConstant(entry.term)) formulas.set(k, entry.term);
      return checked(this.valueOf(entry.term, k, what), field, this, k, what);
    });
    return { values, formulas };
  }

  private valueOf(term: Term, position: number, what: string): number {
    const { table } = this.block;
    checkScope(term, table);
    return valuesOf([term], ({ value: index }) => {
      if (index < 0) return table.parameters.values[~index];
      throw new CutegradError(
        `The ${what} of ${this.nameAt(position)} depends on the variable ${table.variableName(index)}`,
      );
    })[0];
  }

  private writeBounds(lower: Setting, upper: Setting): void {
    const kinds = Uint8Array.from(this.part(this.block.kind));
    for (let k = 0; k < this.count; k++) settle(lower.values, upper.values, kinds, k, this);
    this.write('lower', lower);
    this.write('upper', upper);
  }

  private write(field: Field, { values, formulas }: Setting): void {
    const known = this.block.formulas[field];
    for (let k = 0; k < this.count; k++) {
      const [position, formula] = [this.inBlock(k), formulas.get(k)];
      this.block[field][position] = values[k];
      if (formula) known.set(position, formula);
      else if (known.size) known.delete(position);
    }
  }
}
