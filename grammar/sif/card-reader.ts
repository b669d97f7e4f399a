import { tokenMatcher, type IToken } from 'chevrotain';
import { FIELD_NUMBERS, fieldsOf, isBadNumber, type Fields } from './fields.js';
import { FixedCard, functionCard } from './fixed-format.js';
import { freeCard } from './free-format.js';
import { describeField, findMisfits } from './layout.js';
import { isPartSection, ownCodes, shapesIn, type SectionName, type Shape } from './shapes.js';
import { readingsWithTabs } from './tabs.js';
import { InFreeFormat } from './tokens.js';
import type { Card, Position, Reporter } from './tree.js';
import { markerCard, readingsByWords } from './words.js';

export function positionOf(token: IToken): Position {
  return { line: token.startLine ?? 1, column: token.startColumn ?? 1 };
}

/** A reserved word such as 'DEFAULT' that starts in field 2 and ends in field 3. */
const SLIPPED_KEYWORD = /^.{4,12} ('[A-Z-]{5,8}')(?<=^.{15,})/di;

/** Turns tokens into cards, whatever their layout, and checks each against the shape that its code calls for. */
export class CardReader {
  /** False once a card has been lost to an error. */
  isComplete = true;

  constructor(readonly report: Reporter) {}

  read(token: IToken, section: SectionName): Card | undefined {
    const at = positionOf(token);
    const text = token.image.trimEnd();
    if (tokenMatcher(token, InFreeFormat)) return this.readFree(text, at, section);
    const marker = section === 'VARIABLES' && text.includes("'") && markerCard(text, at.line);
    if (marker) return marker;
    if (text.includes('\t') && /^[^$]*\t/.test(text)) return this.readTabbed(text, at.line, section);
    return this.readSlipped(text, at.line, section) ?? this.readFixed(text, at.line, section);
  }

  /** Reports an error that costs the tree a card. */
  lose(...error: Parameters<Reporter['error']>): undefined {
    this.isComplete = false;
    this.report.error(...error);
    return undefined;
  }

  private readFixed(text: string, line: number, section: SectionName): Card | undefined {
    const fixed = new FixedCard(text, line);
    if (fixed.comment && fixed.text.trim() === '') return undefined;
    const shape = this.shapeOf(fixed, section);
    if (!shape) return undefined;
    const card = isPartSection(section) ? functionCard(fixed, shape) : fixed;
    const fields = fieldsOf(card);
    const misfits = findMisfits(fixed.text, line, fields, shape);
    for (const misfit of misfits) if (!misfit.isHarmless) this.report.warn(misfit.code, misfit.message, misfit);
    return this.checked(card, fields, shape, misfits);
  }

  /** The Fortran decoder rejects such a card, so there is no reading of its to keep to. */
  private readSlipped(text: string, line: number, section: SectionName): Card | undefined {
    const start = text.includes("'") ? SLIPPED_KEYWORD.exec(text)?.indices?.[1][0] : undefined;
    if (start === undefined) return undefined;
    const readings = readingsByWords(text, line, shapesIn(section), text.startsWith('   ') ? 'blank' : 'first-word');
    if (readings.length !== 1) return undefined;
    const message = `this word starts left of ${describeField(3)}; the card is read word by word`;
    this.report.warn('outside-field', message, { line, column: start + 1 });
    return readings[0];
  }

  private readFree(text: string, at: Position, section: SectionName): Card | undefined {
    const { card, excess } = freeCard(text, at, shapesIn(section));
    const shape = this.shapeOf(card, section);
    if (!shape) return undefined;
    if (excess) return this.lose('syntax', 'a card has at most six fields; is a ; missing?', excess);
    return this.checked(card, fieldsOf(card), shape);
  }

  private readTabbed(text: string, line: number, section: SectionName): Card | undefined {
    const readings = readingsWithTabs(text, line, section);
    if (readings.length === 1) return readings[0];
    const message = 'a tab leaves it unclear which fields this card fills; replace its tabs with blanks';
    return this.lose('tab', message, { line, column: text.indexOf('\t') + 1 });
  }

  /** An unknown code is an error, except in the two places where the Fortran decoder passes over the card. */
  private shapeOf(card: Card, section: SectionName): Shape | undefined {
    const shape = shapesIn(section).get(card.code);
    if (shape) return shape;
    if (section === 'NAME' && !/^[XZ]/.test(card.code)) {
      this.report.warn('ignored-text', 'this card sets no parameter and is in no section, so it is ignored', card);
      return undefined;
    }
    if (section === 'START POINT' && card.field3?.text === "'DEFAULT'" && !/^[XZ]/.test(card.code)) {
      this.report.warn('ignored-text', `${card.code} is not a code in START POINT, so this card is ignored`, card);
      return undefined;
    }
    const found = card.code ? `${card.code} is not a code` : 'a card needs a code';
    const place =
      section === 'NAME' ? 'before the first section' : `in ${section}, which takes ${ownCodes(section).join(', ')}`;
    return this.lose('unknown-code', `${found} ${place}`, card);
  }

  private checked(card: Card, fields: Fields, shape: Shape, misfits: readonly Position[] = []): Card | undefined {
    for (const number of FIELD_NUMBERS) {
      const field = fields[number];
      if (!field) continue;
      if (!shape.allowed.has(number) || (number >= 4 && !this.hasOwner(number, fields, shape))) {
        const column = field.column + field.text.search(/\S/);
        if (misfits.some((misfit) => misfit.column === column)) continue;
        const message = `this card makes no use of ${describeField(number)}, so "${field.text.trim()}" is ignored`;
        this.report.warn('ignored-text', message, { line: field.line, column });
      } else if (isBadNumber(field)) {
        this.report.error('bad-number', `"${field.text}" in ${describeField(number)} is not a number`, field);
      }
    }
    const missing = shape.required.find((number) => !fields[number]);
    return missing ? this.lose('missing-field', `this card needs a name in ${describeField(missing)}`, card) : card;
  }

  /** Fields 4 and 5 mean nothing without a name in field 3, if the card can have one; nor does 6 without 5. */
  private hasOwner(number: number, fields: Fields, shape: Shape): boolean {
    if (number === 7) return true;
    const owner = number === 6 ? 5 : 3;
    return !shape.allowed.has(owner) || fields[owner] !== undefined;
  }
}
