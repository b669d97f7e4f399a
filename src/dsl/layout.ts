import { counted } from '../model/counted.js';
import { CutegradError } from '../model/errors.js';
import { checkDistinct, checkName, describe, isIterable, type Places } from './arguments.js';

/** An index along one axis: a position, or a name. */
export type Key = number | string;

/** Stands for the index of an array of any shape. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Indices are both taken and given, so no other type covers all.
export type AnyIndex = any;

/** An axis is given by its length, or by a name for each position. */
export type Axis = number | Iterable<string>;

/** As many numbers as an index has. */
export type ShapeOf<Index extends Key[]> = { readonly [K in keyof Index]: number };

/** A value for each entry of an array: lists along numbered axes, and records along named ones. */
export type Shaped<Index extends unknown[], Value> = Index extends [infer First, ...infer Rest]
  ? [First] extends [string]
    ? Record<First, Shaped<Rest, Value>>
    : Shaped<Rest, Value>[]
  : Value;

/** The names and positions of an array's entries, by rows. Without axes it has one entry, named as the array is. */
export class Layout<Index extends Key[] = Key[]> implements Places<Index> {
  readonly count: number;
  readonly shape: readonly number[];
  readonly axes: readonly (number | readonly string[])[];
  private readonly positions: (ReadonlyMap<Key, number> | undefined)[] = [];

  constructor(
    readonly name: string,
    axes: readonly Axis[],
  ) {
    this.axes = axes.map((axis) => checkAxis(axis, name));
    this.shape = this.axes.map((axis) => (typeof axis === 'number' ? axis : axis.length));
    this.count = this.shape.reduce((count, extent) => count * extent, 1);
  }

  positionOf(index: readonly Key[]): number {
    const { shape } = this;
    if (index.length !== shape.length) {
      throw new CutegradError(`${this.name} takes ${counted(shape.length, 'index', 'indices')}, not ${index.length}`);
    }
    let position = 0;
    for (let axis = 0; axis < shape.length; axis++) {
      const i = this.along(axis, index[axis]);
      if (i < 0) throw this.outOfRange(index);
      position = position * shape[axis] + i;
    }
    return position;
  }

  /** The position of a key along one axis, or −1. A named axis takes positions too. */
  along(axis: number, key: Key): number {
    if (typeof key === 'number') return Number.isInteger(key) && key >= 0 && key < this.shape[axis] ? key : -1;
    const names = this.axes[axis];
    if (typeof names === 'number') return -1;
    return (this.positions[axis] ??= new Map(names.map((name, k) => [name, k]))).get(key) ?? -1;
  }

  indexAt(position: number): Index {
    const index = new Array<Key>(this.shape.length);
    for (let axis = index.length - 1, rest = position; axis >= 0; axis--) {
      const [names, i] = [this.axes[axis], rest % this.shape[axis]];
      index[axis] = typeof names === 'number' ? i : names[i];
      rest = Math.floor(rest / this.shape[axis]);
    }
    return index as Index;
  }

  nameAt(position: number): string {
    return this.shape.length ? `${this.name}[${this.indexAt(position)}]` : this.name;
  }

  /** The entries, given by position, as `Shaped` has them. */
  arrange<Value>(valueAt: (position: number) => Value): unknown {
    let position = 0;
    const level = (depth: number): unknown => {
      const axis = this.axes[depth];
      if (axis === undefined) return valueAt(position++);
      if (typeof axis === 'number') return Array.from({ length: axis }, () => level(depth + 1));
      return Object.fromEntries(axis.map((name) => [name, level(depth + 1)]));
    };
    return level(0);
  }

  /** Such as '2 × 3'. */
  get size(): string {
    return this.shape.join(' × ');
  }

  private outOfRange(index: readonly Key[]): CutegradError {
    const extent = this.count ? `runs from ${this.nameAt(0)} to ${this.nameAt(this.count - 1)}` : 'is empty';
    const keys = index.map((key, axis) =>
      typeof key === 'string' && typeof this.axes[axis] !== 'number' ? key : describe(key),
    );
    return new CutegradError(`${this.name}[${keys}] is out of range: ${this.name} ${extent}`);
  }
}

function checkAxis(axis: Axis, name: string): number | readonly string[] {
  if (Number.isInteger(axis) && (axis as number) >= 0) return axis as number;
  if (!isIterable(axis)) throw new CutegradError(`The size of ${name} must be a whole number, not ${describe(axis)}`);
  const names = Array.from(axis, (label) => checkName(label, `an index of ${name}`));
  checkDistinct(names, `indices of ${name}`);
  return names;
}

/** The axes of an entry-by-entry result. Arrays must have one shape and, where both have names, the same ones. */
export function commonAxes(a: Layout, b: Layout): Layout {
  if (a.size !== b.size) throw new CutegradError(`The shapes do not match: ${a.size} and ${b.size}`);
  a.axes.forEach((_, axis) => checkSameNames(a, axis, b, axis));
  if (b.axes.every((axis) => typeof axis === 'number')) return a;
  return new Layout(
    a.name,
    a.axes.map((axis, k) => (typeof axis === 'number' ? b.axes[k] : axis)),
  );
}

export function checkSameNames(a: Layout, aAxis: number, b: Layout, bAxis: number): void {
  const [ours, theirs] = [a.axes[aAxis], b.axes[bAxis]];
  if (typeof ours === 'number' || typeof theirs === 'number') return;
  const k = ours.findIndex((name, position) => name !== theirs[position]);
  if (k >= 0)
    throw new CutegradError(`The names do not match: position ${k} is ${ours[k]} in one and ${theirs[k]} in the other`);
}
