// The DSL's functions and methods, made from the operation table. Each takes scalars or arrays.
import {
  BINARY_NAMES,
  tabulate,
  UNARY_NAMES,
  type BinaryName,
  type OperationName,
  type UnaryName,
} from '../graph/operations.js';
import { LogicalArray, RealArray } from './arrays.js';
import { Logical, Real, logicalTerm, realTerm, type LogicalLike, type RealLike } from './expression.js';
import { defineMethod, limitArguments, taking } from './extras.js';
import type { Key } from './layout.js';
import { entryByEntry, type Matrix, type MatrixLike, type Operand, type Vector, type VectorLike } from './operands.js';
import { apply, power, type Term } from './term.js';

type Unary = UnaryName | 'neg' | 'square';
type Binary = BinaryName | 'sub' | 'div';
type Chained = 'add' | 'mul' | 'min' | 'max';
type Comparison = 'le' | 'ge' | 'eq' | 'lt' | 'gt' | 'ne';
type Connective = 'and' | 'or' | 'eqv';

type Each<Arguments extends unknown[], Type> = { [K in keyof Arguments]: Type };

/**
 * A function with the parameters `Arguments`, of scalars or of arrays. The scalar form comes first for arguments of
 * type `any`, and last for use as a callback.
 */
export interface Elementwise<Arguments extends unknown[]> {
  (...args: Each<Arguments, RealLike>): Real;
  (...args: Each<Arguments, RealLike | VectorLike>): Vector;
  (...args: Each<Arguments, RealLike | MatrixLike>): Matrix;
  <Index extends Key[]>(...args: Each<Arguments, Operand<NoInfer<Index>> | RealArray<Index>>): RealArray<Index>;
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- The order of the overloads matters.
  (...args: Each<Arguments, RealLike>): Real;
}

interface Comparing<Arguments extends unknown[]> {
  (...args: Each<Arguments, RealLike>): Logical;
  (...args: Each<Arguments, RealLike | VectorLike>): LogicalArray<[number]>;
  (...args: Each<Arguments, RealLike | MatrixLike>): LogicalArray<[number, number]>;
  <Index extends Key[]>(...args: Each<Arguments, RealLike | RealArray<Index>>): LogicalArray<Index>;
}

type RealMethods = Record<Unary, () => Real> &
  Record<Binary, Elementwise<[other: 0]>> &
  Record<Chained, Elementwise<0[]>> &
  Record<Comparison, Comparing<[other: 0]>>;

/** Declared as methods, so that an array of one shape is also an array of any shape. */
interface Signatures<Index extends Key[]> {
  binary(other: Operand<Index>): RealArray<Index>;
  chained(...others: Operand<Index>[]): RealArray<Index>;
  comparison(other: Operand<Index>): LogicalArray<Index>;
  connective(other: LogicalLike | LogicalArray<Index>): LogicalArray<Index>;
}

type ArrayMethods<Index extends Key[]> = Record<Unary, () => RealArray<Index>> &
  Record<Binary, Signatures<Index>['binary']> &
  Record<Chained, Signatures<Index>['chained']> &
  Record<Comparison, Signatures<Index>['comparison']>;

declare module './expression.js' {
  interface Real extends RealMethods {
    /** lower ≤ this ≤ upper, as a constraint or a condition. */
    between: Comparing<[lower: 0, upper: 0]>;
  }
  interface Logical extends Record<Connective, (other: LogicalLike) => Logical> {
    not(): Logical;
  }
}

declare module './arrays.js' {
  interface RealArray<Index extends Key[]> extends ArrayMethods<Index> {
    /** lower ≤ this ≤ upper, as a family of constraints or as conditions. */
    between(lower: Operand<Index>, upper: Operand<Index>): LogicalArray<Index>;
  }
  interface LogicalArray<Index extends Key[]> extends Record<Connective, Signatures<Index>['connective']> {
    not(): LogicalArray<Index>;
  }
}

/** An operator on scalars, and how many it takes. */
interface Operator {
  readonly arity: number;
  readonly isLogical?: boolean;
  readonly scalar: (operands: readonly never[]) => Real | Logical;
}

function real(arity: number, make: (terms: Term[]) => Term): Operator {
  return { arity, scalar: (operands) => new Real(make(realTerms(operands, arity))) };
}

function logical(arity: number, make: (operands: readonly never[]) => Term): Operator {
  return { arity, isLogical: true, scalar: (operands) => new Logical(make(operands)) };
}

/** A missing operand is undefined, and gets the error for that. */
function realTerms(operands: readonly RealLike[], arity: number): Term[] {
  const terms = new Array<Term>(arity === Infinity ? Math.max(operands.length, 1) : arity);
  for (let k = 0; k < terms.length; k++) terms[k] = realTerm(operands[k]);
  return terms;
}

const plain = (arity: number) => (name: OperationName) => real(arity, (terms) => apply(name, terms));

const REAL_OPERATORS = {
  ...tabulate([...UNARY_NAMES, 'neg'], plain(1)),
  ...tabulate([...BINARY_NAMES, 'sub', 'div'], plain(2)),
  ...tabulate(['add', 'mul', 'min', 'max'], (name) =>
    real(Infinity, (terms) => terms.reduce((a, b) => apply(name, [a, b]))),
  ),
  square: real(1, ([a]) => power(a, 2)),
};

const COMPARISONS = {
  ...tabulate(['le', 'ge', 'eq', 'lt', 'gt', 'ne'], (name) =>
    logical(2, (operands) => apply(name, realTerms(operands, 2))),
  ),
  between: logical(3, (operands) => {
    const [body, lower, upper] = realTerms(operands, 3);
    return apply('and', [apply('ge', [body, lower]), apply('le', [body, upper])]);
  }),
};

const CONNECTIVES = {
  ...tabulate(['and', 'or', 'eqv'], (name) => logical(2, ([a, b]) => apply(name, [logicalTerm(a), logicalTerm(b)]))),
  not: logical(1, ([a]) => apply('not', [logicalTerm(a)])),
};

function addMethods(prototypes: readonly object[], operators: Readonly<Record<string, Operator>>): void {
  for (const [name, { arity, scalar, isLogical }] of Object.entries(operators)) {
    const user = `${name}()`;
    for (const prototype of prototypes) {
      defineMethod(prototype, name, function (this: unknown, ...others: unknown[]) {
        return entryByEntry(user, [this, ...others], scalar, isLogical);
      });
      if (arity < Infinity) limitArguments(prototype, { [name]: arity - 1 });
    }
  }
}

addMethods([Real.prototype, RealArray.prototype], { ...REAL_OPERATORS, ...COMPARISONS });
addMethods([Logical.prototype, LogicalArray.prototype], CONNECTIVES);

/** A function of scalars that also applies to arrays, entry by entry. */
export function elementwise(name: string, arity: number, scalar: Operator['scalar']): unknown {
  const user = `${name}()`;
  if (arity === Infinity) return (...args: unknown[]) => entryByEntry(user, args, scalar);
  return taking(
    arity,
    name,
    (...args: unknown[]) => entryByEntry(user, args.length > arity ? args.slice(0, arity) : args, scalar),
    arity === 1,
  );
}

export const FUNCTIONS = Object.fromEntries(
  Object.entries(REAL_OPERATORS).map(([name, { arity, scalar }]) => [name, elementwise(name, arity, scalar)]),
) as Record<Unary, Elementwise<[a: 0]>> &
  Record<Binary, Elementwise<[a: 0, b: 0]>> &
  Record<Chained, Elementwise<[first: 0, ...others: 0[]]>>;
