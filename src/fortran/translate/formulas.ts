import { resultType } from '../../graph/graph.js';
import type { ValueType } from '../../graph/node.js';
import { OPERATIONS, type OperationName } from '../../graph/operations.js';
import { LARGEST_INTEGER, type Formula } from '../../graph/procedure.js';
import type { Builder } from '../typing.js';

/** Builds formulas, and works out those whose arguments are constants. */
export const FORMULAS: Builder<Formula> = {
  constant: (value, type = 'real', digits) => ({ kind: 'constant', type, value, digits }),

  apply(operation, ...args) {
    const types = args.map((arg) => arg.type);
    const isExact = !types.includes('real');
    // An integer power must not be rounded to the precision of the reals.
    const type = isExact && operation === 'pow' ? 'integer' : (resultType(operation, types) as ValueType);
    const value = folded(operation, args, type);
    // Whatever has a real in it stays a formula, since it depends on the precision.
    const isLiteral = value !== undefined && isExact && type !== 'real' && args.every((arg) => arg.kind === 'constant');
    return isLiteral ? { kind: 'constant', type, value } : { kind: 'operation', type, operation, args, value };
  },

  whole: (operation, arg) => ({
    kind: 'operation',
    type: 'real',
    operation,
    args: [arg],
    value: folded(operation, [arg], 'real'),
  }),
};

export function integer(value: number): Formula {
  return FORMULAS.constant(value, 'integer');
}

/** An integer that overflows is left to fail if it runs. */
function folded(operation: OperationName, args: readonly Formula[], type: ValueType): number | undefined {
  if (args.some((arg) => arg.value === undefined)) return undefined;
  const [a, b, c] = args.map((arg) => arg.value as number);
  const value = OPERATIONS[operation].evaluate(a, b, c);
  if (type === 'real') return value;
  return Math.abs(value) <= LARGEST_INTEGER ? value | 0 : undefined;
}
