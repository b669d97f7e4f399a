import { Lexer } from 'chevrotain';
import { ExpressionRules } from './expression-rules.js';
import type { Expression } from './expression-tree.js';
import { Source, type Fragment, type Parsed } from './source.js';
import { FORTRAN_TOKENS, TEMPLATE_TOKENS } from './tokens.js';

/**
 * In 'fortran', blanks mean nothing and names come out in upper case.
 * In 'template', blanks separate tokens, names keep their case, and `^ != && || !` and `${0}` are added.
 */
export type Dialect = 'fortran' | 'template';

export interface ExpressionOptions {
  readonly dialect?: Dialect;
  /** How deep parentheses, calls, signs and powers may nest. */
  readonly nesting?: number;
}

const DEFAULT_NESTING = 100;

/** @internal Its declaration would need Chevrotain, which users do not install. */
export class ExpressionParser extends ExpressionRules {
  private readonly lexers: Partial<Record<Dialect, Lexer>> = {};

  constructor(private readonly validate = false) {
    super(TEMPLATE_TOKENS, validate);
    this.performSelfAnalysis();
  }

  parse(fragments: readonly Fragment[], dialect: Dialect, nesting: number): Parsed<Expression> {
    const isFortran = dialect === 'fortran';
    const lexer = (this.lexers[dialect] ??= new Lexer([...(isFortran ? FORTRAN_TOKENS : TEMPLATE_TOKENS)], {
      positionTracking: 'onlyOffset',
      recoveryEnabled: false,
      // Safe mode leaves out an analysis of the patterns that costs more at start-up than it saves.
      safeMode: true,
      skipValidations: !this.validate,
    }));
    const source = isFortran ? Source.squeezed(fragments) : Source.verbatim(fragments);
    return this.run(this.expression, lexer, source, nesting);
  }
}

/** Built on first use. No parse depends on an earlier one. */
let parser: ExpressionParser | undefined;

export function parseExpression(
  source: string | readonly Fragment[],
  { dialect = 'fortran', nesting = DEFAULT_NESTING }: ExpressionOptions = {},
): Parsed<Expression> {
  const fragments = typeof source === 'string' ? [{ text: source, line: 1, column: 1 }] : source;
  parser ??= new ExpressionParser();
  return parser.parse(fragments, dialect, nesting);
}
