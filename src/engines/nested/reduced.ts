// With Z = ∂(x, z)/∂x, the true matrices are J·Z and Zᵀ·H·Z, where J and H are those of the lifted model.
import { rowsOf } from '../../model/lists.js';
import type { Numbers, Vector } from '../engine.js';
import { gatherValues, linksOf, mirroredLinks, type Links, type Matrix, type Positions } from './links.js';
import type { Sweeps } from './sweeps.js';
import { reachOf, SweptMatrix, type Reach, type Route } from './swept-matrix.js';

/** For up to this many rows, a whole backward sweep for each costs less than finding what each reaches. */
export const FEW_ROWS = 3;

/** A matrix by x alone, sorted by row and then column. */
export interface Reduced<Values> extends Positions {
  /** How `evaluate` works, as data for an export. It follows the route, if any, and then picks the entries at `source`. */
  readonly method: { readonly route?: Route; readonly reach?: Reach; readonly source?: Int32Array };
  /** From the values of the lifted matrix, and those that the tape holds now. */
  evaluate(lifted: Values, out: Values): void;
}

export interface Setting<Values extends Vector> {
  readonly n: number;
  readonly tape: Matrix<Values>;
  readonly numbers: Numbers<Values, number>;
  readonly sweeps: Sweeps<Values>;
  readonly maxNonzeros: number;
}

/** A lifted Jacobian of m rows, sorted. It is swept by rows or by columns, whichever is less work. */
export function reducedJacobian<Values extends Vector>(
  setting: Setting<Values>,
  lifted: Positions,
  m: number,
): Reduced<Values> {
  const { n, tape, numbers, maxNonzeros } = setting;
  if (!tape.cols.length) return withinVariables(lifted, n);
  const size = tape.start.length - 1;
  const byRows: Route = { seeds: m, middle: linksOf(lifted, m), backward: inPlace(tape), outputs: n };
  let byColumns: Route | undefined;

  for (let budget = FEW_ROWS * (tape.cols.length + lifted.cols.length); ; budget *= 4) {
    const reach = reachOf(byRows, 'Jacobian', maxNonzeros, budget);
    if (reach) return m <= FEW_ROWS ? rowByRow(setting, byRows, reach) : swept(setting, byRows, reach);

    const middle = byColumns?.middle ?? linksOf(transposed(lifted), size);
    byColumns ??= { seeds: n, forward: forwardTo(middle, tape), middle, outputs: m };
    const columns = reachOf(byColumns, 'Jacobian', maxNonzeros, budget);
    if (!columns) continue;
    const transpose = swept(setting, byColumns, columns);
    const sorted = linksOf(transposed(transpose), m);
    const values = numbers.zeros(sorted.cols.length);
    return {
      rows: rowsOf(sorted),
      cols: sorted.cols,
      method: { ...transpose.method, source: sorted.source },
      evaluate(lifted, out) {
        transpose.evaluate(lifted, values);
        gatherValues(values, sorted.source, out);
      },
    };
  }
}

/** From the lower triangle of a lifted Hessian, in any order and perhaps with repeats, that of the true one. */
export function reducedHessian<Values extends Vector>(setting: Setting<Values>, lifted: Positions): Reduced<Values> {
  const { n, tape, maxNonzeros } = setting;
  const middle = mirroredLinks(lifted, tape.start.length - 1);
  const route: Route = {
    seeds: n,
    forward: forwardTo(middle, tape),
    middle,
    backward: inPlace(tape),
    outputs: n,
    isLower: true,
  };
  return swept(setting, route, reachOf(route, 'Hessian', maxNonzeros) as Reach);
}

/** Where no intermediate changes with x, the true matrix is a part of the lifted one. */
export function withinVariables<Values extends Vector>(
  { rows, cols }: Positions,
  n: number,
  height = Infinity,
): Reduced<Values> {
  const source = rows.map((_, k) => k).filter((k) => rows[k] < height && cols[k] < n);
  return {
    rows: source.map((k) => rows[k]),
    cols: source.map((k) => cols[k]),
    method: { source },
    evaluate: (lifted, out) => void gatherValues(lifted, source, out),
  };
}

function swept<Values extends Vector>({ tape, numbers }: Setting<Values>, route: Route, reach: Reach): Reduced<Values> {
  const matrix = new SweptMatrix(route, reach, numbers);
  return {
    rows: rowsOf(reach),
    cols: reach.cols,
    method: { route, reach },
    evaluate: (lifted, out) => matrix.evaluate(tape.values, lifted, out),
  };
}

function rowByRow<Values extends Vector>(setting: Setting<Values>, route: Route, reach: Reach): Reduced<Values> {
  const { n, tape, numbers, sweeps } = setting;
  const adjoints = numbers.zeros(tape.start.length - 1);
  const zero = adjoints[0];
  return {
    rows: rowsOf(reach),
    cols: reach.cols,
    method: { route, reach },
    evaluate(lifted, out) {
      const { start, cols, source } = route.middle;
      for (let row = 0; row + 1 < start.length; row++) {
        for (let k = 0; k < adjoints.length; k++) adjoints[k] = zero;
        for (let k = start[row]; k < start[row + 1]; k++) adjoints[cols[k]] = lifted[source[k]];
        sweeps.backward(tape, n, adjoints);
        for (let k = reach.start[row]; k < reach.start[row + 1]; k++) out[k] = adjoints[reach.cols[k]];
      }
    },
  };
}

/** The transposed tape, without the intermediates from which no path leads to an entry of `middle`. */
function forwardTo(middle: Links, tape: Links): Links {
  const { start, cols } = tape;
  const size = start.length - 1;
  const leads = new Uint8Array(size);
  for (let row = size - 1; row >= 0; row--) {
    if (middle.start[row] < middle.start[row + 1]) leads[row] = 1;
    if (leads[row]) for (let k = start[row]; k < start[row + 1]; k++) leads[cols[k]] = 1;
  }
  const rows = rowsOf(tape);
  return linksOf({ rows: cols, cols: rows }, size, (k) => leads[rows[k]] === 1);
}

function inPlace({ start, cols }: Links): Links {
  return { start, cols, source: cols.map((_, k) => k) };
}

function transposed({ rows, cols }: Positions): Positions {
  return { rows: cols, cols: rows };
}
