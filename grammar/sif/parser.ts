import { EOF, EmbeddedActionsParser, tokenMatcher, type IToken } from 'chevrotain';
import { FirstTokenLookahead } from '../lookahead.js';
import { positionOf, type CardReader } from './card-reader.js';
import { PART_SECTIONS, SECTION_KEYWORDS, type PartSectionName } from './shapes.js';
import * as t from './tokens.js';
import type { Card, DataSection, DataSectionName, Field, FunctionPart, Position, SifFile, Statement } from './tree.js';

type Structure = Omit<SifFile, 'comments' | 'isComplete'>;

/** Declarations that some files repeat at the head of a function part, where they mean nothing. */
const REPEATED_DECLARATION = /^\s*(?:EV|IV|EP|GV|GP)\s/i;

/**
 *     file      = Name? body (Sense | section | unknown)* Endata (part | FortranLine)*
 *     section   = Section body
 *     body      = (DataCard | loop)*
 *     loop      = Do body (Od | Nd)            one Nd closes every open loop
 *     part      = Part (PartSection DataCard* | unknown)* Endata
 *
 * The rules also take what breaks this grammar, and report it, so that one run finds several errors.
 */
export class SifParser extends EmbeddedActionsParser {
  private reader!: CardReader;

  constructor(validate = false) {
    super(t.TOKENS, { lookaheadStrategy: new FirstTokenLookahead(), skipValidations: !validate });
    this.performSelfAnalysis();
  }

  parse(tokens: IToken[], reader: CardReader): Structure {
    this.reader = reader;
    this.input = tokens;
    try {
      return this.file();
    } finally {
      this.input = [];
    }
  }

  private readonly file = this.RULE('file', (): Structure => {
    const head = this.OPTION(() => this.CONSUME(t.Name));
    const body = this.SUBRULE(this.body, { ARGS: ['NAME'] });
    const sections: DataSection[] = [{ name: 'NAME', keyword: 'NAME', argument: '', body, line: 1, column: 1 }];
    let maximize = false;
    this.MANY(() =>
      this.OR([
        { ALT: () => sections.push(this.SUBRULE(this.section)) },
        { ALT: () => (maximize = this.SUBRULE(this.sense)) },
        { ALT: () => this.SUBRULE(this.unknownSection, { ARGS: [Object.keys(SECTION_KEYWORDS)] }) },
      ]),
    );
    this.SUBRULE(this.end, { ARGS: ['data'] });

    const parts: { elements?: FunctionPart; groups?: FunctionPart } = {};
    const fortran: Field[] = [];
    this.MANY2(() =>
      this.OR2([
        { ALT: () => this.SUBRULE(this.part, { ARGS: [parts] }) },
        { ALT: () => fortran.push(wholeLine(this.CONSUME(t.FortranLine))) },
      ]),
    );
    return this.ACTION(() => ({ name: head && problemName(wholeLine(head)), sections, maximize, ...parts, fortran }));
  });

  private readonly sense = this.RULE('sense', (): boolean => {
    const token = this.CONSUME(t.Sense);
    this.SUBRULE(this.lostCards);
    return /^OBJSENSE\s+MAX/i.test(token.image);
  });

  private readonly section = this.RULE('section', (): DataSection => {
    const token = this.CONSUME(t.Section);
    const { keyword, argument } = splitIndicator(token);
    const name = SECTION_KEYWORDS[keyword];
    return { name, keyword, argument, body: this.SUBRULE(this.body, { ARGS: [name] }), ...positionOf(token) };
  });

  private readonly body = this.RULE('body', (section: DataSectionName): Statement[] => {
    const statements: Statement[] = [];
    const alternatives = [
      { ALT: () => this.keep(this.CONSUME(t.DataCard), section, statements) },
      { ALT: () => this.SUBRULE(this.loop, { ARGS: [section, statements, true] }) },
      { ALT: () => this.reportStrayEnd(this.CONSUME(t.Od)) },
      { ALT: () => this.warnOfStrayNd(this.CONSUME(t.Nd)) },
    ];
    this.MANY(() => this.OR(alternatives));
    return statements;
  });

  private readonly loop = this.RULE('loop', (section: DataSectionName, into: Statement[], isOutermost: boolean) => {
    const token = this.CONSUME(t.Do);
    const head = this.ACTION(() => this.reader.read(token, section));
    const body: Statement[] = [];
    this.MANY(() =>
      this.OR([
        { ALT: () => this.keep(this.CONSUME(t.DataCard), section, body) },
        { ALT: () => this.SUBRULE(this.loop, { ARGS: [section, body, false] }) },
      ]),
    );
    const closer = this.ACTION(() => this.LA(1));
    this.OPTION(() => this.CONSUME(t.Od));
    this.OPTION2({ GATE: () => isOutermost && tokenMatcher(closer, t.Nd), DEF: () => this.CONSUME(t.Nd) });
    this.ACTION(() => {
      if (head) into.push({ kind: 'loop', head, body, ...positionOf(token) });
      if (tokenMatcher(closer, t.Od) || tokenMatcher(closer, t.Nd) || tokenMatcher(closer, EOF)) return;
      const message = 'no OD or ND card closes this loop in its section';
      this.reader.report.error('unbalanced-loop', message, codePosition(token));
    });
  });

