import { CutegradError } from '../model/errors.js';
import { describe, listOf } from './arguments.js';
import { RealArray, UNNAMED } from './arrays.js';
import { Real, type RealLike } from './expression.js';
import { taking } from './extras.js';
import { familyOfRows, type Family } from './family.js';
import { checkSameNames, Layout, type Key, type AnyIndex } from './layout.js';
import { asRealArray, isScalar, type Matrix, type MatrixLike, type Vector, type VectorLike } from './operands.js';
import { sumOfProducts, type Factors } from './sums.js';
import type { Term } from './term.js';

/** A matrix of numbers as triplets, in any order. Those at one position add up. A problem's own matrices are such. */
export interface SparseData {
  readonly shape: readonly [rows: number, cols: number];
  readonly rows: ArrayLike<number>;
  readonly cols: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

type AnyVector = VectorLike | RealArray<[string]>;
type AnyMatrix = MatrixLike | SparseData | RealArray<[Key, Key]>;

/** The items end to end. Each is a number, an expression or a vector. */
export const vector = taking(1, 'vector', (items: Iterable<RealLike | AnyVector>): Vector => {
  const entries = listOf(items, 'vector()').flatMap((item) =>
    isScalar(item) ? [item] : [...(item as Iterable<RealLike>)],
  );
  return asRealArray(entries, 'vector()') as Vector;
});

/** The matrix with these rows. */
export const matrix = taking(1, 'matrix', (rows: MatrixLike): Matrix => asMatrix(rows, 'matrix()') as Matrix);

interface Transpose {
  <Row extends Key, Column extends Key>(matrix: RealArray<[Row, Column]>): RealArray<[Column, Row]>;
  (matrix: MatrixLike): Matrix;
  (matrix: SparseData): SparseData;
}

/** Data stay data, and sparse data stay sparse. */
export const transpose = taking(1, 'transpose', (given: AnyMatrix): unknown => {
  if (isSparse(given))
    return { shape: [given.shape[1], given.shape[0]], rows: given.cols, cols: given.rows, values: given.values };
  return transposed(asMatrix(given, 'transpose()'));
}) as Transpose;

interface Matmul {
  (a: AnyVector, b: AnyVector): Real;
  <Row extends Key>(a: RealArray<[Row, Key]>, b: AnyVector): RealArray<[Row]>;
  <Column extends Key>(a: AnyVector, b: RealArray<[Key, Column]>): RealArray<[Column]>;
  (a: AnyMatrix, b: AnyVector): Vector;
  (a: AnyVector, b: AnyMatrix): Vector;
  (a: AnyMatrix, b: AnyMatrix): Matrix;
}

/** The matrix product. A vector counts as a row on the left, and as a column on the right. */
export const matmul = taking(2, 'matmul', (a: AnyVector | AnyMatrix, b: AnyVector | AnyMatrix): unknown => {
  const [left, right] = [linesOf(a, 0), linesOf(b, 1)];
  const inner = left.layout.shape.length - 1;
  if (left.layout.shape[inner] !== right.layout.shape[0]) {
    throw new CutegradError(`matmul() cannot multiply the shapes ${left.layout.size} and ${right.layout.size}`);
  }
  if (isSparse(a) && isSparse(b)) throw new CutegradError('matmul() takes one sparse matrix at most');
  checkSameNames(left.layout, inner, right.layout, 0);

  const products = (): Term[] => {
    const [rows, columns] = [left.lines(), right.lines()];
    return rows.flatMap((row) => columns.map((column) => product(row, column)));
  };
  const axes = [...left.layout.axes.slice(0, inner), ...right.layout.axes.slice(1)];
  if (!axes.length) return new Real(products()[0]);
  const family = familyOfProducts(left, right) ?? familyOfProducts(right, left);
  return new RealArray(new Layout(UNNAMED, axes), family ? products : products(), family);
}) as Matmul;

/** One side of a product. */
interface Lines {
  readonly layout: Layout;
  /** Unless it is sparse, all its lines end to end. */
  readonly dense?: RealArray<AnyIndex>;
  lines(): Line[];
}

function familyOfProducts({ dense: matrix }: Lines, { dense: vector }: Lines): Family | undefined {
  if (!matrix?.data || !vector || vector.data || vector.layout.shape.length > 1) return undefined;
  return familyOfRows(matrix.data, vector.terms);
}

/** A row or a column. A sparse one lists the positions of its factors. */
interface Line {
  readonly factors: Factors;
  readonly positions?: readonly number[];
}

function product(a: Line, b: Line): Term {
  return sumOfProducts(factorsAt(a, b.positions), factorsAt(b, a.positions));
}

function factorsAt({ factors }: Line, positions?: readonly number[]): Factors {
  if (!positions) return factors;
  return factors instanceof Float64Array
    ? Float64Array.from(positions, (k) => factors[k])
    : positions.map((k) => factors[k]);
}

/** The rows of a matrix if `axis` is 0, and its columns if it is 1. A vector is one line. */
function linesOf(given: AnyVector | AnyMatrix, axis: number): Lines {
  if (isSparse(given)) return sparseLines(given, axis);
  const array = asRealArray(given, 'matmul()');
  const { layout } = array;
  if (layout.shape.length > 2)
    throw new CutegradError(`matmul() needs vectors or matrices, not the shape ${layout.size}`);
  // NaN has been refused already.
  const bad = array.data ? Math.max(array.data.indexOf(Infinity), array.data.indexOf(-Infinity)) : -1;
  if (bad >= 0) throw new CutegradError(`Entry [${layout.indexAt(bad)}] is ${array.data?.[bad]}, in matmul()`);

  const byLines = axis && layout.shape.length === 2 ? transposed(array) : array;
  const [count, length] = [1, ...byLines.layout.shape].slice(-2);
  const lineAt = (_: unknown, k: number): Line => ({
    factors: byLines.data?.subarray(k * length, (k + 1) * length) ?? byLines.terms.slice(k * length, (k + 1) * length),
  });
  return { layout, dense: byLines, lines: () => Array.from({ length: count }, lineAt) };
}

function sparseLines({ shape, rows, cols, values }: SparseData, axis: number): Lines {
  const layout = new Layout('the sparse matrix', Array.from(shape));
  if (layout.shape.length !== 2 || rows?.length !== values.length || cols?.length !== values.length) {
    throw new CutegradError('A sparse matrix needs a shape of two sizes, and rows, cols and values of one length');
  }
  const lines = Array.from({ length: shape[axis] }, () => ({ positions: [] as number[], factors: [] as number[] }));
  for (let k = 0; k < values.length; k++) {
    const index = [rows[k], cols[k]];
    layout.positionOf(index);
    if (!Number.isFinite(values[k])) throw new CutegradError(`Entry [${index}] is ${describe(values[k])}, in matmul()`);
    lines[index[axis]].positions.push(index[1 - axis]);
    lines[index[axis]].factors.push(values[k]);
  }
  return {
    layout,
    lines: () => lines.map(({ positions, factors }) => ({ positions, factors: new Float64Array(factors) })),
  };
}

function isSparse(value: unknown): value is SparseData {
  return isScalar(value) && typeof value === 'object' && value !== null && 'shape' in value && 'values' in value;
}

function asMatrix(given: unknown, user: string): RealArray<AnyIndex> {
  const array = asRealArray(given, user);
  if (array.layout.shape.length === 2) return array;
  throw new CutegradError(`${user} needs a matrix or a list of rows, not the shape ${array.layout.size}`);
}

function transposed(array: RealArray<AnyIndex>): RealArray<AnyIndex> {
  const { shape, axes, count } = array.layout;
  const positions = new Int32Array(count).map((_, k) => (k % shape[0]) * shape[1] + Math.floor(k / shape[0]));
  return array.pick(new Layout(UNNAMED, [axes[1], axes[0]]), positions);
}
