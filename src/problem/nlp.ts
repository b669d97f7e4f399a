import type { InPlace } from '../engines/nested/evaluator.js';
import { CutegradError } from '../model/errors.js';
import { checkLength } from './arguments.js';

/** Where a sparse matrix's entries are, sorted by row and then column. */
export interface Structure {
  rows: Int32Array;
  cols: Int32Array;
}

/**
 * The interface for solvers. It writes into the caller's arrays, and allocates nothing once each function has been
 * called. The Hessian is that of objWeight·f(x) + yᵀc(x). The functions can be passed around without the object.
 */
export interface Nlp {
  /** The number of entries in the Jacobian. */
  readonly nnzj: number;
  /** The number of entries in the lower triangle of the Hessian. */
  readonly nnzh: number;
  jacStructure(): Structure;
  hessStructure(): Structure;

  obj(x: Float64Array): number;
  /** Returns f(x). */
  objGrad(x: Float64Array, g: Float64Array): number;
  cons(x: Float64Array, c: Float64Array): void;
  consJac(x: Float64Array, c: Float64Array, values: Float64Array): void;
  /** out = J·v */
  jprod(x: Float64Array, v: Float64Array, out: Float64Array): void;
  /** out = Jᵀ·w */
  jtprod(x: Float64Array, w: Float64Array, out: Float64Array): void;
  hess(x: Float64Array, y: Float64Array, objWeight: number, values: Float64Array): void;
  hprod(x: Float64Array, y: Float64Array, objWeight: number, v: Float64Array, out: Float64Array): void;
  /** For many products at one point, as in conjugate gradients. It copies x and y, and does their share once. */
  hprodAt(x: Float64Array, y: Float64Array, objWeight: number): (v: Float64Array, out: Float64Array) => void;
}

export function createNlp(evaluator: InPlace, n: number, m: number): Nlp {
  const checkN = (vector: Float64Array, name: string): void => checkArray(vector, name, n, 'n');
  const checkM = (vector: Float64Array, name: string): void => checkArray(vector, name, m, 'm');
  const checkLagrangian = (x: Float64Array, y: Float64Array, objWeight: number): void => {
    checkN(x, 'x');
    checkM(y, 'y');
    if (typeof objWeight !== 'number') throw new CutegradError(`objWeight must be a number, not ${typeof objWeight}`);
  };
  const nnzj = (): number => evaluator.jacobianStructure().cols.length;
  const nnzh = (): number => evaluator.hessianStructure().cols.length;
  const copy = ({ rows, cols }: Structure): Structure => ({ rows: rows.slice(), cols: cols.slice() });

  return {
    get nnzj() {
      return nnzj();
    },
    get nnzh() {
      return nnzh();
    },
    jacStructure: () => copy(evaluator.jacobianStructure()),
    hessStructure: () => copy(evaluator.hessianStructure()),

    obj(x) {
      checkN(x, 'x');
      return evaluator.objective(x);
    },
    objGrad(x, g) {
      checkN(x, 'x');
      checkN(g, 'g');
      return evaluator.gradient(x, g);
    },
    cons(x, c) {
      checkN(x, 'x');
      checkM(c, 'c');
      evaluator.constraints(x, c);
    },
    consJac(x, c, values) {
      checkN(x, 'x');
      checkM(c, 'c');
      checkArray(values, 'values', nnzj(), 'nnzj');
      evaluator.jacobian(x, c, values);
    },
    jprod(x, v, out) {
      checkN(x, 'x');
      checkN(v, 'v');
      checkM(out, 'out');
      evaluator.jacobianProduct(x, v, out);
    },
    jtprod(x, w, out) {
      checkN(x, 'x');
      checkM(w, 'w');
      checkN(out, 'out');
      evaluator.transposedProduct(x, w, out);
    },
    hess(x, y, objWeight, values) {
      checkLagrangian(x, y, objWeight);
      checkArray(values, 'values', nnzh(), 'nnzh');
      evaluator.hessian(x, y, objWeight, values);
    },
    hprod(x, y, objWeight, v, out) {
      checkLagrangian(x, y, objWeight);
      checkN(v, 'v');
      checkN(out, 'out');
      evaluator.hessianProduct(x, y, objWeight, v, out);
    },
    hprodAt(x, y, objWeight) {
      checkLagrangian(x, y, objWeight);
      const multiply = evaluator.hessianProductAt(x, y, objWeight);
      return (v, out) => {
        checkN(v, 'v');
        checkN(out, 'out');
        multiply(v, out);
      };
    },
  };
}

function checkArray(vector: Float64Array, name: string, length: number, expected: string): void {
  if (!(vector instanceof Float64Array) || vector.length !== length) checkOther(vector, name, length, expected);
}

function checkOther(vector: Float64Array, name: string, length: number, expected: string): void {
  // The tag also recognises the arrays of another realm, such as a test runner's sandbox or a frame.
  if (vector?.[Symbol.toStringTag] !== 'Float64Array') {
    throw new CutegradError(`${name} must be a Float64Array: nlp converts nothing, while the actions take any array`);
  }
  checkLength(vector, name, length, expected);
}