  private readonly part = this.RULE('part', (parts: { elements?: FunctionPart; groups?: FunctionPart }): void => {
    const token = this.CONSUME(t.Part);
    const cards: Record<PartSectionName, Card[]> = { TEMPORARIES: [], GLOBALS: [], INDIVIDUALS: [] };
    this.MANY(() => this.reportEarlyCard(this.CONSUME(t.DataCard)));
    this.MANY2(() =>
      this.OR([
        { ALT: () => this.SUBRULE(this.partSection, { ARGS: [cards] }) },
        { ALT: () => this.SUBRULE(this.unknownSection, { ARGS: [PART_SECTIONS] }) },
      ]),
    );
    const kind = /^E/i.test(token.image) ? 'elements' : 'groups';
    this.SUBRULE(this.end, { ARGS: [kind.toUpperCase()] });
    this.ACTION(() => {
      const at = positionOf(token);
      if (parts[kind]) this.reader.lose('duplicate-name', `the file has a second ${kind.toUpperCase()} part`, at);
      parts[kind] ??= { temporaries: cards.TEMPORARIES, globals: cards.GLOBALS, individuals: cards.INDIVIDUALS, ...at };
    });
  });

  private readonly partSection = this.RULE('partSection', (cards: Record<PartSectionName, Card[]>): void => {
    const token = this.CONSUME(t.PartSection);
    const name = splitIndicator(token).keyword as PartSectionName;
    this.MANY(() => {
      const card = this.CONSUME(t.DataCard);
      this.ACTION(() => this.keep(card, name, cards[name]));
    });
  });

  private readonly unknownSection = this.RULE('unknownSection', (known: readonly string[]): void => {
    const token = this.OR([{ ALT: () => this.CONSUME(t.UnknownIndicator) }, { ALT: () => this.CONSUME(t.Name) }]);
    this.ACTION(() => {
      const name = token.image.slice(0, 14).trim().toUpperCase();
      const message = `${name} is not a section here; only a section's name or a * may start in column 1`;
      this.reader.lose('unknown-section', message, positionOf(token), { name, known: [...known, 'ENDATA'] });
    });
    this.MANY(() => this.SUBRULE(this.anyCard));
  });

  private readonly lostCards = this.RULE('lostCards', (): void => {
    this.MANY(() => {
      const token = this.SUBRULE(this.anyCard);
      this.ACTION(() => this.reader.lose('syntax', 'this card is in no section', positionOf(token)));
    });
  });

  private readonly anyCard = this.RULE('anyCard', (): IToken =>
    this.OR([
      { ALT: () => this.CONSUME(t.DataCard) },
      { ALT: () => this.CONSUME(t.Do) },
      { ALT: () => this.CONSUME(t.Od) },
      { ALT: () => this.CONSUME(t.Nd) },
    ]),
  );

  private readonly end = this.RULE('end', (part: string): void => {
    const endata = this.OPTION(() => this.CONSUME(t.Endata));
    this.ACTION(() => {
      if (endata) return;
      const message = `the file ends here, before the ENDATA of its ${part} part; is it truncated?`;
      this.reader.lose('truncated', message, positionOf(this.LA(0)));
    });
  });

  private keep(token: IToken, section: DataSectionName | PartSectionName, into: Statement[]): void {
    if (this.RECORDING_PHASE) return;
    const card = this.reader.read(token, section);
    if (card) into.push(card);
  }

  private reportStrayEnd(token: IToken): void {
    if (this.RECORDING_PHASE) return;
    this.reader.report.error('unbalanced-loop', 'no loop is open here', codePosition(token));
  }

  private warnOfStrayNd(token: IToken): void {
    if (this.RECORDING_PHASE) return;
    const message = 'no loop is open here, so this card is ignored; the Fortran decoder may repeat an earlier card';
    this.reader.report.warn('unbalanced-loop', message, codePosition(token));
  }

  private reportEarlyCard(token: IToken): void {
    if (this.RECORDING_PHASE || REPEATED_DECLARATION.test(token.image)) return;
    this.reader.lose('syntax', `this card needs one of ${PART_SECTIONS.join(', ')} before it`, positionOf(token));
  }
}

function codePosition(token: IToken): Position {
  const { line, column } = positionOf(token);
  return { line, column: column + token.image.search(/\S/) };
}

function wholeLine(token: IToken): Field {
  return { text: token.image, ...positionOf(token) };
}

function splitIndicator({ image }: IToken): { keyword: string; argument: string } {
  const words = image.replace(/\$.*/, '').trim().split(/\s+/);
  const length = /^(?:START|ELEMENT|GROUP|OBJECT)$/i.test(words[0]) ? 2 : 1;
  return { keyword: words.slice(0, length).join(' ').toUpperCase(), argument: words.slice(length).join(' ') };
}

/** MPS files often follow the name with a remark. */
export function problemName({ text, line, column }: Field): Field | undefined {
  const found = /(?<=^NAME\s+)[^\s$]+(?: [^\s$(]+)*/i.exec(text);
  return found ? { text: found[0], line, column: column + found.index } : undefined;
}
