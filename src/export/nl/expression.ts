/** Expression trees in AMPL's operations. The builders work out whatever involves numbers alone. */
import { OPERATIONS, spelledIn, type Implementations, type OperationName } from '../../graph/operations.js';

/** A variable, or from the number of variables upwards a defined variable. */
export interface Reference {
  readonly index: number;
  readonly usesDefinition?: boolean;
}

export interface Compound {
  readonly opcode: number;
  readonly args: readonly Expression[];
  /** How many lines it takes to write. */
  readonly size: number;
  readonly depth: number;
  /** Whether a derivative passes through some nonlinear defined variable. */
  readonly usesDefinition: boolean;
}

/** Logical values that are known are 0 and 1. */
export type Expression = number | Reference | Compound;

// prettier-ignore
export const OPCODES = {
  add: 0, sub: 1, mul: 2, div: 3, mod: 4, pow: 5, min: 11, abs: 15, neg: 16, or: 20, and: 21,
  lt: 22, le: 23, eq: 24, ge: 28, gt: 29, ne: 30, not: 34, select: 35, sum: 54,
} as const;

/** These take any number of arguments, so the file gives their count. */
export const LIST_OPCODES: ReadonlySet<number> = new Set([OPCODES.min, OPCODES.sum]);

export const isCompound = (expression: Expression): expression is Compound =>
  typeof expression === 'object' && 'opcode' in expression;

export const usesDefinition = (expression: Expression): boolean =>
  typeof expression === 'object' && expression.usesDefinition === true;

export function compound(opcode: number, args: readonly Expression[]): Compound {
  let [size, depth] = [1, 1];
  for (const arg of args) {
    size += isCompound(arg) ? arg.size : 1;
    if (isCompound(arg)) depth = Math.max(depth, arg.depth + 1);
  }
  const values = opcode === OPCODES.select ? args.slice(1) : args;
  return { opcode, args, size, depth, usesDefinition: values.some(usesDefinition) };
}

type Builder = (...args: Expression[]) => Expression;

const plain =
  (opcode: number): Builder =>
  (...args) =>
    compound(opcode, args);

/** `decisive` is the truth value that settles the result by itself. */
const connective =
  (opcode: number, decisive: 0 | 1): Builder =>
  (a, b) => {
    if (typeof a === 'number') return a === decisive ? a : b;
    if (typeof b === 'number') return b === decisive ? b : a;
    return compound(opcode, [a, b]);
  };

/** `inAmplOperations` rewrites these primitives. */
type Lacking = 'sign' | 'eqv' | 'trunc' | 'quotient' | 'min' | 'max';

export const BUILDERS: Omit<Implementations<Builder>, Lacking> = {
  ...spelledIn('nl', (spelling) => plain(Number(spelling.slice(1)))),
  neg: plain(OPCODES.neg),
  add: (a, b) => (a === 0 ? b : b === 0 ? a : compound(OPCODES.add, [a, b])),
  sub: (a, b) => (b === 0 ? a : a === 0 ? apply('neg', b) : compound(OPCODES.sub, [a, b])),
  mul(a, b) {
    if (a === 0 || b === 0) return 0;
    if (a === 1 || b === 1) return a === 1 ? b : a;
    return a === -1 ? apply('neg', b) : compound(OPCODES.mul, [a, b]);
  },
  div: (a, b) => (b === 1 ? a : compound(OPCODES.div, [a, b])),
  // ASL's derivatives of a power assume that a constant exponent is neither 0 nor 1.
  pow: (a, b) => (b === 0 ? 1 : b === 1 ? a : compound(OPCODES.pow, [a, b])),
  mod: plain(OPCODES.mod),
  real: (a) => a,
  // It only rescales against overflow. Without it a norm is a plain square root, which more solvers accept.
  unitFor: () => 1,
  abs: plain(OPCODES.abs),
  select: (test, a, b) => (typeof test === 'number' ? (test ? a : b) : compound(OPCODES.select, [test, a, b])),
  lt: plain(OPCODES.lt),
  le: plain(OPCODES.le),
  gt: plain(OPCODES.gt),
  ge: plain(OPCODES.ge),
  eq: plain(OPCODES.eq),
  ne: plain(OPCODES.ne),
  not: plain(OPCODES.not),
  and: connective(OPCODES.and, 0),
  or: connective(OPCODES.or, 1),
};

export function apply(operation: OperationName, ...args: Expression[]): Expression {
  if (args.every((arg) => typeof arg === 'number')) return OPERATIONS[operation].evaluate(args[0], args[1], args[2]);
  return (BUILDERS as Record<OperationName, Builder>)[operation](...args);
}

/** AMPL's list form needs three summands or more. */
export function sumOf(summands: readonly Expression[]): Expression {
  const nonzero = summands.filter((summand) => summand !== 0);
  const isList = nonzero.length > 2 && nonzero.some((summand) => typeof summand !== 'number');
  return isList ? compound(OPCODES.sum, nonzero) : nonzero.reduce((sum, summand) => apply('add', sum, summand), 0);
}

/**
 * Replaces the summands of an expression, looking through sums and constant factors. `replace` is told what each is
 * multiplied by. The shape stays as it is, since multiplying out 0.1·(1 − cos x) would lose digits.
 */
export function mapSummands(
  expression: Expression,
  replace: (summand: Expression, weight: number) => Expression,
  weight = 1,
): Expression {
  if (!isCompound(expression)) return replace(expression, weight);
  const mapped = (part: Expression, partWeight = weight): Expression => mapSummands(part, replace, partWeight);
  const [a, b] = expression.args;
  switch (expression.opcode) {
    case OPCODES.sum:
      return sumOf(expression.args.map((summand) => mapped(summand)));
    case OPCODES.add:
      return apply('add', mapped(a), mapped(b));
    case OPCODES.sub:
      return apply('sub', mapped(a), mapped(b, -weight));
    case OPCODES.neg:
      return apply('neg', mapped(a, -weight));
    case OPCODES.mul:
      if (typeof a === 'number') return apply('mul', a, mapped(b, weight * a));
      if (typeof b === 'number') return apply('mul', mapped(a, weight * b), b);
      break;
    case OPCODES.div:
      if (typeof b === 'number') return apply('div', mapped(a, weight / b), b);
  }
  return replace(expression, weight);
}
