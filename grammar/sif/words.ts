import { isNumberField, makeCard } from './fields.js';
import { readNumber } from './numbers.js';
import type { Form, Shape } from './shapes.js';
import type { Card, Field } from './tree.js';

/** Whether a line's first word is its code. */
export type CodeRule = 'first-word' | 'blank' | 'either';

/** Every way in which the words of a line that has no columns fit the forms of a card. */
export function readingsByWords(
  image: string,
  line: number,
  shapes: ReadonlyMap<string, Shape>,
  rule: CodeRule,
): Card[] {
  const dollar = image.search(/(?<=\S[ \t]+)\$/);
  const text = dollar < 0 ? image : image.slice(0, dollar);
  const comment = dollar < 0 ? undefined : { text: image.slice(dollar).trimEnd(), line, column: dollar + 1 };
  const words = wordsOf(text, line);

  function readings(code: string, rest: readonly Field[]): Card[] {
    const forms = shapes.get(code)?.forms ?? [];
    return forms.flatMap((form) => {
      const fields = place(rest, form, text);
      return fields ? [makeCard(line, words[0].column, code, fields, comment)] : [];
    });
  }

  return [
    ...(rule === 'blank' ? [] : readings(words[0].text.toUpperCase(), words.slice(1))),
    ...(rule === 'first-word' ? [] : readings('', words)),
  ];
}

export function wordsOf(text: string, line: number): Field[] {
  return Array.from(text.matchAll(/[^ \t]+/g), (found) => ({ text: found[0], line, column: found.index + 1 }));
}

/** The words in the fields of a form, if they fit it. */
export function place(words: readonly Field[], form: Form, text: string): Field[] | undefined {
  const fits = form.includes(7) ? words.length >= form.length : words.length === form.length;
  if (!fits) return undefined;
  const fields: Field[] = [];
  for (const [k, field] of form.entries()) {
    const word = words[k];
    if (isNumberField(field) && Number.isNaN(readNumber(word.text))) return undefined;
    fields[field] = field === 7 ? { ...word, text: text.slice(word.column - 1).trimEnd() } : word;
  }
  return fields;
}

/** An MPS card that opens or closes a run of integer variables. Writers put its last word in any column. */
export function markerCard(text: string, line: number): Card | undefined {
  const found = /^[ \t]+(\S.*?)[ \t]*('MARKER')[ \t]+(\S+)[ \t]*$/di.exec(text);
  const starts = found?.indices;
  if (!starts) return undefined;
  const [field2, field3, field5] = [1, 2, 3].map((k) => ({ text: found[k], line, column: starts[k][0] + 1 }));
  return makeCard(line, 2, '', [undefined, undefined, field2, field3, undefined, field5]);
}
