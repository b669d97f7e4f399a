import { parseExpression, type Expression } from '../../../grammar/fortran/index.js';
import type { Card, Field, Reporter } from '../../../grammar/sif/tree.js';
import { Mistake, valueOf } from '../../fortran/mistake.js';
import { fortranName } from '../../fortran/names.js';

/** A card of a function part, with the expression fields of its continuations. */
export interface Statement {
  readonly card: Card;
  readonly fragments: Field[];
}

export function joinContinuations(cards: readonly Card[], report: Reporter): Statement[] {
  const statements: Statement[] = [];
  for (const card of cards) {
    const fragments = card.field7 ? [card.field7] : [];
    const previous = statements.at(-1);
    if (!card.code.endsWith('+')) statements.push({ card, fragments });
    else if (previous && continues(card, previous.card)) previous.fragments.push(...fragments);
    else report.error('stray-continuation', `this ${card.code} card has no ${card.code[0]} card to continue`, card);
  }
  return statements;
}

/** The Fortran decoder lets A+, I+ and E+ continue any kind of assignment. */
function continues(continuation: Card, card: Card): boolean {
  const code = continuation.code[0];
  return code === card.code || (isAssignment(code) && isAssignment(card.code));
}

export function isAssignment(code: string): boolean {
  return code === 'A' || code === 'I' || code === 'E';
}

export function expressionOf({ card, fragments }: Statement, nesting: number): Expression {
  if (!fragments.length)
    throw new Mistake('missing-field', `this ${card.code} card has no expression in columns 25 to 65`, card);
  return valueOf(parseExpression(fragments, { nesting }));
}

export function textOf({ fragments }: Statement): string {
  return fragments.map((fragment) => fragment.text).join(' ');
}

export function required(card: Card, field: 2 | 3 | 5, what: string): Field {
  const value = card[`field${field}`];
  if (!value) throw new Mistake('missing-field', `this ${card.code} card needs ${what} in field ${field}`, card);
  return value;
}

/** The position of the name in `field` among `names`, which are a type's variables of some kind. */
export function indexIn(names: readonly string[], field: Field, what: string): number {
  const name = fortranName(field.text);
  const index = names.findIndex((known) => fortranName(known) === name);
  if (index >= 0) return index;
  throw new Mistake('undefined-name', `${field.text} is not ${what}`, field, { name: field.text, known: names });
}
