import type { Triplets } from '../model/model.js';

/** A Float64Array, or an array of some other kind of number. */
export interface Vector {
  [index: number]: unknown;
  readonly length: number;
}

/** An engine's kind of number, as far as vectors and matrices need it. */
export interface Numbers<Values extends Vector, Entry> {
  /** Converts a user's vector, without copying it if it can. A bad entry is a CutegradError that uses `name`. */
  read(entries: ArrayLike<Entry>, name: string): Values;
  zeros(length: number): Values;
  /** sum + a·b */
  multiplyAdd(sum: Values[number], a: Values[number], b: Values[number]): Values[number];
  isZero(a: Values[number]): boolean;
  isFinite(a: Values[number]): boolean;
}

/** Valid constraint indices, in any order and possibly repeated; undefined means all of them. */
export type Selection = Int32Array | undefined;

/** An array, or something that makes each of its matrices when asked for it. */
export interface MatrixList<Values extends Vector = Float64Array> {
  readonly length: number;
  at(place: number): Triplets<Values> | undefined;
}

/** A scalar function: f if `objective` is set, plus Σ multipliers[k]·c[selection[k]] if there are multipliers. */
export interface Combination<Values> {
  readonly objective: boolean;
  readonly multipliers?: Values;
  readonly selection?: Selection;
}

/**
 * The primitives over which the public actions are written. Arguments have been checked and must not be changed;
 * results are fresh. Matrices are sorted by row, then column, without duplicates, and Hessians hold both triangles.
 */
export interface Engine<Values extends Vector, Entry> {
  readonly numbers: Numbers<Values, Entry>;

  value(x: Values, of: Combination<Values>): Values[number];
  gradient(x: Values, of: Combination<Values>): { value: Values[number]; gradient: Values };
  hessian(x: Values, of: Combination<Values>): Triplets<Values>;
  hessianProduct(x: Values, of: Combination<Values>, v: Values): Values;

  constraints(x: Values, selection: Selection): Values;
  jacobian(x: Values, selection: Selection): { values: Values; jacobian: Triplets<Values> };
  jacobianProduct(x: Values, selection: Selection, v: Values): Values;
  constraintHessians(x: Values, selection: Selection): MatrixList<Values>;
}
