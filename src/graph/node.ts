import type { Constant, ValueType } from './constant.js';
import type { OperationName } from './operations.js';
import type { Source } from './procedure.js';

export type { Constant, ValueType };

/** Derivatives are taken with respect to variables; parameters are data that differ between instances. */
export interface Input {
  readonly kind: 'variable' | 'parameter';
  readonly type: 'real';
  readonly index: number;
}

export interface Application {
  readonly kind: 'operation';
  readonly type: ValueType;
  readonly operation: OperationName;
  readonly args: readonly Node[];
}

/** The value of an external function, or one of its partial derivatives. */
export interface Call {
  readonly kind: 'call';
  readonly type: 'real';
  readonly external: ExternalFunction;
  /** The arguments by which it has been differentiated, ascending: [] is the value, [0, 2] a second derivative. */
  readonly partials: readonly number[];
  readonly args: readonly Node[];
}

export type Node = Constant | Input | Application | Call;

/** A kind of number that graphs and external functions can be evaluated in. */
export interface Arithmetic<T> {
  constant(value: number, type?: ValueType, digits?: string): T;
  /** `type` is the result's, so that integer operations can stay exact. */
  apply(operation: OperationName, args: readonly T[], type: ValueType): T;
  toNumber(value: T): number;
}

/** The function from an integer k, which is never out of range, to `table[offset + k]`. */
export interface Lookup {
  readonly table: Float64Array;
  readonly offset: number;
  readonly length: number;
}

/** A pure function that no graph can spell out, such as a Fortran routine that loops until it converges. */
export interface ExternalFunction {
  readonly name: string;
  /** Its instructions, for an engine that can do better than `evaluate`. */
  readonly source?: Source;
  /** Present if it only reads a table, which every engine and target can do by itself. */
  readonly lookup?: Lookup;
  /** The value, or the first or second partial derivative that `partials` names. */
  evaluate<T>(arithmetic: Arithmetic<T>, args: readonly T[], partials: readonly number[]): T;
}

export function argumentsOf(node: Node): readonly Node[] {
  return node.kind === 'operation' || node.kind === 'call' ? node.args : [];
}

export function isConstant(node: Node, value: number): boolean {
  return node.kind === 'constant' && node.value === value && node.digits === undefined;
}

/** The arguments of `node` if it applies `operation`. */
export function match(node: Node, operation: OperationName): readonly Node[] | undefined {
  return node.kind === 'operation' && node.operation === operation ? node.args : undefined;
}
