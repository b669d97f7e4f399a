import type { LogicalArray, RealArray } from './arrays.js';
import { Real, logicalTerm, realTerm, type LogicalLike, type RealLike } from './expression.js';
import { taking } from './extras.js';
import type { Key } from './layout.js';
import type { Operand, Vector, VectorLike } from './operands.js';
import { elementwise, FUNCTIONS } from './operators.js';
import { apply } from './term.js';

/** A number as an expression, which has methods: `constant(1).sub(x)`. */
export const constant = taking(1, 'constant', (value: number): Real => new Real(realTerm(value)));

// prettier-ignore
export const {
  add, sub, mul, div, neg, square, pow, sqrt, cbrt, hypot,
  exp, expm1, log, log1p, log2, log10, sigmoid, softplus, erf, erfc, lgamma,
  sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh,
  abs, min, max, sign, mod, trunc, round, floor, ceil,
} = FUNCTIONS;

interface Where {
  (test: LogicalLike, whenTrue: RealLike, whenFalse: RealLike): Real;
  <Index extends Key[]>(
    test: LogicalArray<Index>,
    whenTrue: Operand<NoInfer<Index>>,
    whenFalse: Operand<NoInfer<Index>>,
  ): RealArray<Index>;
  (
    test: LogicalLike | readonly LogicalLike[],
    whenTrue: RealLike | VectorLike,
    whenFalse: RealLike | VectorLike,
  ): Vector;
  <Index extends Key[]>(
    test: LogicalLike,
    whenTrue: RealLike | RealArray<Index>,
    whenFalse: RealLike | RealArray<Index>,
  ): RealArray<Index>;
}

/** `whenTrue` where `test` holds, else `whenFalse`. The other branch may be NaN: it reaches no value or derivative. */
export const where = elementwise('where', 3, ([test, whenTrue, whenFalse]) => {
  return new Real(apply('select', [logicalTerm(test), realTerm(whenTrue), realTerm(whenFalse)]));
}) as Where;
