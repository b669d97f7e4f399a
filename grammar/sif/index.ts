import { Lexer, tokenMatcher, type IToken } from 'chevrotain';
import { CardReader, positionOf } from './card-reader.js';
import { SifParser } from './parser.js';
import { SECTION_KEYWORDS, isPartSection } from './shapes.js';
import { Do, MODES, Name, Nd, Od, Section, Sense } from './tokens.js';
import type { Field, Reporter, SifFile } from './tree.js';

export { withFieldsRead } from './fields.js';
export { readNumber } from './numbers.js';

export const FOREIGN_COMMENT = 'this line is taken for a comment, which should start with *';

/** Far above the 160 that SIF allows, and low enough that no pattern can take long over a card. */
export const LONGEST_CARD = 2000;

/** What the call stack can take, whatever limit is asked for. */
const DEEPEST_NEST = 500;

export interface ParseOptions {
  /** How deep loops may nest. */
  readonly nesting: number;
}

export function createLexer(validate = false): Lexer {
  // Safe mode leaves out an analysis of the patterns that costs more at start-up than it saves on a large file.
  const config = { positionTracking: 'onlyStart', safeMode: true, skipValidations: !validate } as const;
  return new Lexer({ modes: MODES, defaultMode: 'data' }, config);
}

/** Built on first use. No parse depends on an earlier one. */
let lexer: Lexer | undefined;
let parser: SifParser | undefined;

/** Parses text whose lines all end in \n. Returns nothing, after an error, if there is no tree to be had. */
export function parseCards(text: string, report: Reporter, { nesting }: ParseOptions): SifFile | undefined {
  lexer ??= createLexer();
  const { tokens, groups } = lexer.tokenize(text);
  if (
    !startsLikeSif(tokens, report) ||
    !cardsAreShort(tokens, report) ||
    !nestsWithin(Math.min(nesting, DEEPEST_NEST), tokens, report)
  )
    return undefined;
  for (const token of groups.foreignComments) report.warn('foreign-comment', FOREIGN_COMMENT, positionOf(token));
  const reader = new CardReader(report);
  const structure = (parser ??= new SifParser()).parse(tokens, reader);
  const late = structure.fortran.find(isSectionCard);
  if (late) reader.lose('syntax', 'this section comes after an ENDATA, and is in no part of the file', late);
  const comments = groups.comments.map((token) => ({
    text: token.image.slice(0, LONGEST_CARD).trimEnd(),
    ...positionOf(token),
  }));
  return { ...structure, comments, isComplete: reader.isComplete };
}

/** A line such as "Constants" may be a Fortran comment. */
function isSectionCard({ text }: Field): boolean {
  const keyword = /^c/i.test(text) ? text.trimEnd() : text.trimEnd().toUpperCase();
  return Object.hasOwn(SECTION_KEYWORDS, keyword) || isPartSection(keyword);
}

function startsLikeSif([first]: readonly IToken[], report: Reporter): boolean {
  if (!first) report.error('not-sif', 'this is not a SIF file: it has no cards', { line: 1, column: 1 });
  else if ([Name, Section, Sense].includes(first.tokenType)) return true;
  else report.error('not-sif', 'this is not a SIF file, which would start with a NAME card', positionOf(first));
  return false;
}

function cardsAreShort(tokens: readonly IToken[], report: Reporter): boolean {
  const long = tokens.find(({ image }) => image.length > LONGEST_CARD && image.trimEnd().length > LONGEST_CARD);
  if (long) report.error('syntax', `this card has more than ${LONGEST_CARD} characters`, positionOf(long));
  return !long;
}

/** Checked before parsing, since the parser recurses. */
function nestsWithin(limit: number, tokens: readonly IToken[], report: Reporter): boolean {
  let depth = 0;
  for (const token of tokens) {
    if (tokenMatcher(token, Nd) || token.tokenType === Section) depth = 0;
    else if (tokenMatcher(token, Od)) depth = Math.max(0, depth - 1);
    else if (tokenMatcher(token, Do) && ++depth > limit) {
      report.error('limit', `loops nest more than ${limit} deep`, positionOf(token));
      return false;
    }
  }
  return true;
}
