import { counted } from '../model/counted.js';
import { CutegradError } from '../model/errors.js';
import { describe, isIterable, listOf, locate } from './arguments.js';
import { arrayOf, LogicalArray, RealArray, UNNAMED } from './arrays.js';
import { Data } from './data.js';
import { Logical, Real, type LogicalLike, type RealLike } from './expression.js';
import { commonAxes, Layout, type Key, type AnyIndex } from './layout.js';

export type Vector = RealArray<[number]>;
export type Matrix = RealArray<[number, number]>;

type List = readonly RealLike[] | Float64Array | Float32Array | Int32Array;
export type VectorLike = Vector | Data<[number]> | List;
export type MatrixLike = Matrix | Data<[number, number]> | readonly (VectorLike | RealArray<[string]>)[];

/** What combines, entry by entry, with an array that has this index. */
export type Operand<Index extends Key[]> =
  | RealLike
  | RealArray<Index>
  | (Index extends [Key, Key, ...Key[]] ? never : VectorLike)
  | (Index extends [Key] | [Key, Key, Key, ...Key[]] ? never : MatrixLike);

export type AnyArray = RealArray<AnyIndex> | LogicalArray<AnyIndex>;

/** Whether a value is one expression, or else something that is surely no array. */
export function isScalar(value: unknown): boolean {
  return typeof value !== 'object' || value instanceof Real || value instanceof Logical || !isIterable(value);
}

/** A list, a list of rows or `data` as an array. Numbers are copied and checked, and stay numbers. */
export function asArray(value: unknown, user: string): AnyArray {
  if (value instanceof RealArray || value instanceof LogicalArray) return value;
  if (value instanceof Data) return new RealArray(value.layout, value.values);
  const list = flatList(value, user);
  const isTable = list.length > 0 && !isScalar(list[0]);
  const rows = isTable ? Array.from(list, (row) => flatList(row, user)) : [list];
  const width = rows[0].length;
  const uneven = rows.findIndex((row) => row.length !== width);
  if (uneven >= 0) {
    throw new CutegradError(
      `Row ${uneven} has ${counted(rows[uneven].length, 'entry', 'entries')}, not ${width}, in ${user}`,
    );
  }

  const layout = new Layout(UNNAMED, isTable ? [rows.length, width] : [width]);
  const numbers = numbersOf(rows, width);
  if (numbers) return new RealArray(layout, numbers);
  return arrayOf(layout, (k) => rows[Math.floor(k / width)][k % width] as RealLike, user);
}

export function asRealArray(value: unknown, user: string): RealArray<AnyIndex> {
  const array = asArray(value, user);
  if (array instanceof RealArray) return array;
  throw new CutegradError(`${user} needs numbers or real expressions, not ${describe(array)}`);
}

function flatList(value: unknown, user: string): ArrayLike<unknown> {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return value as Float64Array;
  const shape = value instanceof RealArray || value instanceof Data ? value.layout : undefined;
  if (shape && shape.shape.length > 1) throw new CutegradError(`A row must be a vector, not ${shape.size}, in ${user}`);
  return listOf(value as Iterable<unknown>, user);
}

/** The rows end to end, unless they hold something other than numbers. NaN counts as other, and gets an error later. */
function numbersOf(rows: readonly ArrayLike<unknown>[], width: number): Float64Array | undefined {
  const numbers = new Float64Array(rows.length * width);
  for (let i = 0; i < rows.length; i++) {
    if (!holdsNumbers(rows[i])) return undefined;
    numbers.set(rows[i] as ArrayLike<number>, i * width);
  }
  return numbers;
}

function holdsNumbers(row: ArrayLike<unknown>): boolean {
  for (let j = 0; j < row.length; j++) if (typeof row[j] !== 'number' || Number.isNaN(row[j])) return false;
  return true;
}

/** `scalar` of the operands or, if some are arrays, of their entries one by one. A scalar serves for every entry. */
export function entryByEntry(
  user: string,
  operands: readonly unknown[],
  scalar: (operands: readonly never[]) => RealLike | LogicalLike,
  isLogical = false,
): unknown {
  if (operands.every(isScalar)) return scalar(operands as never[]);
  const arrays = operands.map((operand) => (isScalar(operand) ? undefined : asArray(operand, user)));
  let layout: Layout;
  try {
    layout = arrays.flatMap((array) => array?.layout ?? []).reduce(commonAxes);
  } catch (error) {
    throw locate(error, user);
  }
  const entries = [...operands];
  const entryAt = (position: number): RealLike | LogicalLike => {
    for (let k = 0; k < arrays.length; k++) entries[k] = arrays[k]?.entryAt(position) ?? operands[k];
    return scalar(entries as never[]);
  };
  return arrayOf(layout, entryAt, user, isLogical);
}
