import * as tf from '@tensorflow/tfjs-core';
import {
  decompositionOf,
  mathsOf,
  OPERATIONS,
  REFINED_NAMES,
  tabulate,
  type Implementations,
  type Maths,
  type OperationName,
  type RefinedName,
} from '../../graph/operations.js';
import { Divisor, type Slope } from '../../graph/table/row.js';
import { untracked, withGradient, type TensorMap } from './autodiff.js';
import { read, scalar, tensorOf } from './tensors.js';

type Tensor = tf.Tensor;

/** tf.where's own rule throws when the test depends on x, and multiplies by 0, which lets a NaN through. */
export function select(test: Tensor, a: Tensor, b: Tensor): Tensor {
  if (a.dtype === 'bool') return tf.where(test, a, b);
  return withGradient(
    [a, b],
    () => tf.where(test, a, b),
    (dy, [, , test]) => [select(test, dy, scalar(0)), select(test, scalar(0), dy)],
    [test],
  );
}

/** The same value, whose derivatives count only where `guard` holds. */
export function gate(a: Tensor, guard: Tensor): Tensor {
  return withGradient(
    [a],
    () => tf.clone(a),
    (dy, [, guard]) => [select(guard, dy, scalar(0))],
    [guard],
  );
}

function withSlope(a: Tensor, value: TensorMap, slope: TensorMap): Tensor {
  return withGradient(
    [a],
    () => value(a),
    (dy, [a]) => [tf.mul(dy, slope(a))],
  );
}

/** 1 at zero, where the stock rule of abs has −1. */
const signOf: TensorMap = (a) => untracked(() => tf.where(tf.less(a, 0), -1, 1));
const abs: TensorMap = (a) => withSlope(a, tf.abs, signOf);

const trunc: TensorMap = (a) => untracked(() => tf.mul(signOf(a), tf.floor(tf.abs(a))));

/** The stock rule squares b, which overflows long before the derivative does. */
export function div(a: Tensor, b: Tensor): Tensor {
  return withGradient(
    [a, b],
    () => tf.div(a, b),
    (dy, [a, b]) => {
      const share = div(dy, b);
      return [share, tf.neg(tf.mul(share, div(a, b)))];
    },
  );
}

/** The remainder has the sign of a, where tf.mod's has the sign of b. */
function mod(a: Tensor, b: Tensor): Tensor {
  return withGradient(
    [a, b],
    () => tf.mul(signOf(a), tf.mod(tf.abs(a), tf.abs(b))),
    (dy, [a, b]) => [tf.clone(dy), tf.neg(tf.mul(dy, trunc(tf.div(a, b))))],
  );
}

/** The stock rule uses its result, and meets 0·∞ in a⁰ at a = 0. */
function pow(a: Tensor, b: Tensor): Tensor {
  return withGradient(
    [a, b],
    () => tf.pow(a, b),
    (dy, [a, b]) => {
      const isFlat = tf.logicalAnd(tf.equal(a, 0), tf.equal(b, 0));
      const byBase = tf.mul(b, pow(a, select(isFlat, scalar(0), tf.sub(b, 1))));
      const result = pow(a, b);
      const byExponent = tf.mul(result, tf.log(select(tf.equal(result, 0), scalar(1), a)));
      return [tf.mul(dy, byBase), tf.mul(dy, byExponent)];
    },
  );
}

/** The common case of pow. Its derivatives are cheaper, and come to an end for a polynomial. */
export function constantPower(a: Tensor, exponent: number): Tensor {
  if (exponent === 0) return scalar(1);
  if (exponent === 1) return a;
  if (exponent === 2) return tf.square(a);
  return withSlope(
    a,
    (a) => tf.pow(a, scalar(exponent)),
    (a) => tf.mul(scalar(exponent), constantPower(a, exponent - 1)),
  );
}

type Rule = (a: Tensor, b: Tensor, c: Tensor) => Tensor;

/** It occurs only within the value of a function that has its own slope, so nothing is differentiated here. */
function refined(name: RefinedName): Rule {
  return (a, rough) => {
    const [args, values] = [read(a), read(rough)];
    return tensorOf(
      values.map((value, k) => OPERATIONS[name].evaluate(args[k], value, NaN)),
      rough.shape,
    );
  };
}

/** Operations that bring their own derivatives. Logicals are bool tensors, and integers are held as reals. */
const DIFFERENTIABLE = {
  neg: tf.neg,
  add: tf.add,
  sub: tf.sub,
  mul: tf.mul,
  div,
  pow,
  quotient: (a, b) => trunc(tf.div(a, b)),
  mod,
  trunc,
  real: (a) => a,
  abs,
  sign: (a, b) => tf.mul(abs(a), signOf(b)),
  min: (a, b) => select(tf.logicalOr(tf.lessEqual(a, b), tf.isNaN(a)), a, b),
  max: (a, b) => select(tf.logicalOr(tf.greaterEqual(a, b), tf.isNaN(a)), a, b),
  select,
  sin: tf.sin,
  cos: tf.cos,
  sinh: tf.sinh,
  cosh: tf.cosh,
  lt: tf.less,
  le: tf.lessEqual,
  gt: tf.greater,
  ge: tf.greaterEqual,
  eq: tf.equal,
  ne: tf.notEqual,
  not: tf.logicalNot,
  and: tf.logicalAnd,
  or: tf.logicalOr,
  eqv: (a, b) => tf.logicalNot(tf.logicalXor(a, b)),
} satisfies Partial<Record<OperationName, Rule>>;

/**
 * Of the rest, tfjs gives only the values. Its rules for them overflow, lose digits, or use their results and so are
 * wrong at the second order.
 */
const RULES: Implementations<Rule> = {
  ...DIFFERENTIABLE,
  sqrt: tf.sqrt,
  exp: tf.exp,
  log: tf.log,
  tan: tf.tan,
  asin: tf.asin,
  acos: tf.acos,
  atan: tf.atan,
  atan2: tf.atan2,
  tanh: tf.tanh,
  ...tabulate(REFINED_NAMES, refined),
};

function apply(operation: OperationName, args: Tensor[]): Tensor {
  const value = (): Tensor =>
    RULES[operation]?.(args[0], args[1], args[2]) ?? decompositionOf(operation, TENSOR_MATHS, args);
  const { slopes } = OPERATIONS[operation];
  if (operation in DIFFERENTIABLE || !slopes) return value();
  // A decomposition may return its own argument, which must not be taken for the result.
  if (!slopes.length) return untracked(() => tf.clone(value()));
  return withGradient(args, value, (dy, saved) => {
    const result = apply(operation, saved);
    return slopes.map((slope) => times(dy, slope?.(TENSOR_MATHS, saved, result) ?? [0]));
  });
}

function times(dy: Tensor, slope: Slope<Tensor>): Tensor {
  return slope.reduce<Tensor>(
    (product, factor) => (factor instanceof Divisor ? div(product, factor.value) : TENSOR_MATHS.mul(product, factor)),
    dy,
  );
}

/** Each operation of the graph on tensors, which tfjs can differentiate any number of times. */
export const TENSOR_MATHS: Maths<Tensor> = mathsOf(apply, scalar);
