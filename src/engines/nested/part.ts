import { rowsOf } from '../../model/lists.js';
import type { Triplets } from '../../model/model.js';
import { checkNonzeros } from '../assembly/sparse.js';
import type { MatrixList, Vector } from '../engine.js';
import type { Elimination } from './elimination.js';
import { gatherValues, mirroredLinks, type Links, type Matrix } from './links.js';
import { reducedHessian, type Reduced } from './reduced.js';

/** By input: its place in the part being built, or −1. The parts of one model take turns with it. */
export type Places = Int32Array;

/**
 * The inputs that some groups reach, numbered afresh. It gives the Hessian of a sum of those groups, with its own
 * pattern, at a cost that does not depend on the rest of the model.
 */
export class Part<Values extends Vector> {
  /** Ascending, so the variables come first. */
  readonly inputs: Int32Array;
  private readonly n: number;
  private readonly tape: Matrix<Values>;
  /** The intermediates that have elements: each one's place here, and its row of the inner model. */
  private readonly curved: { place: number; row: number }[] = [];
  private layout?: { reduced: Reduced<Values>; whole: Links; rows: Int32Array; cols: Int32Array };

  constructor(
    private readonly elimination: Elimination<Values, unknown>,
    groups: Iterable<number>,
    private readonly places: Places,
    innerRows: Int32Array,
  ) {
    const { dependencies, numbers } = elimination;
    const { start, cols } = elimination.taped().tape;
    const found: number[] = [];
    const reach = (input: number): void => {
      if (places[input] < 0 && dependencies.carries[input]) places[input] = found.push(input);
    };
    for (const group of groups) dependencies.eachInput(group, reach);
    for (const input of found) for (let k = start[input]; k < start[input + 1]; k++) reach(cols[k]);
    const inputs = (this.inputs = new Int32Array(found).sort());
    this.n = found.filter((input) => input < dependencies.n).length;

    const ownStart = new Int32Array(inputs.length + 1);
    inputs.forEach((input, place) => {
      ownStart[place + 1] = ownStart[place] + start[input + 1] - start[input];
      if (innerRows[input] >= 0) this.curved.push({ place, row: innerRows[input] });
    });
    const source = rowsOf({ start: ownStart }).map((place, k) => start[inputs[place]] + k - ownStart[place]);
    const ownCols = this.numbered(() => source.map((k) => places[cols[k]]));
    this.tape = { start: ownStart, cols: ownCols, source, values: numbers.zeros(source.length) };
  }

  /** Both triangles, given the sum's gradient and Hessian by the inputs, and the inner model's Hessians. */
  hessian(
    gradient: { cols: Int32Array; values: Values },
    outer: Triplets<Values>,
    inner: MatrixList<Values>,
  ): Triplets<Values> {
    const setting = this.elimination.taped();
    const { numbers, sweeps } = setting;
    const { places, inputs, tape } = this;
    const adjoints = numbers.zeros(inputs.length);
    const [zero, one] = Array.from(numbers.read([0, 1], 'unit'));
    const [rows, cols, entries]: [number[], number[], Values[number][]] = [[], [], []];
    const add = (matrix: Triplets<Values>, weight: Values[number]): void => {
      for (let k = 0; k < matrix.rows.length; k++) {
        const [row, col] = [places[matrix.rows[k]], places[matrix.cols[k]]];
        if (col < 0 || col > row) continue;
        rows.push(row);
        cols.push(col);
        entries.push(numbers.isZero(weight) ? zero : numbers.multiplyAdd(zero, weight, matrix.values[k]));
      }
    };

    gatherValues(setting.tape.values, tape.source, tape.values);
    this.numbered(() => {
      gradient.cols.forEach((input, k) => places[input] >= 0 && (adjoints[places[input]] = gradient.values[k]));
      sweeps.backward(tape, this.n, adjoints);
      add(outer, one);
      for (const { place, row } of this.curved) add(inner.at(row) as Triplets<Values>, adjoints[place]);
    });

    const { reduced, whole, ...pattern } = (this.layout ??= this.layOut(new Int32Array(rows), new Int32Array(cols)));
    const [lifted, lower] = [numbers.zeros(entries.length), numbers.zeros(reduced.cols.length)];
    entries.forEach((entry, k) => (lifted[k] = entry));
    reduced.evaluate(lifted, lower);
    const values = gatherValues(lower, whole.source, numbers.zeros(whole.source.length));
    return { rows: pattern.rows.slice(), cols: pattern.cols.slice(), values };
  }

  private layOut(liftedRows: Int32Array, liftedCols: Int32Array): NonNullable<Part<Values>['layout']> {
    const { n, tape, inputs } = this;
    const setting = this.elimination.taped();
    const reduced = reducedHessian({ ...setting, n, tape }, { rows: liftedRows, cols: liftedCols });
    checkNonzeros(2 * reduced.cols.length - n, setting.maxNonzeros, 'Hessian');
    const whole = mirroredLinks(reduced, n);
    return {
      reduced,
      whole,
      rows: rowsOf(whole).map((place) => inputs[place]),
      cols: whole.cols.map((place) => inputs[place]),
    };
  }

  /** Runs `work` while `places` holds this part's numbering. */
  private numbered<Result>(work: () => Result): Result {
    this.inputs.forEach((input, place) => (this.places[input] = place));
    try {
      return work();
    } finally {
      for (const input of this.inputs) this.places[input] = -1;
    }
  }
}
