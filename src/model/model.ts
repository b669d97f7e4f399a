import type { Node } from '../graph/node.js';
import type { Diagnostic } from './errors.js';

/**
 * A group-partially-separable problem as plain data. Nothing changes it once it is built.
 *
 *     f(x)   = Σ_{i ∈ objective groups} F_i(a_i(x)) / σ_i + ½ xᵀHx
 *     c_i(x) = F_i(a_i(x)) / σ_i
 *     a_i(x) = Σ_j w_ij f_j(U_j x_j) + Σ_j α_ij x_j − β_i
 *
 * Beyond what SIF can say, a model may have intermediates, which its groups use as they use variables.
 * Lists of names may be built on first use, so read them only when needed.
 */
export interface Model {
  readonly name: string;
  readonly variables: Variables;
  readonly elementTypes: readonly ElementType[];
  readonly elements: Elements;
  readonly groupTypes: readonly FunctionType[];
  readonly groups: Groups;
  readonly objective: Objective;
  readonly constraints: Constraints;
  /** Absent unless the model has some. */
  readonly intermediates?: Intermediates;
  readonly origin: Origin;
}

export const VARIABLE_KINDS = ['real', 'integer', 'binary'] as const;
export type VariableKind = (typeof VARIABLE_KINDS)[number];

export interface Variables {
  readonly count: number;
  readonly names: readonly string[];
  readonly start: Float64Array;
  /** ±Infinity where there is no bound. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Indices into VARIABLE_KINDS. */
  readonly kind: Uint8Array;
  /** For the user's information: engines never apply it. */
  readonly scale: Float64Array;
}

/** A function shared by many elements or groups. A group's has one variable. */
export interface FunctionType {
  readonly name: string;
  /** Names of the graph's variables, by index: the internal variables, if there is a range matrix. */
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
  readonly value: Node;
  /** Present for types read from a SIF file. */
  readonly cards?: FunctionCards;
}

export interface ElementType extends FunctionType {
  /** Names of the variables that each element binds; the same as `variables` without a range matrix. */
  readonly elementalVariables: readonly string[];
  /** U, by rows: variables × elementalVariables. */
  readonly range?: Float64Array;
}

/** What a SIF file says of a type beside its value. */
export interface FunctionCards {
  /** The line of the T card. */
  readonly line: number;
  /** The G cards. */
  readonly gradient: readonly DerivativeCard[];
  /** The H cards, one for each pair at most. */
  readonly hessian: readonly DerivativeCard[];
  /** The last value of each global and temporary, by name. */
  readonly temporaries: ReadonlyMap<string, Node>;
}

export interface DerivativeCard {
  /** One variable for a G card; two for an H card, the larger index first. */
  readonly variables: readonly number[];
  readonly value: Node;
  readonly line: number;
  /** The expression as written, with continuations joined. */
  readonly text: string;
}

/** Lists of unequal length: list i is `items[start[i]]` up to, not including, `items[start[i + 1]]`. */
export interface Ragged<Items> {
  readonly start: Int32Array;
  readonly items: Items;
}

/** Lists of indices, each with a coefficient. */
export interface SparseRows extends Ragged<Int32Array> {
  readonly weights: Float64Array;
}

export interface Elements {
  readonly count: number;
  readonly names: readonly string[];
  readonly type: Int32Array;
  /** The problem variable bound to each elemental variable. One may be bound more than once. */
  readonly variables: Ragged<Int32Array>;
  readonly parameters: Ragged<Float64Array>;
}

/** The type of a group whose function is the identity. */
export const TRIVIAL = -1;

export interface Groups {
  readonly count: number;
  readonly names: readonly string[];
  /** An index into `groupTypes`, or TRIVIAL. */
  readonly type: Int32Array;
  readonly parameters: Ragged<Float64Array>;
  /** α. No variable appears twice in a group. */
  readonly linear: SparseRows;
  /** w. Groups may share an element, and one group may use it more than once. */
  readonly elements: SparseRows;
  /** β, which is subtracted. */
  readonly constant: Float64Array;
  /** σ, which divides. */
  readonly scale: Float64Array;
}

export interface Triplets<Values = Float64Array> {
  readonly rows: Int32Array;
  readonly cols: Int32Array;
  readonly values: Values;
}

export interface Objective {
  /** Ascending indices into `groups`. */
  readonly groups: Int32Array;
  /** The lower triangle of H, with no position twice. */
  readonly quadratic: Triplets;
  /** Known bounds on f, or ±Infinity. */
  readonly lower: number;
  readonly upper: number;
  /** Whether f is the negative of a function that the author maximises. */
  readonly negated: boolean;
}

export const CONSTRAINT_KINDS = ['<=', '==', '>='] as const;
export type ConstraintKind = (typeof CONSTRAINT_KINDS)[number];

export interface Constraints {
  readonly count: number;
  /** Each constraint's group, which also names it. */
  readonly groups: Int32Array;
  /** Indices into CONSTRAINT_KINDS. A range keeps the kind it was declared with. */
  readonly kind: Uint8Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly multipliers: Float64Array;
}

/**
 * Values z_k = a_i(x, z), each the argument of a group of its own, which is trivial and has a scale of 1.
 * In an element's variables and a group's linear entries, the index `variables.count + k` stands for z_k.
 */
export interface Intermediates {
  readonly count: number;
  /** The group that defines each one, and names it. */
  readonly groups: Int32Array;
  /** Level l runs from `levels[l]` up to `levels[l + 1]`. Its members use only x and the levels before it. */
  readonly levels: Int32Array;
  /** The first so many are the user's changeable parameters. Each one's group holds nothing but its constant. */
  readonly parameterCount: number;
}

/** Where a model came from. */
export interface Origin {
  readonly file?: string;
  /** The values that the size parameters took. */
  readonly params: Readonly<Record<string, number>>;
  /** The CUTEst classification as the source states it, or ''. */
  readonly classification: string;
  /** The source's opening comments, which describe the problem and credit its authors, a line each. */
  readonly comments: readonly string[];
  readonly warnings: readonly Diagnostic[];
}
