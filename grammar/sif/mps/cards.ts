import { COLUMNS, isNumberField, makeCard } from '../fields.js';
import { codeOf, cut } from '../fixed-format.js';
import { readNumber } from '../numbers.js';
import { formsFrom, type FieldNumber, type Form } from '../shapes.js';
import type { Card, Field, Reporter } from '../tree.js';
import { place, wordsOf } from '../words.js';

/** The fields that one kind of MPS card may have. */
export interface Layout {
  readonly hasCode: boolean;
  readonly forms: readonly Form[];
  /** The same in words, for a message. */
  readonly contents: string;
}

function layout(hasCode: boolean, forms: string, contents: string): Layout {
  return { hasCode, forms: formsFrom(forms), contents };
}

export const LAYOUTS = {
  row: layout(true, '2', 'a code and a name'),
  column: layout(false, '234 23456 2', 'a column, then one or two rows, each with a number'),
  rowValues: layout(false, '234 23456 34 3456', "a set's name, then one or two rows, each with a number"),
  bound: layout(true, '234 34', "a code, a set's name, a column and a number"),
  bareBound: layout(true, '23 3 234 34', "a code, a set's name and a column"),
  quadratic: layout(false, '234 23456', 'two columns and a number'),
} as const;

const FIELDS: readonly FieldNumber[] = [2, 3, 4, 5, 6];
/** Nothing lies between the fields. Columns 73 to 80 may hold a card's sequence number. */
const KEEPS_TO_COLUMNS = /^ .. .{32} {3}.{22} {11}/;
const SPLIT_NUMBER = /[\d.] +[-+\d.]/;

/**
 * Reads a card of a fixed-format or free-format file. Neither format announces itself, a name may hold blanks in the
 * first, and in both a $ or * may start a name or a comment. So the reading whose names are declared is the one chosen.
 */
export function readCard(
  line: Field,
  layout: Layout,
  namesAreDeclared: (card: Card) => boolean,
  report: Reporter,
): Card | undefined {
  const words = wordsOf(line.text, line.line);
  const code = layout.hasCode ? (words.shift()?.text.toUpperCase() ?? '') : '';
  let first: Card | undefined;
  for (const fields of readings(line, words, code, layout)) {
    const card = makeCard(line.line, line.text.search(/\S/) + 1, code, fields);
    if (namesAreDeclared(card)) return card;
    first ??= card;
  }
  if (!first) explain(line, words, layout, report);
  return first;
}

function* readings(line: Field, words: readonly Field[], code: string, { forms }: Layout): Generator<Field[]> {
  for (const form of forms) {
    const fields = place(words, form, line.text);
    if (fields) yield fields;
  }
  for (const form of forms.toSorted((a, b) => b.length - a.length)) {
    const fields = startsComment(words[form.length]) && place(words.slice(0, form.length), form, line.text);
    if (fields) yield fields;
  }
  const fields = codeOf(line.text) === code && byColumns(line);
  if (!fields) return;
  const present = FIELDS.filter((field) => fields[field]).join();
  // Several words in field 2 of a card without a code are a faulty free-format card, and not one name.
  if (forms.some((form) => form.join() === present) && (code || present !== '2')) yield fields;
}

function startsComment(word: Field | undefined): boolean {
  return word !== undefined && /^[$*]/.test(word.text);
}

function byColumns({ text, line }: Field): Field[] | undefined {
  const content = text.replace(/(?<=^.{39})\$.*/, '');
  if (content.includes('\t') || !KEEPS_TO_COLUMNS.test(content.padEnd(72))) return undefined;
  const fields: Field[] = [];
  for (const number of FIELDS) {
    const field = cut(content, line, ...COLUMNS[number]);
    if (!field) continue;
    if (isNumberField(number) && (Number.isNaN(readNumber(field.text)) || SPLIT_NUMBER.test(field.text)))
      return undefined;
    fields[number] = field;
  }
  return fields;
}

function explain(line: Field, words: readonly Field[], { forms, contents }: Layout, report: Reporter): void {
  const form = forms.find(({ length }) => length === words.length);
  const word = form && words.find(({ text }, k) => isNumberField(form[k]) && Number.isNaN(readNumber(text)));
  if (!word) return report.error('syntax', `this card should have ${contents}`, words[0] ?? line);
  const cause = /\d,\d/.test(word.text)
    ? 'MPS takes a decimal point, not a decimal comma'
    : `the card takes ${contents}`;
  report.error('bad-number', `"${word.text}" is not a number: ${cause}`, word);
}
