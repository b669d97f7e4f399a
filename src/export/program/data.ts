import { findRepeats } from '../repeats.js';
import { indented, type Language } from './language.js';
import { numberText } from '../notation/common.js';

/** A problem's data, as a tree that every language can write as one expression. */
export type Data =
  | string
  | { readonly kind: 'integer' | 'real'; readonly value: number }
  /** Indices count from 0 here, and from the language's base in the file. */
  | { readonly kind: 'numbers' | 'integers' | 'indices'; readonly values: ArrayLike<number> }
  | { readonly kind: 'function'; readonly name: string }
  /** A call to a function of the runtime. */
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Data[] }
  | { readonly kind: 'list'; readonly items: readonly Data[] }
  | { readonly kind: 'record'; readonly fields: Readonly<Record<string, Data>> };

export const integer = (value: number): Data => ({ kind: 'integer', value });
export const real = (value: number): Data => ({ kind: 'real', value });
export const numbers = (values: ArrayLike<number>): Data => ({ kind: 'numbers', values });
export const indices = (values: ArrayLike<number>): Data => ({ kind: 'indices', values });
export const integers = (values: ArrayLike<number>): Data => ({ kind: 'integers', values });
export const flag = (isSet: unknown): Data => integer(isSet ? 1 : 0);
export const reference = (name: string): Data => ({ kind: 'function', name });
export const list = (items: readonly Data[]): Data => ({ kind: 'list', items });
export const record = (fields: Readonly<Record<string, Data>>): Data => ({ kind: 'record', fields });

export function matrix(
  { rows, cols, values }: Readonly<Record<'rows' | 'cols' | 'values', ArrayLike<number>>>,
  height: number,
  width: number,
): Data {
  const args = [indices(rows), indices(cols), numbers(values), integer(height), integer(width)];
  return { kind: 'call', name: 'matrix', args };
}

/** Each name as a pattern around its last number, so that X1 to X5000 take a few bytes. */
export function names(all: readonly string[]): Data {
  const [prefixes, suffixes]: string[][] = [[], []];
  const known = new Map<string, number>();
  const patterns = new Int32Array(all.length);
  const counters = new Int32Array(all.length);
  all.forEach((name, k) => {
    const [, prefix = name, counter = -1, suffix = ''] = /^(.*?)(0|[1-9]\d{0,8})(\D*)$/s.exec(name) ?? [];
    const key = `${prefix.length} ${prefix}${suffix}`;
    if (!known.has(key)) {
      known.set(key, prefixes.length);
      prefixes.push(prefix);
      suffixes.push(suffix);
    }
    patterns[k] = known.get(key) as number;
    counters[k] = Number(counter);
  });
  const args: Data[] = [list(prefixes), list(suffixes), indices(patterns), integers(counters)];
  return { kind: 'call', name: 'names', args };
}

const LINE_LENGTH = 100;

export function printData(data: Data, language: Language): string {
  const syntax = language.data;
  const print = (item: Data): string => printData(item, language);

  function enclose([open, close]: readonly [string, string], lines: readonly string[]): string {
    const flat = lines.join(', ');
    if (flat.length <= LINE_LENGTH && !flat.includes('\n')) return open + flat + close;
    const lineBreak = `${syntax.continuation}\n`;
    return open + lineBreak + indented(lines.join(`,${lineBreak}`)) + lineBreak + close;
  }

  function packed(reader: string, values: ArrayLike<number>): string {
    const lines = fill(pack(values), ' ');
    return `${reader}(${lines.length > 1 ? syntax.longString(lines) : syntax.string(lines[0] ?? '')})`;
  }

  if (typeof data === 'string') return syntax.string(data);
  switch (data.kind) {
    case 'integer':
      return String(data.value);
    case 'real':
      return syntax.number(data.value);
    case 'numbers':
      return packed('numbers', data.values);
    case 'integers':
      return packed('integers', steps(data.values, 0));
    case 'indices':
      return packed('integers', steps(data.values, language.base));
    case 'function':
      return syntax.reference(data.name);
    case 'call':
      return enclose([`${data.name}(`, ')'], data.args.map(print));
    case 'list':
      return enclose(syntax.list, fill(data.items.map(print), ', '));
    case 'record': {
      const fields = Object.entries(data.fields).map(([key, value]) => syntax.field(key, print(value)));
      return enclose(syntax.record, fields);
    }
  }
}

/** Differences, which repeat wherever the values follow a pattern. Their running sum is `values` plus `shift`. */
function steps(values: ArrayLike<number>, shift: number): Float64Array {
  return Float64Array.from(values, (value, k) => (k ? value - values[k - 1] : value + shift));
}

/** The words of a list in which `3(0 1)` stands for `0 1 0 1 0 1`. */
function* pack(values: ArrayLike<number>): Generator<string> {
  const repeats = findRepeats(values.length, {
    maxPeriod: 32,
    minSaving: 12,
    continues: (k, _, period) => Object.is(values[k], values[k - period]),
  });
  let next = 0;
  for (const { start, period, times } of repeats) {
    while (next < start) yield numberText(values[next++]);
    for (let k = 0; k < period; k++) {
      yield (k === 0 ? `${times}(` : '') + numberText(values[start + k]) + (k === period - 1 ? ')' : '');
    }
    next += period * times;
  }
  while (next < values.length) yield numberText(values[next++]);
}

/** Puts as many words on each line as fit. */
function fill(words: Iterable<string>, separator: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.length - 1;
    const fits = last >= 0 && lines[last].length + separator.length + word.length <= LINE_LENGTH;
    if (fits) lines[last] += separator + word;
    else lines.push(word);
  }
  return lines;
}
