import type { Notation } from '../../graph/print.js';

/** All that differs between the programming languages, apart from their runtimes. */
export interface Language {
  readonly title: string;
  readonly extension: string;
  readonly commentMarker: string;
  /** The index of an array's first entry. */
  readonly base: 0 | 1;
  /** Names that a problem cannot have, beside those of the functions that its file calls. */
  readonly reserved: readonly string[];
  readonly notation: Notation;
  readonly kernel: KernelSyntax;
  readonly data: DataSyntax;
  readonly setup: SetupSyntax;
  /** A notation in which every result is rounded, if the language's runtime has reduced precision. */
  withRounding?(notation: Notation): Notation;
  /** How to call the problem, for the opening comment. `parameters` are the values to show it being given. */
  usage(name: string, parameters: readonly string[], s2mpj: boolean): string[];
  /** The sections of the file after the opening comment, in order. */
  layout(name: string, parts: FileParts): string[];
  /** With S2MPJ's conventions: the text of s2mpjlib, given the whole runtime, unless each file carries its own. */
  library?(runtime: string): string;
}

export interface FileParts {
  /** With S2MPJ's conventions, this is what the library holds. */
  readonly runtime: string;
  readonly s2mpj: boolean;
  /** Empty for a problem of one size. */
  readonly setup: string;
  readonly kernels: string;
  readonly data: string;
}

/** The statements of `set_up(s)`. Bodies come indented. */
export interface SetupSyntax {
  readonly indent: number;
  /** `tables` are those that the body adds rows to. */
  define(body: string, tables: readonly string[]): string;
  /** If `isIndependent`, no pass depends on another, so the language may run them all at once. */
  loop(index: string, span: string, body: string, isIndependent: boolean): string;
  /** The statements of a body that does nothing. */
  readonly idle: readonly string[];
  row(table: string, fields: readonly string[]): string;
  /** A string of the stem and then the values of the indices, with commas between them. */
  name(stem: string, indices: readonly string[]): string;
  /** Reads and sets a real parameter by its name. */
  entry(name: string): string;
  store(name: string, value: string): string;
}

/**
 * A kernel takes `order, v, p, f, g, h`. It reads the variables v and the parameters p, and fills in the values f,
 * the first derivatives g and the second derivatives h, as far as `order` asks.
 */
export interface KernelSyntax {
  define(name: string, statements: readonly string[]): string;
  assign(place: string, value: string): string;
  /** Where the value goes. */
  readonly value: string;
  entry(array: 'v' | 'p' | 'g' | 'h', index: number): string;
  returnBelow(order: number): string;
  /** A function from positions, which count from 0, to the entries of a constant array. */
  table(name: string, entries: string): string;
  /** A function of `a` and `value` that gives `value`, which the statements replace if the test holds anywhere. */
  refinement(name: string, test: string, statements: readonly string[]): string;
}

/** Literals. Items come as text that may span lines. */
export interface DataSyntax {
  number(value: number): string;
  string(text: string): string;
  /** One string from lines that hold nothing that needs escaping. */
  longString(lines: readonly string[]): string;
  reference(functionName: string): string;
  readonly list: readonly [open: string, close: string];
  readonly record: readonly [open: string, close: string];
  field(key: string, value: string): string;
  /** What ends a line in the middle of an expression. */
  readonly continuation: string;
}

export function indented(text: string, width = 4): string {
  return text.replace(/^(?=.)/gm, ' '.repeat(width));
}
