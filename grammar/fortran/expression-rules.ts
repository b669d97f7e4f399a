import {
  EmbeddedActionsParser,
  EOF,
  tokenLabel,
  type IParserErrorMessageProvider,
  type IToken,
  type Lexer,
  type ParserMethod,
  type TokenType,
} from 'chevrotain';
import { FirstTokenLookahead } from '../lookahead.js';
import type { BinaryOperator, CallExpression, Expression, Name, NumberLiteral } from './expression-tree.js';
import { Source, type ParseError, type Parsed, type Position } from './source.js';
import * as t from './tokens.js';

/** Ends a parse for a reason that the grammar alone cannot see. */
export class Refusal extends Error {
  constructor(readonly error: ParseError) {
    super(error.message);
  }
}

function found(token: IToken): string {
  return token.tokenType === EOF ? 'nothing follows' : `found "${token.image}"`;
}

const MESSAGES: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, actual }) => `expected ${tokenLabel(expected)}, but ${found(actual)}`,
  buildNoViableAltMessage: ({ customUserDescription = 'a value', actual }) =>
    `expected ${customUserDescription}, but ${found(actual[0])}`,
  buildEarlyExitMessage: ({ actual }) => `expected a list, but ${found(actual[0])}`,
  buildNotAllInputParsedMessage: ({ firstRedundant: { tokenType, image } }) =>
    tokenType === t.Close ? 'this ")" closes nothing' : `unexpected "${image}"; is an operator missing before it?`,
};

/** The rules for expressions, from the loosest operator to the tightest. A subclass finishes the grammar. */
export abstract class ExpressionRules extends EmbeddedActionsParser {
  private source = Source.verbatim([]);
  private depth = 0;
  private maxDepth = 0;

  /** Validating a grammar is slow, so only the tests ask for it. */
  protected constructor(tokens: readonly TokenType[], validate: boolean) {
    super([...t.CATEGORIES, ...tokens], {
      lookaheadStrategy: new FirstTokenLookahead(),
      skipValidations: !validate,
      errorMessageProvider: MESSAGES,
    });
  }

  protected readonly expression = this.RULE('expression', (): Expression =>
    this.chain(t.Equivalence, this.disjunction),
  );
  private readonly disjunction = this.RULE('disjunction', (): Expression => this.chain(t.Or, this.conjunction));
  private readonly conjunction = this.RULE('conjunction', (): Expression => this.chain(t.And, this.negation));

  private readonly negation = this.RULE('negation', (): Expression => {
    return this.OR([
      {
        ALT: (): Expression => {
          const at = this.at(this.CONSUME(t.Not));
          return { kind: 'unary', operator: 'not', operand: this.nested(this.negation), ...at };
        },
      },
      { ALT: () => this.SUBRULE(this.comparison) },
    ]);
  });

  /** `A < B < C` parses, so that the type checker can say what is wrong with it. */
  private readonly comparison = this.RULE('comparison', (): Expression => this.chain(t.Comparison, this.sum));
  private readonly sum = this.RULE('sum', (): Expression => this.chain(t.Sign, this.product));
  private readonly product = this.RULE('product', (): Expression => this.chain(t.Multiplication, this.signed));

  /** A sign may follow another operator, as gfortran allows: `A ** -B * C` is `(A ** (-B)) * C`. */
  private readonly signed = this.RULE('signed', (): Expression => {
    return this.OR([
      {
        ALT: (): Expression => {
          const sign = this.CONSUME(t.Sign);
          const operator = sign.tokenType === t.Minus ? '-' : '+';
          return { kind: 'unary', operator, operand: this.nested(this.signed), ...this.at(sign) };
        },
      },
      { ALT: () => this.SUBRULE(this.power) },
    ]);
  });

  private readonly power = this.RULE('power', (): Expression => {
    const base = this.SUBRULE(this.primary);
    return this.OPTION(() => this.binary(base, this.CONSUME(t.Power), this.nested(this.signed))) ?? base;
  });

