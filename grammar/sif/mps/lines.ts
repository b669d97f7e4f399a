import { problemName } from '../parser.js';
import type { Field, FileHead } from '../tree.js';

const ROWS = /^ROWS\b/im;

/** What only SIF has. A column may be called RE or DO, so those codes count only with SIF's layout. */
const SIF_ONLY = [
  /^(?:VARIABLES|GROUPS?|CONSTANTS|START|ELEMENTS?|OBJECT|FREE|FIXED)\b/im,
  /^ (?:[IR]E .{10} {10}|DO .{20} {15}) *\S/im,
  /^ .*'(?:DEFAULT|SCALE|INTEGER|ZERO-ONE)'/im,
];
const SIF_BEFORE_COLUMNS = /^(?: [XZD][NELG] |COLUMNS\b)/im;

/** Whether a file keeps to the sections and cards of MPS and QPS. */
export function isPlainMps(text: string): boolean {
  const rows = text.search(ROWS);
  if (rows < 0 || SIF_ONLY.some((pattern) => pattern.test(text))) return false;
  const first = SIF_BEFORE_COLUMNS.exec(text);
  return !first || (first.index > rows && !first[0].startsWith(' '));
}

/** The lines that are not blank, without their trailing blanks. Every line of the text must end in \n. */
export function* linesOf(text: string): Generator<Field> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start);
    const content = text.slice(start, end).trimEnd();
    if (content) yield { text: content, line, column: 1 };
    start = end + 1;
  }
}

/** The name and the comments that come before the rows. */
export function headOfMps(text: string): FileHead {
  const lines = [...linesOf(text.slice(0, text.search(ROWS)))];
  const name = lines.map(problemName).find(Boolean);
  return { name, comments: lines.filter((line) => line.text.startsWith('*')), sections: [] };
}
