// Reads what a user gives for each entry of an array: start values, bounds, multipliers or parameters.
import { CutegradError } from '../model/errors.js';
import { checkCount, describe, isIterable, type Places } from './arguments.js';
import { RealArray } from './arrays.js';
import { Data } from './data.js';
import { commonAxes, type Layout } from './layout.js';
import { asArray, isScalar } from './operands.js';

/**
 * What `given` holds for each position of `layout`, unchecked. It is one value for all, a list with one for each, a list
 * of rows, a record by name, or a function of the indices.
 */
export function entriesFor(
  layout: Layout,
  given: unknown,
  places: Places<unknown[]>,
  what: string,
): (position: number) => unknown {
  if (typeof given === 'function') return (position) => given(...layout.indexAt(position));
  if (isRecord(given) || (Array.isArray(given) && isRecord(given[0]))) return byName(layout, given, what);
  if (isScalar(given)) return () => given;

  const isTable = Array.isArray(given) && given.length > 0 && !isScalar(given[0]);
  const table = isTable ? asArray(given, `the ${what}s of ${layout.name}`) : given;
  const own = table instanceof RealArray || table instanceof Data ? table.layout : undefined;
  // A table must have this shape, or its entries would land in the wrong places.
  if (own && own.shape.length > 1 && own.size !== layout.size) {
    throw new CutegradError(`The shape of ${layout.name} is ${layout.size}, but the table's is ${own.size}`);
  }
  if (own?.size === layout.size) commonAxes(layout, own);
  const list = table instanceof RealArray && table.data ? table.data : Array.from(table as Iterable<unknown>);
  checkCount(places, list.length, what);
  return (position) => list[position];
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isIterable(value) && !(Symbol.toStringTag in value);
}

/** Every level must have exactly the keys of its axis. */
function byName(layout: Layout, given: unknown, what: string): (position: number) => unknown {
  const entries: unknown[] = [];
  const read = (value: unknown, depth: number): void => {
    const axis = layout.axes[depth];
    if (axis === undefined) return void entries.push(value);
    const keys = typeof axis === 'number' ? Array.from({ length: axis }, (_, k) => String(k)) : axis;
    const found = typeof value === 'object' && value !== null ? Object.keys(value) : undefined;
    if (!found)
      throw new CutegradError(
        `The ${what}s of ${layout.name} must have its shape, ${layout.size}, not hold ${describe(value)}`,
      );
    const known = new Set(keys);
    const stranger = found.find((key) => !known.has(key));
    if (stranger !== undefined)
      throw new CutegradError(`${layout.name} has no index ${stranger}, which is given a ${what}`);
    for (const key of keys)
      read(Object.hasOwn(value as object, key) ? (value as Record<string, unknown>)[key] : undefined, depth + 1);
  };
  read(given, 0);
  return (position) => entries[position];
}
