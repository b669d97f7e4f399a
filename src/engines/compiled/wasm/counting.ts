/** Counted loops and tables of integers, for the kernels that are not made from a graph. */
import { DOUBLE, INTEGER } from './addresses.js';
import { control, i32, TYPE, type Address, type Code } from './encoding.js';
import type { FunctionBuilder } from './module.js';

export const PAIR = 2 * DOUBLE;

export function at(base: Code, offset = 0): Address {
  return { base, offset };
}

/** Emits `write` in a loop, whose counter goes from `from` by `step` while it is less than `to`. */
export function forRange(f: FunctionBuilder, from: Code, to: Code, step: number, write: (counter: Code) => void): void {
  const counter = f.variable(TYPE.i32);
  f.emit(counter.set(from));
  const goesOn = i32.lt(counter.get, f.bind(to, TYPE.i32));
  const body = f.block(() => {
    write(counter.get);
    f.emit(counter.set(i32.add(counter.get, i32.const(step))));
  });
  f.emit(control.when(goesOn, control.doWhile(body, goesOn)));
}

/** Places the entries, times `unit`, and returns what reads the one that lies so many bytes in, or one after it. */
export function integerTable(f: FunctionBuilder, entries: Int32Array, unit = 1): (bytes: Code, after?: number) => Code {
  const scaled = new Int32Array(entries.length);
  for (let k = 0; k < entries.length; k++) scaled[k] = entries[k] * unit;
  const table = f.module.place(scaled);
  return (bytes, after = 0) => f.bind(i32.load(at(bytes, table + after * INTEGER)), TYPE.i32);
}

/** Where a double lies in its array, given where the integer of the same index does. */
export function doubled(bytes: Code): Code {
  return i32.add(bytes, bytes);
}
