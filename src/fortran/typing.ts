import type {
  Binary,
  BinaryOperator,
  LogicalLiteral,
  NumberLiteral,
  Placeholder,
  Position,
  Unary,
} from '../../grammar/fortran/index.js';
import { resultType } from '../graph/graph.js';
import type { ValueType } from '../graph/node.js';
import type { OperationName } from '../graph/operations.js';
import { Mistake } from './mistake.js';

export interface Typed {
  readonly type: ValueType;
}

/** What Fortran expressions are translated into: a Graph for the cards, formulas for external routines. */
export interface Builder<V extends Typed> {
  constant(value: number, type?: ValueType, digits?: string): V;
  apply(operation: OperationName, ...args: V[]): V;
  /** Rounds a real to a real, in a builder whose integers could not hold every result. */
  whole?(operation: 'trunc' | 'round', arg: V): V;
}

// prettier-ignore
const BINARY_OPERATIONS: Readonly<Record<BinaryOperator, OperationName>> = {
  '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '**': 'pow',
  '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge', '==': 'eq', '!=': 'ne',
  and: 'and', or: 'or', eqv: 'eqv', neqv: 'eqv',
};

/** The type of a name that nothing declares. */
export function implicitType(name: string): ValueType {
  return /^[I-N]/.test(name) ? 'integer' : 'real';
}

export function literal<V extends Typed>(builder: Builder<V>, node: NumberLiteral | LogicalLiteral | Placeholder): V {
  if (node.kind === 'placeholder') throw new Error('Fortran has no placeholders');
  if (node.kind === 'logical') return builder.constant(Number(node.value), 'logical');
  const value = Number(node.text);
  if (!Number.isFinite(value)) throw new Mistake('bad-number', `${node.text} is too large for a double`, node);
  return builder.constant(value, node.integer ? 'integer' : 'real', node.text);
}

export function operate<V extends Typed>(builder: Builder<V>, node: Unary | Binary, operands: V[]): V {
  const operation = node.kind === 'binary' ? BINARY_OPERATIONS[node.operator] : node.operator === 'not' ? 'not' : 'neg';
  const types = operands.map((operand) => operand.type);
  if (!resultType(operation, types)) {
    const cause = types.includes('logical') && !/^[a-z]/.test(node.operator) ? 'numbers' : 'logical values';
    const operator = node.operator.replace(/^[a-z]+/, (word) => `.${word.toUpperCase()}.`);
    throw new Mistake('type-mismatch', `${operator} takes ${cause}, but is given ${types.join(' and ')}`, node);
  }
  if (node.kind === 'unary' && node.operator === '+') return operands[0];

  const integers = types.every((type) => type === 'integer');
  if (integers && operation === 'div') return builder.apply('quotient', ...operands);
  const result = builder.apply(operation, ...operands);
  if (integers && operation === 'pow') return builder.apply('trunc', result);
  return node.operator === 'neqv' ? builder.apply('not', result) : result;
}

/** A number as the given numeric type; a real is cut towards zero. */
export function cast<V extends Typed>(builder: Builder<V>, value: V, type: ValueType): V {
  return value.type === type ? value : builder.apply(type === 'real' ? 'real' : 'trunc', value);
}

/** The value that an assignment stores in `target`, a variable of the given type. */
export function convert<V extends Typed>(
  builder: Builder<V>,
  value: V,
  type: ValueType,
  target: string,
  at: Position,
): V {
  if ((value.type === 'logical') !== (type === 'logical')) {
    throw new Mistake('type-mismatch', `${target} is ${type}, but this value is ${value.type}`, at);
  }
  return cast(builder, value, type);
}