  private readonly primary = this.RULE('primary', (): Expression => {
    return this.OR<Expression>([
      { ALT: () => this.SUBRULE(this.reference) },
      { ALT: () => this.SUBRULE(this.literal) },
      {
        ALT: () => {
          const hole = this.CONSUME(t.Hole);
          return { kind: 'placeholder', index: Number(hole.image.slice(2, -1)), ...this.at(hole) };
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.Open);
          const inner = this.nested(this.expression);
          this.CONSUME(t.Close);
          return { ...inner, parenthesised: true };
        },
      },
    ]);
  });

  protected readonly literal = this.RULE('literal', (): Expression => {
    return this.OR<Expression>([
      { ALT: () => this.number(this.CONSUME(t.Numeral)) },
      {
        ALT: () => {
          const token = this.CONSUME(t.Logical);
          return { kind: 'logical', value: token.tokenType === t.True, ...this.at(token) };
        },
      },
    ]);
  });

  protected readonly reference = this.RULE('reference', (): Name | CallExpression => {
    const name = this.name(this.CONSUME(t.Identifier));
    const call = this.OPTION((): CallExpression => {
      const args: Expression[] = [];
      this.CONSUME(t.Open);
      this.MANY_SEP({ SEP: t.Comma, DEF: () => args.push(this.nested(this.expression)) });
      this.CONSUME(t.Close);
      return { ...name, kind: 'call', args };
    });
    return call ?? name;
  });

  /** Lexes `source` and applies `rule` to all of it. */
  protected run<T>(rule: () => T, lexer: Lexer, source: Source, nesting: number, mode?: string): Parsed<T> {
    const failure = (code: ParseError['code'], message: string, offset: number): Parsed<T> => ({
      error: { code, message, ...source.positionAt(offset) },
    });
    const { tokens, errors } = lexer.tokenize(source.text, mode);
    if (errors.length) {
      const { offset } = errors[0];
      return failure('syntax', `unexpected character ${JSON.stringify(source.text[offset])}`, offset);
    }
    this.input = tokens;
    this.source = source;
    this.depth = 0;
    this.maxDepth = nesting;
    try {
      const value = rule.call(this);
      const [error] = this.errors;
      return error ? failure('syntax', error.message, error.token.startOffset) : { value };
    } catch (error) {
      if (error instanceof Refusal) return { error: error.error };
      // The limit can be raised past what the call stack holds.
      if (error instanceof RangeError) return failure('nesting', 'the expression is nested too deeply to read', 0);
      throw error;
    }
  }

  protected at(token: IToken): Position {
    return this.source.positionAt(token.startOffset);
  }

  protected name(token: IToken): Name {
    return { kind: 'name', name: token.image, ...this.at(token) };
  }

  protected number(token: IToken): NumberLiteral {
    const text = token.image.replace(/[ED]/i, 'e');
    return { kind: 'number', text, integer: !/[.e]/.test(text), ...this.at(token) };
  }

  /** Applies a rule that may lead back to the current one. */
  protected nested<T>(rule: ParserMethod<[], T>): T {
    this.ACTION(() => {
      if (++this.depth <= this.maxDepth) return;
      const message = `the expression is nested more than ${this.maxDepth} deep`;
      throw new Refusal({ code: 'nesting', message, ...this.at(this.LA(0)) });
    });
    const result = this.SUBRULE9(rule);
    this.ACTION(() => this.depth--);
    return result;
  }

  /** operand (operator operand)*, grouped from the left. */
  private chain(operator: TokenType, operand: ParserMethod<[], Expression>): Expression {
    let result = this.SUBRULE(operand);
    this.MANY(() => {
      result = this.binary(result, this.CONSUME(operator), this.SUBRULE2(operand));
    });
    return result;
  }

  private binary(left: Expression, token: IToken, right: Expression): Expression {
    const operator = t.BINARY_OPERATORS.get(token.tokenType) as BinaryOperator;
    return { kind: 'binary', operator, left, right, ...this.at(token) };
  }
}
