import { counted } from '../model/counted.js';
import { CutegradError } from '../model/errors.js';
import { describe, isIterable, listOf, locate } from './arguments.js';
import { arrayOf, LogicalArray, RealArray, UNNAMED } from './arrays.js';
import { Data } from './data.js';
import { Logical, Real, type RealLike } from './expression.js';
import { familyOf, type Family } from './family.js';
import { commonAxes, Layout, type Key, type AnyIndex } from './layout.js';
import { isHeavy } from './term.js';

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

type Scalar = (operands: readonly never[]) => Real | Logical;

/** `scalar` of the operands or, if some are arrays, of their entries one by one. A scalar serves for every entry. */
export function entryByEntry(user: string, operands: readonly unknown[], scalar: Scalar, isLogical = false): unknown {
  if (operands.every(isScalar)) return scalar(operands as never[]);
  const arrays = operands.map((operand) => (isScalar(operand) ? undefined : asArray(operand, user)));
  let layout: Layout;
  try {
    layout = arrays.flatMap((array) => array?.layout ?? []).reduce(commonAxes);
  } catch (error) {
    throw locate(error, user);
  }
  const entries = [...operands];
  const entryAt = (position: number): Real | Logical => {
    for (let k = 0; k < arrays.length; k++) entries[k] = arrays[k]?.entryAt(position) ?? operands[k];
    return scalar(entries as never[]);
  };
  const whole = (): AnyArray => arrayOf(layout, entryAt, user, isLogical);
  const family = familyFrom(operands, arrays, scalar);
  if (!family) return whole();
  return new (isLogical ? LogicalArray : RealArray)(new Layout(UNNAMED, layout.axes), () => whole().terms, family);
}

/** The result is a family too, if the operands are families, data and small scalars. */
function familyFrom(
  operands: readonly unknown[],
  arrays: readonly (AnyArray | undefined)[],
  scalar: Scalar,
): Family | undefined {
  const sources = arrays.flatMap((array) => array?.family ?? []);
  if (!sources.length || arrays.some((array) => array && !array.family && !array.data)) return undefined;
  if (operands.some((each) => (each instanceof Real || each instanceof Logical) && isHeavy(each.term)))
    return undefined;
  const columns = arrays.flatMap((array) => (array?.data ? [array.data] : []));
  return familyOf(sources, columns, (leaves) => {
    let next = 0;
    const entries = arrays.map((array, k) => array?.entryOf(array.family?.formula ?? leaves[next++]) ?? operands[k]);
    return scalar(entries as never[]).term;
  });
}
