import type { Arithmetic } from '../../graph/node.js';
import { Traced, untraced, type LocalRule, type Tracked } from './tape.js';

/** Values by position on the tape; undefined stands for a zero that must not multiply an infinity. */
type Sparse<T> = (T | undefined)[];

/** A recorded operation, with its derivatives by its own arguments. */
interface TapeEntry<T> {
  /** Each argument's position, or −1 if it is not traced. */
  readonly sources: readonly number[];
  readonly partials: readonly T[];
  readonly node: Traced<T>;
  curvatures?: ReturnType<LocalRule<T>['second']>;
}

/** The derivatives of one traced result: the gradient by a reverse sweep, each Hessian column by two more. */
export class Sweep<T> {
  private readonly positions = new Map<Tracked<T> | undefined, number>();
  private readonly entries: TapeEntry<T>[];
  private readonly adjoints: Sparse<T>;
  private readonly columns = new Map<number, Sparse<T>>();

  constructor(
    private readonly base: Arithmetic<T>,
    result: Traced<T>,
    private readonly inputs: readonly Tracked<T>[],
  ) {
    const nodes = ancestorsOf(result);
    nodes.forEach((node, position) => this.positions.set(node, position));
    this.entries = nodes.map((node) => ({
      node,
      sources: node.args.map((arg) => this.positionOf(arg)),
      partials: node.rule?.first(node.args.map(untraced)) ?? [],
    }));
    this.adjoints = this.zeros();
    this.adjoints[nodes.length - 1] = base.constant(1);
    for (let k = nodes.length - 1; k >= 0; k--) this.passBack(this.adjoints, k);
  }

  first(input: number): T {
    return this.adjoints[this.positionOf(this.inputs[input])] ?? this.base.constant(0);
  }

  second(row: number, column: number): T {
    const values = this.columns.get(column) ?? this.column(column);
    this.columns.set(column, values);
    return values[row] ?? this.base.constant(0);
  }

  /** The change in the adjoints along one input. */
  private column(input: number): Sparse<T> {
    const tangents = this.tangents(input);
    const changes = this.zeros();
    for (let k = this.entries.length - 1; k >= 0; k--) {
      this.passBack(changes, k);
      if (tangents[k] === undefined) continue;
      const entry = this.entries[k];
      const { node, sources } = entry;
      entry.curvatures ??= node.rule?.second(node.args.map(untraced)) ?? [];
      for (const { row, column, value } of entry.curvatures) {
        const weight = this.base.apply('mul', [this.adjoints[k] as T, value], 'real');
        this.addProduct(changes, sources[row], weight, tangents[sources[column]]);
        if (row !== column) this.addProduct(changes, sources[column], weight, tangents[sources[row]]);
      }
    }
    return this.inputs.map((node) => changes[this.positionOf(node)]);
  }

  private tangents(input: number): Sparse<T> {
    const tangents = this.zeros();
    const start = this.positionOf(this.inputs[input]);
    if (start >= 0) tangents[start] = this.base.constant(1);
    this.entries.forEach(({ sources, partials }, k) => {
      for (let j = 0; j < sources.length; j++) {
        if (sources[j] >= 0) this.addProduct(tangents, k, partials[j], tangents[sources[j]]);
      }
    });
    return tangents;
  }

  private passBack(values: Sparse<T>, k: number): void {
    const { sources, partials } = this.entries[k];
    for (let j = 0; j < sources.length; j++) this.addProduct(values, sources[j], partials[j], values[k]);
  }

  private addProduct(values: Sparse<T>, position: number, a: T, b: T | undefined): void {
    if (position < 0 || b === undefined) return;
    const product = this.base.apply('mul', [a, b], 'real');
    const sum = values[position];
    values[position] = sum === undefined ? product : this.base.apply('add', [sum, product], 'real');
  }

  private positionOf(value: Tracked<T>): number {
    return value instanceof Traced ? (this.positions.get(value) ?? -1) : -1;
  }

  private zeros(): Sparse<T> {
    return new Array<T | undefined>(this.entries.length).fill(undefined);
  }
}

/** The result and all that it was computed from, arguments first. */
function ancestorsOf<T>(result: Traced<T>): Traced<T>[] {
  const found = new Set([result]);
  for (const { args } of found) {
    for (const arg of args) if (arg instanceof Traced) found.add(arg);
  }
  return [...found].sort((a, b) => a.serial - b.serial);
}
