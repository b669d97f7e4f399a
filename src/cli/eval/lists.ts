import { CutegradError } from '../../model/errors.js';
import { numeralOf } from '../values.js';

interface Row {
  /** From 1, or 0 inside brackets. */
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
}

/** Blanks, or a comma or semicolon that is not inside a name such as u[1,2]. */
const SEPARATOR = /\s*[,;](?![^[\]()\s]{0,40}[\])])\s*|\s+/;
/** A list in brackets, as JSON, NumPy, MATLAB and Julia print it, perhaps assigned to a name. */
const BRACKETED = /^(?:\w+ *=\s*)?(?:(?:\w+\.)?array\(\[(.*)\]\)|\[(.*)\]|\((.*)\));?$/s;
/** A spreadsheet's #N/A is a faulty entry, and so is the 5 % that ends a line. */
const COMMENT = /(?:^|\s)(?:#(?!N\/A|[A-Z/0]+[!?])|\/\/|% ?\S).*|^(?:%|```).*/;
const SEPARATOR_HINT = /^"?sep=.?"?$/i;
/** A first row with one of these is faulty data, and no header. */
const LIKE_A_NUMBER = /^(?:[-+−.($]*\p{Nd}|#|[-+]?(?:nan|inf|infinity|n\/?a|null|none)$)/iu;

/** The entries of a list of names or numbers, with or without brackets. */
export function splitList(text: string): string[] {
  return cellsOf(text.trim().replace(/^\[(.*)\]$/s, '$1'));
}

/**
 * The numerals of a vector, as people type or save one: a row, a column, or a list in brackets.
 * `source` starts any message. If a header lists the entries' `names`, they may come in any order.
 */
export function readVector(text: string, source: string, names: () => readonly string[] = () => []): string[] {
  const fail = (cause: string, row?: Row): never => {
    throw new CutegradError(
      `${source}${row?.line && text.trim().includes('\n') ? `, line ${row.line}` : ''}: ${cause}`,
    );
  };
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(COMMENT, ''));
  const bracketed = BRACKETED.exec(lines.join('\n').trim())
    ?.slice(1)
    .find((part) => part !== undefined);
  const all = bracketed === undefined ? rowsOf(lines) : bracketedRows(bracketed);
  const start = bracketed === undefined ? firstRowOfNumbers(all) : 0;
  const rows = all.slice(start);

  for (const row of rows) {
    if (/\d,\d/.test(row.text) && /;|[^\s,][ \t]+[^\s,]/.test(row.text)) {
      fail(
        `'${row.text.slice(0, 40)}' has commas and another separator. Write decimal points, not decimal commas`,
        row,
      );
    }
  }
  const wide = rows.find(({ cells }) => cells.length > 1);
  if (wide && rows.length > 1 && !isWrapped(rows)) {
    const table = `this is a table of ${rows.length} rows, with ${wide.cells.length} cells in '${wide.text.slice(0, 40)}'`;
    fail(`${table}. A vector is one row or one column, with decimal points and without an index column`, wide);
  }
  let index = 0;
  const numerals = rows.flatMap((row) =>
    row.cells.map((cell) => {
      index++;
      return numeralOf(cell) ?? fail(`entry ${index - 1}, '${cell.slice(0, 40)}', is not a number`, row);
    }),
  );
  const header = all[start - 1]?.cells;
  return header?.length === numerals.length ? inOrderOf(names(), header, numerals) : numerals;
}

function inOrderOf(names: readonly string[], header: readonly string[], numerals: string[]): string[] {
  const byName = new Map(header.map((name, k) => [name, numerals[k]]));
  const ordered = names.flatMap((name) => byName.get(name) ?? []);
  return ordered.length === numerals.length && ordered.length === names.length ? ordered : numerals;
}

function cellsOf(text: string): string[] {
  // Spreadsheets pad a row with empty cells, and people leave a last comma.
  let end = text.length;
  while (end > 0 && /[\s,;]/.test(text[end - 1])) end--;
  const list = text.slice(0, end).trimStart();
  return list === '' ? [] : list.split(SEPARATOR).map((cell) => cell.replace(/^(["'])(.*)\1$/, '$2'));
}

function rowsOf(lines: readonly string[]): Row[] {
  const rows = lines.map((text, k) => ({ line: k + 1, text: text.trim(), cells: cellsOf(text) }));
  return rows.filter(({ text, cells }) => cells.length > 0 && !SEPARATOR_HINT.test(text));
}

/** Inside brackets a line break means nothing, and inner brackets hold rows. */
function bracketedRows(content: string): Row[] {
  const texts = /^\s*\[.*\]\s*$/s.test(content)
    ? content
        .trim()
        .slice(1, -1)
        .split(/\]\s*,?\s*\[/)
    : [content];
  const isMatrix = texts.length === 1 && content.includes(';');
  return rowsOf(isMatrix ? texts[0].split(';') : texts).map((row) => ({ ...row, line: 0 }));
}

/** A long list over several lines shows that it is no table: its commas carry on, or its last line is short. */
function isWrapped(rows: readonly Row[]): boolean {
  const [full, last] = [rows.slice(0, -1), rows[rows.length - 1]];
  if (full.every(({ text }) => text.endsWith(','))) return !last.text.endsWith(',');
  const width = full[0].cells.length;
  return last.cells.length < width && full.every(({ text, cells }) => cells.length === width && !/[,;]/.test(text));
}

/** Above it may be lines of words: a title, or the names of the entries. */
function firstRowOfNumbers(rows: readonly Row[]): number {
  const first = rows.findIndex(
    ({ cells }) => LIKE_A_NUMBER.test(cells.find(Boolean) ?? '') || numeralOf(cells.at(-1) ?? ''),
  );
  return Math.max(first, 0);
}
