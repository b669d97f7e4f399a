import { CutegradError } from '../model/errors.js';

/** One number for all, a list with one for each, or a function of the index. */
export type Values<Index extends unknown[]> = number | Iterable<number> | ((...index: Index) => number);

/** A wrong argument, as a message should show it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the string '${value}'`;
  if (typeof value === 'bigint') return `the BigInt ${value}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Symbol.toStringTag in value) return `a ${String(value[Symbol.toStringTag])}`;
  return Array.isArray(value) ? 'an array' : 'an object';
}

export function checkName(name: string, what: string): string {
  if (typeof name === 'string' && name.trim() && !/\p{Cc}/u.test(name)) return name;
  throw new CutegradError(`The name of ${what} must be one line of text, not ${describe(name)}`);
}

export function checkFunction(value: unknown, user: string): void {
  if (typeof value !== 'function') throw new CutegradError(`${user} needs a function last, not ${describe(value)}`);
}

export function checkDistinct(names: Iterable<string>, what: string): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw new CutegradError(`Two ${what} are named ${name}`);
    seen.add(name);
  }
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

export function listOf<Item>(items: Iterable<Item>, user: string): readonly Item[] {
  if (!isIterable(items)) throw new CutegradError(`${user} needs a list, such as range(n), not ${describe(items)}`);
  return Array.isArray(items) ? items : Array.from(items);
}

/** The things that `Values` gives a number each. */
export interface Places<Index extends unknown[]> {
  readonly count: number;
  indexAt(position: number): Index;
  nameAt(position: number): string;
}

export function checkCount(places: Places<unknown[]>, count: number, what: string): void {
  if (count === places.count) return;
  const span = places.count ? ` (${places.nameAt(0)} to ${places.nameAt(places.count - 1)})` : '';
  throw new CutegradError(`Expected ${places.count} ${what}s${span}, but got ${count}`);
}

export function checkNumber(
  value: unknown,
  places: Pick<Places<[]>, 'nameAt'>,
  position: number,
  what: string,
  mayBeInfinite = false,
): number {
  if (typeof value === 'number' && (mayBeInfinite ? !Number.isNaN(value) : Number.isFinite(value))) return value;
  throw new CutegradError(`The ${what} of ${places.nameAt(position)} is ${describe(value)}`);
}

/** Adds a place to the first line of one of our errors. It keeps its stack, which leads to the user's own line. */
export function locate(error: unknown, place: string): unknown {
  if (!(error instanceof CutegradError)) return error;
  const message = error.message.replace(/$/m, () => `, in ${place}`);
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return error;
}

/** Maps `items`, and adds to an error the place that `placeOf` names. */
export function mapAt<Item, Result>(
  items: readonly Item[],
  make: (item: Item, position: number) => Result,
  placeOf: (item: Item, position: number) => string,
): Result[] {
  const results: Result[] = [];
  try {
    for (let k = 0; k < items.length; k++) results.push(make(items[k], k));
  } catch (error) {
    throw locate(error, placeOf(items[results.length], results.length));
  }
  return results;
}

/** What names an item of a family: the item, if it is a number, a string or a tuple of them, else its position. */
export function labelOf(item: unknown, position: number): string {
  const isPlain = (part: unknown): boolean => typeof part === 'number' || typeof part === 'string';
  return String(isPlain(item) || (Array.isArray(item) && item.every(isPlain)) ? item : position);
}

/** As in SIF, a bound of 1e20 or more in size is infinite. */
export function asBound(value: number): number {
  return Math.abs(value) >= 1e20 ? value * Infinity : value;
}

export function checkInterval(lower: number, upper: number, nameOf: () => string): void {
  if (Number.isNaN(lower) || Number.isNaN(upper)) throw new CutegradError(`A bound of ${nameOf()} is NaN`);
  if (lower > upper) {
    throw new CutegradError(`The lower bound of ${nameOf()}, ${lower}, is above its upper bound, ${upper}`);
  }
  if (lower === Infinity || upper === -Infinity) {
    throw new CutegradError(`No finite value of ${nameOf()} lies between its bounds, ${lower} and ${upper}`);
  }
}
