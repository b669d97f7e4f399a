import { closest, distance } from 'fastest-levenshtein';
import {
  foldExpression,
  parseExpression,
  type BinaryOperator,
  type CallExpression,
  type Expression,
  type Position,
} from '../../grammar/fortran/index.js';
import { BINARY_NAMES, OPERATIONS, UNARY_NAMES, type OperationName } from '../graph/operations.js';
import { counted } from '../model/counted.js';
import { CutegradError } from '../model/errors.js';
import { logicalTerm } from './expression.js';
import { constantTerm, type Term } from './term.js';

export type Sort = 'real' | 'logical';

/** One move of a stack machine. A hole's sort is whatever its place requires. */
export type Move = { readonly at: Position } & (
  | { readonly kind: 'literal'; readonly term: Term }
  | { readonly kind: 'hole'; readonly index: number; sort: Sort }
  | { readonly kind: 'operation'; readonly operation: OperationName; readonly arity: number }
  /** a ≤ b ≤ c, or the like. */
  | { readonly kind: 'chain'; readonly comparisons: readonly [OperationName, OperationName] }
);

/** A template, parsed and type-checked. */
export interface ParsedTemplate {
  readonly source: string;
  readonly moves: readonly Move[];
}

/** The move that leaves a value on the stack, and that value's sort, which is open for a hole. */
interface Result {
  readonly move: Move;
  readonly sort?: Sort;
}

// prettier-ignore
const BINARY: Readonly<Record<Exclude<BinaryOperator, 'neqv'>, OperationName>> = {
  '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '**': 'pow',
  '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge', '==': 'eq', '!=': 'ne', and: 'and', or: 'or', eqv: 'eqv',
};

const SAME_NAMES: readonly OperationName[] = [...UNARY_NAMES, ...BINARY_NAMES, 'min', 'max'];
const FUNCTIONS: ReadonlyMap<string, OperationName> = new Map([
  ...SAME_NAMES.map((name) => [name, name] as const),
  ['where', 'select'],
]);

/** An error that shows the template, with a caret under the place. */
export function errorAt(source: string, { line, column }: Position, message: string): CutegradError {
  const text = source.split('\n')[line - 1];
  const indent = text.slice(0, column - 1).replace(/[^\t]/g, ' ');
  const place = source.includes('\n') ? `line ${line}, column ${column}` : `column ${column}`;
  return new CutegradError(`${message}, at ${place} of the template\n  ${text}\n  ${indent}^`);
}

export function parseTemplate(strings: readonly string[], sort: Sort): ParsedTemplate {
  const source = strings.reduce((text, next, k) => `${text}\${${k - 1}}${next}`);
  const { value, error } = parseExpression(source, { dialect: 'template' });
  if (error) {
    const hint = source.split('\n')[error.line - 1][error.column - 1] === '=' ? ' (equality is ==)' : '';
    throw errorAt(source, error, error.message[0].toUpperCase() + error.message.slice(1) + hint);
  }
  const compiler = new Compiler(source);
  const result = foldExpression<Result>(value, (node, operands) => compiler.visit(node, operands));
  if (result.sort && result.sort !== sort) {
    const advice = sort === 'real' ? 'a condition: write condition`…`' : 'a number: write expr`…`';
    throw errorAt(source, result.move.at, `This template gives ${advice}`);
  }
  compiler.require(result, sort);
  return { source, moves: compiler.moves };
}

function isComparison(node: Expression): boolean {
  return (
    node.kind === 'binary' && node.operator !== 'neqv' && OPERATIONS[BINARY[node.operator]].typing === 'comparison'
  );
}

class Compiler {
  readonly moves: Move[] = [];

  constructor(private readonly source: string) {}

  visit(node: Expression, operands: Result[]): Result {
    switch (node.kind) {
      case 'number':
        return this.emit({ kind: 'literal', term: constantTerm(Number(node.text)), at: node }, 'real');
      case 'logical':
        return this.emit({ kind: 'literal', term: logicalTerm(node.value), at: node }, 'logical');
      case 'placeholder':
        return this.emit({ kind: 'hole', index: node.index, sort: 'real', at: node });
      case 'name':
        if (node.name.toLowerCase() === 'pi') {
          return this.emit({ kind: 'literal', term: constantTerm(Math.PI), at: node }, 'real');
        }
        throw errorAt(this.source, node, `Unknown name ${node.name}: to use a value, write \${${node.name}}`);
      case 'unary':
        if (node.operator === '+') return { move: this.require(operands[0], 'real'), sort: 'real' };
        return this.operation(node.operator === '-' ? 'neg' : 'not', operands, node);
      case 'binary':
        if (node.operator === 'neqv') return this.operation('not', [this.operation('eqv', operands, node)], node);
        if (isComparison(node) && isComparison(node.left) && !node.left.parenthesised) {
          return this.chain(BINARY[node.operator], operands, node);
        }
        return this.operation(BINARY[node.operator], operands, node);
      case 'call':
        return this.call(node, operands);
    }
  }

  require({ move, sort }: Result, needed: Sort): Move {
    if (sort === undefined && move.kind === 'hole') move.sort = needed;
    else if (sort !== needed) {
      const message = needed === 'real' ? 'Expected a number, not a condition' : 'Expected a condition, not a number';
      throw errorAt(this.source, move.at, message);
    }
    return move;
  }

  /** Takes back the move of the first comparison, which leaves its operands on the stack for the chain. */
  private chain(second: OperationName, [{ move: first }, last]: Result[], at: Position): Result {
    if (first.kind !== 'operation') throw errorAt(this.source, at, 'A chain can have only two comparisons');
    this.require(last, 'real');
    this.moves.splice(this.moves.indexOf(first), 1);
    return this.emit({ kind: 'chain', comparisons: [first.operation, second], at }, 'logical');
  }

  private call(node: CallExpression, operands: Result[]): Result {
    const name = node.name.toLowerCase();
    const operation = FUNCTIONS.get(name);
    if (!operation) {
      const names = [...FUNCTIONS.keys()];
      const near = closest(name, names);
      const hint = distance(name, near) <= 1 ? `did you mean ${near}?` : `there are ${names.join(', ')}`;
      throw errorAt(this.source, node, `Unknown function ${node.name} (${hint})`);
    }
    if ((operation === 'min' || operation === 'max') && operands.length > 2) {
      return operands.reduceRight((rest, operand) => this.operation(operation, [operand, rest], node));
    }
    const { arity } = OPERATIONS[operation];
    if (operands.length !== arity) {
      throw errorAt(this.source, node, `${name} takes ${counted(arity, 'argument')}, not ${operands.length}`);
    }
    return this.operation(operation, operands, node);
  }

  private operation(operation: OperationName, operands: readonly Result[], at: Position): Result {
    const { typing, arity } = OPERATIONS[operation];
    operands.forEach((operand, k) => {
      this.require(operand, typing === 'logical' || (typing === 'choice' && k === 0) ? 'logical' : 'real');
    });
    const sort = typing === 'logical' || typing === 'comparison' ? 'logical' : 'real';
    return this.emit({ kind: 'operation', operation, arity, at }, sort);
  }

  private emit(move: Move, sort?: Sort): Result {
    this.moves.push(move);
    return { move, sort };
  }
}
