import { Graph } from '../graph/graph.js';
import type { Node } from '../graph/node.js';
import { TEXT } from '../graph/print-text.js';
import { printGraph } from '../graph/print.js';
import { CutegradError } from '../model/errors.js';
import { describe } from './arguments.js';
import { lower } from './lower.js';
import { postOrder } from './post-order.js';
import { apply, constantTerm, type Term } from './term.js';

/** Wherever an expression is expected, a plain number serves too. */
export type RealLike = Real | number;
export type LogicalLike = Logical | boolean;

/** @internal */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** JavaScript would otherwise turn `x + 1` into a string and `x < 1` into false. */
export function refuseOperators(): never {
  throw new CutegradError(
    "JavaScript's operators and Math do not work on expressions: write x.add(1) or expr`${x} + 1`",
  );
}

abstract class Expression {
  /** @internal A field initialiser would cost a call for each expression. */
  declare readonly term: Term;

  /** @internal */
  constructor(term: Term) {
    this.term = term;
  }

  /** The formula, as text. */
  toString(): string {
    const graph = new Graph();
    const { scope } = this.term;
    const variable = ({ operator, value }: Term): Node | undefined =>
      operator === 'variable' ? graph.variable(value) : undefined;
    const { definitions, results } = printGraph([lower(graph, postOrder(this.term), variable)], TEXT, {
      name: (node) => (node.kind === 'variable' ? scope?.variableName(node.index) : undefined),
      temporary: (index) => `#${index + 1}`,
      repeatLength: 40,
    });
    return [results[0].text, ...definitions.map(({ name, text }) => `  where ${name} = ${text}`)].join('\n');
  }

  valueOf(): never {
    return refuseOperators();
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

/** A real function of a model's variables. It never changes: each method, from operators.ts, gives a new one. */
export class Real extends Expression {
  get [Symbol.toStringTag](): 'real expression' {
    return 'real expression';
  }
}

/** A condition on a model's variables, for `where` and `subjectTo`. */
export class Logical extends Expression {
  get [Symbol.toStringTag](): 'condition' {
    return 'condition';
  }
}

export function realTerm(value: RealLike): Term {
  if (value instanceof Real) return value.term;
  if (typeof value !== 'number') {
    throw new CutegradError(`Expected a number or real expression, not ${describe(value)}`);
  }
  if (Number.isNaN(value)) throw new CutegradError('A number in an expression is NaN');
  return constantTerm(value);
}

export function logicalTerm(value: LogicalLike): Term {
  if (value instanceof Logical) return value.term;
  if (typeof value !== 'boolean') throw new CutegradError(`Expected a condition, not ${describe(value)}`);
  return apply(value ? 'eq' : 'ne', [constantTerm(0), constantTerm(0)]);
}
