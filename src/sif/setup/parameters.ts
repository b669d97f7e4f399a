import type { Field, Reporter } from '../../../grammar/sif/tree.js';
import { Column } from './column.js';
import { MISSING, NameTable, type Cell } from './name-table.js';
import { Name, type Integer, type Value } from './name.js';

interface ParameterReporter extends Pick<Reporter, 'warn'> {
  undefinedName(message: string, name: Name, known: Iterable<string>): void;
}

/** The integer or the real parameters. After an error one may be NaN, and reading that is not a further error. */
export abstract class Parameters {
  /** The parameters of the other type, for a hint. */
  other?: Parameters;

  constructor(
    readonly type: 'integer' | 'real',
    protected readonly report: ParameterReporter,
  ) {}

  abstract reader(name: Name): Value;
  /** A parameter's value, or NaN, with no complaint. */
  abstract peek(name: string): number;
  protected abstract defined(): Iterable<string>;

  protected reportUndefined(name: Name): number {
    const text = String(name);
    const hint = Number.isNaN(this.other?.peek(text) ?? NaN) ? '' : `, though the ${this.other?.type} one is`;
    this.report.undefinedName(`the ${this.type} parameter ${text} is not defined${hint}`, name, this.defined());
    return NaN;
  }
}

/** These have no indices, so a card is tied to its parameters' cells when it is compiled. */
export class IntegerParameters extends Parameters {
  private readonly cells = new Map<string, Cell>();

  constructor(report: ParameterReporter) {
    super('integer', report);
  }

  reader(name: Name): Value {
    return this.operand(name).read;
  }

  operand(name: Name): Integer {
    const cell = this.cellOf(name);
    return { cell, read: () => cell.value ?? this.unset(name, cell) };
  }

  peek(name: string): number {
    return this.cells.get(name)?.value ?? NaN;
  }

  protected *defined(): Generator<string> {
    for (const name of this.cells.keys()) if (!Number.isNaN(this.peek(name))) yield name;
  }

  cellOf(name: Name): Cell {
    const text = String(name);
    const cell = this.cells.get(text) ?? { value: undefined };
    this.cells.set(text, cell);
    return cell;
  }

  private unset(name: Name, cell: Cell): number {
    const text = String(name);
    if (!/^-?\d{1,9}$/.test(text)) return this.reportUndefined(name);
    const message = `no card defines the integer parameter ${text}; it is taken as the number`;
    this.report.warn('undefined-number', message, name.at);
    return (cell.value = Number(text) | 0);
  }
}

/** These may be arrays of millions. One without indices gets its slot when its card is compiled. */
export class RealParameters extends Parameters {
  private readonly names = new NameTable();
  private readonly values = Column.ofReals(NaN);
  /** Slots that an error has left without a value. */
  private readonly spoilt = new Set<number>();

  constructor(report: ParameterReporter) {
    super('real', report);
  }

  reader(name: Name): Value {
    const { values, names } = this;
    const fixedSlot = name.hasIndices ? MISSING : name.findIn(names, true);
    return () => {
      const slot = fixedSlot === MISSING ? name.findIn(names) : fixedSlot;
      const value = slot === MISSING ? NaN : values.get(slot);
      return Number.isNaN(value) && name.isSpelled && !this.spoilt.has(slot) ? this.reportUndefined(name) : value;
    };
  }

  writer(name: Name): (value: number) => void {
    const { values, names } = this;
    const fixedSlot = name.hasIndices ? MISSING : name.findIn(names, true);
    return (value) => {
      const slot = fixedSlot === MISSING ? name.findIn(names, true) : fixedSlot;
      if (slot === MISSING) return;
      values.set(slot, value);
      if (Number.isNaN(value)) this.spoilt.add(slot);
    };
  }

  get count(): number {
    return this.names.count;
  }

  peek(name: string): number {
    const slot = this.names.findText(name);
    return slot === MISSING ? NaN : this.values.get(slot);
  }

  protected *defined(): Generator<string> {
    for (const [name, slot] of this.names.entries()) if (!Number.isNaN(this.values.get(slot))) yield name;
  }
}

/** A parameter's name on a card that takes no indices, where brackets are just characters. */
export function plainName(field: Field): Name {
  return new Name(field, field.text.trim());
}
