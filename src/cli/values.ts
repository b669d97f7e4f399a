import { InvalidArgumentError } from 'commander';

/** Fortran writes D for E, and leaves the letter out before an exponent of three digits. */
const NUMERAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+)|(?<=\.\d+)([+-]\d{3}))?$/i;

/** A decimal number as JavaScript spells it, if the text is one. `Number` alone would read '' as 0. */
export function numeralOf(text: string): string | undefined {
  const [, mantissa, afterLetter, exponent = afterLetter] = NUMERAL.exec(text.replaceAll('−', '-')) ?? [];
  return exponent === undefined ? mantissa : `${mantissa}e${exponent}`;
}

export function parseNumber(text: string): number {
  const value = Number(numeralOf(text.trim()));
  if (!Number.isFinite(value)) throw new InvalidArgumentError(`'${text}' is not a finite number.`);
  return value;
}

/** 0, 1, 2, …, also written as 1e6. */
export function parseCount(text: string): number {
  const value = parseNumber(text);
  if (!Number.isInteger(value) || value < 0) throw new InvalidArgumentError('Expected a whole number, 0 or more.');
  return value;
}

/** For an option that may be repeated. */
export function collect<T>(parse: (text: string) => T): (text: string, earlier: T[] | undefined) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** NAME=VALUE, where NAME is one of `names`. */
export function parseAssignment<Name extends string>(text: string, names: readonly Name[]): [Name, string] {
  const equals = text.indexOf('=');
  const name = names.find((known) => known === text.slice(0, equals).trim());
  if (equals < 0 || !name) throw new InvalidArgumentError(`Expected NAME=VALUE, with NAME one of ${names.join(', ')}.`);
  return [name, text.slice(equals + 1).trim()];
}
