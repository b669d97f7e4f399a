/**
 * External routines as data: lists of instructions over typed memory. Fortran 77 has no recursion, so all memory is
 * static. Calls are instructions of their own, so a formula has no effects.
 */
import type { Constant, ValueType } from './constant.js';
import type { OperationName } from './operations.js';

/** Consecutive cells of one type. A cell is unset until its data or an instruction sets it. */
export interface Area {
  readonly type: ValueType;
  readonly size: number;
  readonly data: readonly Fill[];
}

/** A constant for the cells from `start` up to, not including, `end`. */
export interface Fill {
  readonly start: number;
  readonly end: number;
  readonly value: Formula;
}

/** The cells of one variable. Those of a COMMON block share an area. */
export interface Stretch {
  readonly kind: 'stretch';
  readonly area: Area;
  readonly start: number;
  readonly end: number;
}

/** Stands for whatever the latest call passed. */
export interface Dummy {
  readonly kind: 'dummy';
}

/** A scalar variable or an array element. */
export interface Place {
  readonly type: ValueType;
  readonly variable: Stretch | Dummy;
  /** Counted from the variable's first cell. */
  readonly offset: Formula;
  /** For messages. */
  readonly name: string;
  readonly subscripts: readonly Formula[];
}

export type Formula = (
  | Constant
  | { readonly kind: 'load'; readonly type: ValueType; readonly place: Place }
  /** `and` and `or` skip their second argument if the first decides. */
  | {
      readonly kind: 'operation';
      readonly type: ValueType;
      readonly operation: OperationName;
      readonly args: readonly Formula[];
    }
) & {
  /** Its value in double precision, if that is known before it runs. */
  readonly value?: number;
};

/** A place passes its array from there on. If that is outside the array, it is a fault only to use it. */
export type Actual =
  | { readonly kind: 'place'; readonly place: Place }
  | { readonly kind: 'procedure'; readonly procedure: Procedure | Dummy }
  | { readonly kind: 'text' };

export interface Invocation {
  readonly kind: 'call';
  readonly callee: Procedure | Dummy;
  readonly args: readonly Actual[];
  readonly result?: Place;
  /** What is wrong with making this call of `procedure`, if anything. A dummy's is known only as it runs. */
  mismatch(procedure: Procedure): string | undefined;
}

export type Effect =
  | { readonly kind: 'assign'; readonly place: Place; readonly value: Formula }
  /** The source may be unset: old libraries copy whole work arrays. */
  | { readonly kind: 'copy'; readonly place: Place; readonly source: Place }
  /** Goes on at the instruction with the index `target`, which may be one past the last. */
  | { readonly kind: 'jump'; readonly target: number; readonly unless?: Formula }
  | { readonly kind: 'stop' }
  | Invocation;

export type Instruction = Effect & {
  readonly line: number;
  /** Whether it counts against the limit on steps. One instruction of each statement does, and one of each loop. */
  readonly isStep: boolean;
};

export interface Body {
  readonly dummies: readonly Dummy[];
  readonly instructions: readonly Instruction[];
  /** A function's value, read once the instructions have run. */
  readonly result?: Formula;
}

export interface Procedure {
  readonly kind: 'procedure';
  readonly name: string;
  /** A function supplied in TypeScript has none. */
  readonly body?: Body;
}

/** A call on a card: instructions that compute its outputs from its inputs, starting from the areas' data. */
export interface Entry {
  /** One cell for each argument of the call node. Nothing assigns to them. */
  readonly inputs: readonly Area[];
  /** They run in turn: the earlier calls whose COMMON and SAVE variables this one finds, and then this one. */
  readonly bodies: readonly Body[];
  /** The most steps that one body may take, and the deepest that its calls may nest. */
  readonly maxSteps: number;
  readonly maxDepth: number;
}

/** A call node's value is a cell of `output`. If it has an argument after the inputs, that is the cell's offset. */
export interface Source {
  readonly entry: Entry;
  readonly output: Area;
}

/** No integer result may be larger in magnitude. */
export const LARGEST_INTEGER = 2 ** 31 - 1;

export function loadOf(place: Place): Formula {
  return { kind: 'load', type: place.type, place };
}
