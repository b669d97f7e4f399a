/** The operation table: the primitives, and the functions that decompose into them. Its rows are in table/. */
import {
  BINARY_FUNCTIONS,
  INTERNAL_FUNCTIONS,
  UNARY_FUNCTIONS,
  type BinaryFunctionName,
  type InternalName,
  type RefinedName,
  type UnaryFunctionName,
} from './table/functions.js';
import { PRIMITIVES, type PrimitiveName } from './table/primitives.js';
import type { Language, Maths as MathsOf, Refinement, Row } from './table/row.js';

export type { ApproximatedName } from './table/functions.js';
export type { Language, PrimitiveName, RefinedName };

export type FunctionName = UnaryFunctionName | BinaryFunctionName | InternalName;
export type OperationName = PrimitiveName | FunctionName;

export type Maths<T> = MathsOf<T, OperationName>;

/** How a target implements operations: all the primitives, and any functions that it has a better way for. */
export type Implementations<Rule> = Readonly<Record<PrimitiveName, Rule> & Partial<Record<FunctionName, Rule>>>;

export interface Operation extends Row<OperationName> {
  readonly evaluate: (a: number, b: number, c: number) => number;
}

const ROWS = { ...PRIMITIVES, ...UNARY_FUNCTIONS, ...BINARY_FUNCTIONS, ...INTERNAL_FUNCTIONS };
const namesOf = <Name extends string>(rows: Record<Name, unknown>): Name[] => Object.keys(rows) as Name[];

export const OPERATION_NAMES: readonly OperationName[] = namesOf(ROWS);

/** A table with an entry for each of `names`. */
export function tabulate<Name extends string, T>(names: readonly Name[], entry: (name: Name) => T): Record<Name, T> {
  return Object.fromEntries(names.map((name) => [name, entry(name)])) as Record<Name, T>;
}

export const OPERATIONS: Readonly<Record<OperationName, Operation>> = tabulate(OPERATION_NAMES, (name) => {
  const row: Row<OperationName> = ROWS[name];
  return { ...row, evaluate: row.evaluate ?? evaluatorOf(name, row) };
});

function evaluatorOf(name: OperationName, { refinement }: Row<OperationName>): Operation['evaluate'] {
  if (!refinement) return (a, b) => decompositionOf(name, DOUBLES, [a, b]);
  const [low, high] = refinement.interval;
  return (a, rough) => (a > low && a < high ? refinement.value(DOUBLES, a, rough) : rough);
}

const DOUBLES = tabulate(OPERATION_NAMES, (name) => OPERATIONS[name].evaluate) as Maths<number>;

const UNARY_PRIMITIVES = ['abs', 'trunc', 'sqrt', 'exp', 'log', 'sin', 'cos'] as const;
const BINARY_PRIMITIVES = ['pow', 'mod', 'sign', 'atan2'] as const;

/** The functions that users call by name, apart from `min` and `max`, which take any number of arguments. */
export type UnaryName = (typeof UNARY_PRIMITIVES)[number] | UnaryFunctionName;
export type BinaryName = (typeof BINARY_PRIMITIVES)[number] | BinaryFunctionName;
export const UNARY_NAMES: readonly UnaryName[] = [...UNARY_PRIMITIVES, ...namesOf(UNARY_FUNCTIONS)];
export const BINARY_NAMES: readonly BinaryName[] = [...BINARY_PRIMITIVES, ...namesOf(BINARY_FUNCTIONS)];

function operationsThat(test: (operation: Operation) => boolean | undefined): ReadonlySet<OperationName> {
  return new Set(OPERATION_NAMES.filter((name) => test(OPERATIONS[name])));
}

export const PIECEWISE = operationsThat(({ seam }) => seam !== undefined);
export const JUMPS = operationsThat(({ seam }) => seam === 'jump');
export const PERIODIC = operationsThat(({ isPeriodic }) => isPeriodic);

export const REFINED_NAMES = [...operationsThat(({ refinement }) => refinement !== undefined)] as RefinedName[];

export function refinementOf(operation: RefinedName): Refinement<OperationName> {
  return OPERATIONS[operation].refinement as Refinement<OperationName>;
}

/** Whether derivatives pass from argument k to the result. */
export function hasSlope(operation: OperationName, k: number): boolean {
  const { slopes } = OPERATIONS[operation];
  return !slopes || slopes[k] !== undefined;
}

/** The operations on one kind of number. `constant` converts the plain numbers that the table's formulas hold. */
export function mathsOf<T>(
  apply: (operation: OperationName, args: T[]) => T,
  constant: (value: number) => T,
): Maths<T> {
  const converted = (arg: T | number): T => (typeof arg === 'number' ? constant(arg) : arg);
  return tabulate(
    OPERATION_NAMES,
    (name) =>
      (...args: (T | number)[]) =>
        apply(name, args.map(converted)),
  );
}

/** A function of `args`, computed by way of other operations. */
export function decompositionOf<T>(operation: OperationName, maths: Maths<T>, args: readonly T[]): T {
  const { decomposition } = OPERATIONS[operation];
  if (!decomposition) throw new Error(`${operation} is a primitive, which every target must implement`);
  return decomposition(maths, ...args);
}

/** A rule for each operation that a language has a name for. */
export function spelledIn<Rule>(
  language: Language,
  ruleFor: (spelling: string, operation: Operation) => Rule,
): Record<'sqrt' | 'exp' | 'log' | 'sin' | 'cos' | 'atan2', Rule> & Partial<Record<OperationName, Rule>> {
  const names = OPERATION_NAMES.filter((name) => OPERATIONS[name].spelling?.[language]);
  return tabulate(names, (name) => ruleFor(OPERATIONS[name].spelling?.[language] as string, OPERATIONS[name]));
}
