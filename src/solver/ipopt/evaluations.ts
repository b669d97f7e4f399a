import type { Structure } from '../../problem/nlp.js';
import type { Problem } from '../../problem/problem.js';
import type { Koffi, Pointer } from './koffi.js';
import type { CallbackName } from './library.js';

/** Takes the arguments of one of Ipopt's callbacks, and returns whether Ipopt may use the result. */
export type Callback = (...args: never[]) => boolean;

export interface Evaluations extends Record<Exclude<CallbackName, 'iteration'>, Callback> {
  readonly jacobianSize: number;
  readonly hessianSize: number;
}

const NO_ENTRIES: Structure = { rows: new Int32Array(0), cols: new Int32Array(0) };
const ONE_ENTRY: Structure = { rows: new Int32Array(1), cols: new Int32Array(1) };

/** Ipopt's callbacks, with `nlp` reading and writing Ipopt's own arrays. */
export function evaluationsOf(problem: Problem, koffi: Koffi, needsHessian: boolean): Evaluations {
  const { n, m, nlp } = problem;
  const { lower, upper } = problem.model.variables;
  // Ipopt refuses constraints whose Jacobian has no entries, so it is given one zero.
  const isPadded = m > 0 && nlp.nnzj === 0;
  const J = isPadded ? ONE_ENTRY : nlp.jacStructure();
  const H = needsHessian ? nlp.hessStructure() : NO_ENTRIES;
  const [nVector, mVector, scalar, jacobianValues, hessianValues] = [n, m, 1, J.rows.length, H.rows.length].map(
    (length) => viewer(koffi, length),
  );
  const c = new Float64Array(m);
  const isFixed = (j: number): boolean => lower[j] === upper[j];

  const writeStructure = (structure: Structure, rows: Pointer, cols: Pointer): boolean => {
    if (structure.rows.length === 0) return true;
    new Int32Array(koffi.view(rows, structure.rows.byteLength)).set(structure.rows);
    new Int32Array(koffi.view(cols, structure.cols.byteLength)).set(structure.cols);
    return true;
  };

  return {
    jacobianSize: J.rows.length,
    hessianSize: H.rows.length,
    objective(_n: number, x: Pointer, _isNew: number, f: Pointer) {
      return Number.isFinite((scalar(f)[0] = nlp.obj(nVector(x))));
    },
    gradient(_n: number, x: Pointer, _isNew: number, g: Pointer) {
      nlp.objGrad(nVector(x), nVector(g));
      return isUsable(nVector(g), isFixed);
    },
    constraints(_n: number, x: Pointer, _isNew: number, _m: number, values: Pointer) {
      nlp.cons(nVector(x), mVector(values));
      return isUsable(mVector(values), () => false);
    },
    jacobian(...[, x, , , , rows, cols, values]: JacobianArguments) {
      if (!x) return writeStructure(J, rows, cols);
      if (isPadded) jacobianValues(values).fill(0);
      else nlp.consJac(nVector(x), c, jacobianValues(values));
      return isUsable(jacobianValues(values), (k) => isFixed(J.cols[k]));
    },
    hessian(...[, x, , objWeight, , y, , , rows, cols, values]: HessianArguments) {
      if (!x) return writeStructure(H, rows, cols);
      nlp.hess(nVector(x), mVector(y), objWeight, hessianValues(values));
      return isUsable(hessianValues(values), (k) => isFixed(H.rows[k]) || isFixed(H.cols[k]));
    },
  };
}

/** Ipopt asks for a matrix's structure by passing no x. */
type MatrixArguments = [size: number, rows: Pointer, cols: Pointer, values: Pointer];
type PointArguments = [n: number, x: Pointer | null, isNew: number];
type JacobianArguments = [...PointArguments, m: number, ...MatrixArguments];
type HessianArguments = [
  ...PointArguments,
  objWeight: number,
  m: number,
  y: Pointer,
  isNew: number,
  ...MatrixArguments,
];

/** Views of native arrays of one length. Ipopt passes the same few addresses again and again. */
function viewer(koffi: Koffi, length: number): (address: Pointer) => Float64Array {
  const views = new Map<Pointer, Float64Array>();
  return (address) => {
    let view = views.get(address);
    if (!view) {
      view = length ? new Float64Array(koffi.view(address, 8 * length)) : new Float64Array(0);
      views.set(address, view);
    }
    return view;
  };
}

/** Whether the values are finite. A derivative by a fixed variable does not matter, and becomes 0 if it is not. */
function isUsable(values: Float64Array, isIrrelevant: (k: number) => boolean): boolean {
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite(values[k])) continue;
    if (!isIrrelevant(k)) return false;
    values[k] = 0;
  }
  return true;
}
