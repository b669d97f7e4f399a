import type { ElementType, FunctionType } from '../../../model/model.js';
import type { Data } from './columns.js';

/** The objective, which has one row, or the constraints, laid out in columns for kernels to loop over. */
export interface System {
  readonly batches: readonly Batch[];
  readonly wideGroups: readonly WideGroups[];
}

/** What is applied to a sum: F(sum)·factor. Without a type, F is the identity. */
export interface Outer {
  readonly type?: FunctionType;
  readonly parameters: readonly Data[];
  readonly factor: Data;
}

/** Pieces of one shape: outer(Σ weight·element + Σ weight·variable − constant). A piece is a group or part of one. */
export interface Batch {
  /** The row of the system that each piece belongs to, ascending. */
  readonly rows: Int32Array;
  /** The sum that each piece is added to: its row, or its place among some wide groups. */
  readonly sums: Int32Array;
  readonly outer: Outer;
  readonly elements: readonly ElementUse[];
  readonly linear: readonly { readonly variable: Int32Array; readonly weight: Data }[];
  readonly constant: Data;
}

/** Elements of one type. Equal columns of variables within a batch are one object. */
export interface ElementColumns {
  readonly type: ElementType;
  readonly count: number;
  readonly variables: readonly Int32Array[];
  readonly parameters: readonly Data[];
}

export interface ElementUse extends ElementColumns {
  readonly weight: Data;
  /** For elements worth evaluating ahead of the pieces that use them: all of them, and the place of each use. */
  readonly shared?: { readonly elements: ElementColumns; readonly at: Int32Array };
}

/** Nonlinear groups of one type that are too wide or too varied to be fused. `batches` add up their arguments. */
export interface WideGroups {
  readonly rows: Int32Array;
  readonly outer: Outer;
  readonly batches: readonly Batch[];
}
