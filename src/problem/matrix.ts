import type { MatrixList, Numbers, Vector } from '../engines/engine.js';
import type { Triplets } from '../model/model.js';
import { checkLength } from './arguments.js';

/** The typed arrays of more matrices than this outgrow V8's young generation, which triples their cost. */
const LONG_LIST = 30_000;

/** Triplets sorted by row, then column, without duplicates. */
export class SparseMatrix<Values extends Vector = Float64Array, Entry = number> {
  readonly shape: readonly [rows: number, cols: number];
  declare readonly rows: Int32Array;
  declare readonly cols: Int32Array;
  declare readonly values: Values;
  readonly #numbers: Numbers<Values, Entry>;

  /** @internal */
  constructor(
    shape: readonly [number, number],
    triplets: Triplets<Values> | undefined,
    numbers: Numbers<Values, Entry>,
  ) {
    this.shape = shape;
    this.#numbers = numbers;
    if (triplets) ({ rows: this.rows, cols: this.cols, values: this.values } = triplets);
  }

  /** One vector for each row. */
  toDense(): Values[] {
    const [height, width] = this.shape;
    const dense = Array.from({ length: height }, () => this.#numbers.zeros(width));
    const { rows, cols, values } = this;
    rows.forEach((row, k) => (dense[row][cols[k]] = values[k]));
    return dense;
  }

  /** Compressed rows, which share `cols` and `values` with this matrix. */
  toCsr(): { shape: readonly [number, number]; rowStart: Int32Array; cols: Int32Array; values: Values } {
    const rowStart = new Int32Array(this.shape[0] + 1);
    for (const row of this.rows) rowStart[row + 1]++;
    for (let row = 0; row < this.shape[0]; row++) rowStart[row + 1] += rowStart[row];
    return { shape: this.shape, rowStart, cols: this.cols, values: this.values };
  }

  /** This matrix times the vector v. */
  multiply(v: ArrayLike<Entry>): Values {
    checkLength(v, 'v', this.shape[1], 'the number of columns');
    const { rows, cols, values } = this;
    const numbers = this.#numbers;
    const factor = numbers.read(v, 'v');
    const product = numbers.zeros(this.shape[0]);
    for (let k = 0; k < rows.length; k++) {
      product[rows[k]] = numbers.multiplyAdd(product[rows[k]], values[k], factor[cols[k]]);
    }
    return product;
  }
}

/** A list of n × n matrices. */
export function matricesOf<Values extends Vector, Entry>(
  list: MatrixList<Values>,
  n: number,
  numbers: Numbers<Values, Entry>,
): SparseMatrix<Values, Entry>[] {
  const shape = Object.freeze([n, n] as const);
  return Array.from({ length: list.length }, (_, place) =>
    list.length > LONG_LIST
      ? new ListedMatrix(shape, list, place, numbers)
      : new SparseMatrix(shape, list.at(place), numbers),
  );
}

/** A matrix whose arrays stay in a list, and are read through getters. */
class ListedMatrix<Values extends Vector, Entry> extends SparseMatrix<Values, Entry> {
  static {
    for (const name of ['rows', 'cols', 'values'] as const) {
      Object.defineProperty(this.prototype, name, {
        get(this: ListedMatrix<Vector, unknown>): unknown {
          return this.list.at(this.place)?.[name];
        },
      });
    }
  }

  /** The list is an own property so that cloning or comparing fails, instead of seeing a shape alone. */
  constructor(
    shape: readonly [number, number],
    private readonly list: MatrixList<Values>,
    private readonly place: number,
    numbers: Numbers<Values, Entry>,
  ) {
    super(shape, undefined, numbers);
  }

  toJSON(): object {
    return { shape: this.shape, ...this.list.at(this.place) };
  }
}
