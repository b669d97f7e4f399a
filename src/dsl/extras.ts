// JavaScript drops extra arguments in silence, so log(a, 2) would be the natural logarithm.
import { counted } from '../model/counted.js';
import { CutegradError } from '../model/errors.js';

type Callable = (...args: never[]) => unknown;

/** Our functions that would mistake a position for an argument. */
const OF_ONE_ITEM = new WeakSet<Callable>();

/** `fn`, refusing more than `count` arguments, apart from those that the methods of lists give to a callback. */
export function taking<Fn extends Callable>(count: number, name: string, fn: Fn, isOfOneItem = true): Fn {
  // Array.from gives only an item and its position, which is known from a mistake by counting up from 0.
  let nextPosition = 0;
  function checked(this: unknown, ...args: unknown[]): unknown {
    const position = args[count];
    const isFromList = args.length === count + 2 && Number.isInteger(position) && isList(args[count + 1]);
    const isCounting = count === 1 && args.length === 2 && (position === 0 || position === nextPosition);
    nextPosition = isCounting ? (position as number) + 1 : 0;
    if (args.length > count && !isFromList && !isCounting) refuseExtras(name, count, args);
    return Reflect.apply(fn, this, args);
  }
  Object.defineProperty(checked, 'name', { value: name });
  if (isOfOneItem) OF_ONE_ITEM.add(checked);
  return checked as Callable as Fn;
}

/** Makes methods refuse more arguments than `counts` gives. */
export function limitArguments(prototype: object, counts: Readonly<Record<string, number>>): void {
  for (const [name, count] of Object.entries(counts)) {
    const method = Reflect.get(prototype, name) as Callable;
    defineMethod(prototype, name, function (this: unknown, ...args: unknown[]) {
      if (args.length > count) refuseExtras(name, count, args);
      return Reflect.apply(method, this, args);
    });
  }
}

export function defineMethod(prototype: object, name: string, value: Callable): void {
  Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
}

/** A callback for our own lists. One of our functions, as in sum(x, exp), gets the item alone. */
export function asCallback<Item, Rest extends unknown[], Result>(
  fn: (item: Item, ...rest: Rest) => Result,
): (item: Item, ...rest: Rest) => Result {
  return OF_ONE_ITEM.has(fn) ? (item, ..._) => Reflect.apply(fn, undefined, [item]) : fn;
}

function refuseExtras(name: string, count: number, args: readonly unknown[]): void {
  if (args.slice(count).every((arg) => arg === undefined)) return;
  throw new CutegradError(`${name}() takes ${counted(count, 'argument')}, not ${args.length}`);
}

function isList(value: unknown): boolean {
  return typeof value === 'object' && value !== null && 'length' in value;
}
