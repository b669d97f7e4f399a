import { CutegradError } from '../model/errors.js';
import { DEFAULT_LIMITS, LimitError } from '../model/limits.js';
import { describe, listOf } from './arguments.js';

/** 0, 1, …, end − 1; or start, start + step, … up to but not including end. */
export function range(...args: [end: number] | [start: number, end: number, step?: number]): number[] {
  if (args.length > 3) throw new CutegradError(`range() takes 3 arguments, not ${args.length}`);
  const [start, end, step = 1] = args.length === 1 ? [0, args[0]] : args;
  if (![start, end, step].every(Number.isInteger) || step === 0) {
    throw new CutegradError(`range(${args.map(describe).join(', ')}) needs integers, and a step other than 0`);
  }
  const indices = new Array<number>(checkLength(Math.max(0, Math.ceil((end - start) / step))));
  for (let k = 0; k < indices.length; k++) indices[k] = start + k * step;
  return indices;
}

/** Every tuple with one item from each list. The last varies fastest. */
export function cartesian<Tuple extends unknown[]>(...lists: { [K in keyof Tuple]: Iterable<Tuple[K]> }): Tuple[] {
  let tuples: unknown[][] = [[]];
  for (const list of lists) {
    const items = listOf(list, 'cartesian()');
    checkLength(tuples.length * items.length);
    tuples = tuples.flatMap((tuple) => items.map((item) => [...tuple, item]));
  }
  return tuples as Tuple[];
}

function checkLength(length: number): number {
  if (length <= DEFAULT_LIMITS.groups) return length;
  throw new LimitError('groups', `A list of ${length} indices is longer than the limit of ${DEFAULT_LIMITS.groups}`);
}
