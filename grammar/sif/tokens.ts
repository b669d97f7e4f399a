import { Lexer, createToken, type IMultiModeLexerDefinition, type ITokenConfig, type TokenType } from 'chevrotain';
import { SECTION_KEYWORDS } from './shapes.js';

/**
 * A token is a whole card, since what its columns mean depends on its code and section.
 * The lexer has a mode for each part of a file and each way of laying out that part's cards.
 */
export type Mode = 'data' | 'freeData' | 'between' | 'functions' | 'freeFunctions';

const REST_OF_LINE = '[^\\n]*';
/** In free format a semicolon ends a card, unless a $ has begun a comment. */
const REST_OF_CARD = '[^;$\\n]*(?:\\$[^\\n]*)?';

function category(name: string): TokenType {
  return createToken({ name, pattern: Lexer.NA });
}

function token(name: string, pattern: string, config: Partial<ITokenConfig> = {}): TokenType {
  return createToken({ name, pattern: new RegExp(pattern, 'i'), line_breaks: false, ...config });
}

function keywords(words: readonly string[]): string {
  return `(?:${words.join('|').replaceAll(' ', '[ \\t]+')})(?![^ \\t\\n;$])`;
}

function indicator(name: string, words: readonly string[], config: Partial<ITokenConfig> = {}): TokenType {
  return token(name, keywords(words) + REST_OF_CARD, config);
}

export const Do = category('Do');
export const Od = category('Od');
export const Nd = category('Nd');
export const DataCard = category('DataCard');
/** The layout of a card that is not in fixed format. */
export const InFreeFormat = category('InFreeFormat');

export const Name = token('Name', keywords(['NAME']) + REST_OF_CARD);
export const Section = indicator('Section', Object.keys(SECTION_KEYWORDS));
export const Sense = token('Sense', `OBJSENSE\\s+(?:MAX|MIN)${REST_OF_LINE}`, { line_breaks: true });
export const Part = token('Part', keywords(['ELEMENTS', 'GROUPS']) + REST_OF_LINE, { push_mode: 'functions' });
export const PartSection = indicator('PartSection', ['TEMPORARIES', 'GLOBALS', 'INDIVIDUALS']);
export const Endata = token('Endata', `ENDATA\\b${REST_OF_LINE}`, { push_mode: 'between' });
export const UnknownIndicator = token('UnknownIndicator', `[^\\n]+`);
export const FortranLine = token('FortranLine', '[^\\n]+');

const skipped = { group: Lexer.SKIPPED };
const LineEnd = token('LineEnd', '[ \\t]*\\n', { ...skipped, line_breaks: true });
const Separator = token('Separator', '[; \\t]+', skipped);
const Comment = token('Comment', `\\*${REST_OF_LINE}`, { group: 'comments' });
const FreeComment = token('FreeComment', `\\$${REST_OF_LINE}`, { group: 'comments' });
const ForeignComment = token('ForeignComment', `[%#!;$]${REST_OF_LINE}`, { group: 'foreignComments' });

const FixedCard = token('FixedCard', `[ \\t]${REST_OF_LINE}`, { categories: DataCard });
const FreeCard = token('FreeCard', `[^;$\\n]${REST_OF_CARD}`, { categories: [DataCard, InFreeFormat] });

const LOOP_CARDS = [Do, Od, Nd];
const FIXED_LOOP_CARDS = LOOP_CARDS.map((kind) =>
  token(`Fixed${kind.name}`, `[ \\t]${kind.name}\\b${REST_OF_LINE}`, { categories: kind }),
);
const FREE_LOOP_CARDS = LOOP_CARDS.map((kind) =>
  token(`Free${kind.name}`, `${kind.name}(?![a-z0-9])${REST_OF_CARD}`, { categories: [kind, InFreeFormat] }),
);

function formatCards(fixed: Mode, free: Mode): TokenType[] {
  return [
    indicator(`To_${fixed}`, ['FIXED FORMAT'], { ...skipped, push_mode: fixed }),
    indicator(`To_${free}`, ['FREE FORMAT'], { ...skipped, push_mode: free }),
  ];
}

const DATA_INDICATORS = [Name, Section, Sense, Endata, ...formatCards('data', 'freeData')];
const PART_INDICATORS = [PartSection, Endata, ...formatCards('functions', 'freeFunctions')];
const FIXED_BLANKS = [LineEnd, Comment, ForeignComment];
const FREE_BLANKS = [LineEnd, Separator, Comment, FreeComment];

/** Every mode has a token for any text, so the lexer cannot fail. */
export const MODES: IMultiModeLexerDefinition['modes'] & Record<Mode, TokenType[]> = {
  data: [...FIXED_BLANKS, ...FIXED_LOOP_CARDS, FixedCard, ...DATA_INDICATORS, UnknownIndicator],
  freeData: [...FREE_BLANKS, ...FREE_LOOP_CARDS, ...DATA_INDICATORS, FreeCard],
  between: [LineEnd, Comment, Part, FortranLine],
  functions: [...FIXED_BLANKS, FixedCard, ...PART_INDICATORS, UnknownIndicator],
  freeFunctions: [...FREE_BLANKS, ...PART_INDICATORS, FreeCard],
};

export const TOKENS = [...new Set([...LOOP_CARDS, DataCard, InFreeFormat, ...Object.values(MODES).flat()])];
