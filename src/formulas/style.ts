import { LATEX, latexName, latexText } from '../graph/print-latex.js';
import { TEXT } from '../graph/print-text.js';
import type { Notation } from '../graph/print.js';

/** One formula, broken into lines that can each be typeset alone. */
export interface FormulaRow {
  /** A constraint's name, ready to print. */
  readonly label?: string;
  readonly lines: readonly string[];
}

export interface FormulaSection {
  /** Plain words, such as 'subject to'. */
  readonly title: string;
  readonly rows: readonly FormulaRow[];
}

/** What differs between the formats, beside the notation of expressions. */
export interface Style {
  readonly notation: Notation;
  readonly relations: Readonly<Record<'<=' | '==' | '>=', string>>;
  readonly dots: string;
  /** About how many characters of source make one on the page. */
  readonly verbosity: number;
  name(name: string): string;
  words(text: string): string;
  temporary(index: number): string;
  document(sections: readonly FormulaSection[]): string;
}

const PLAIN_NAME = /^[\p{L}_]([\p{L}\d_,.]*[\p{L}\d_])?(\[[\p{L}\d_,.-]+\])?$/u;
const KEYWORD = /^(if|then|else|not|and|or|iff|true|false|Infinity|NaN)$/;

/** A name that could be read as a number or a formula gets quotes. */
function quoted(name: string): string {
  return PLAIN_NAME.test(name) && !KEYWORD.test(name) ? name : JSON.stringify(name);
}

const TEXT_STYLE: Style = {
  notation: TEXT,
  relations: { '<=': '<=', '==': '=', '>=': '>=' },
  dots: '...',
  verbosity: 1,
  name: quoted,
  words: (text) => text,
  temporary: (index) => `#${index + 1}`,
  document: (sections) => {
    const linesOf = ({ label, lines }: FormulaRow): string[] =>
      lines.map((line, k) => (k ? `      ${line}` : label ? `  ${label}: ${line}` : `  ${line}`));
    return sections.flatMap(({ title, rows }) => [title, ...rows.flatMap(linesOf)]).join('\n');
  },
};

const LATEX_STYLE: Style = {
  notation: LATEX,
  relations: { '<=': '\\le', '==': '=', '>=': '\\ge' },
  dots: '\\cdots',
  verbosity: 2,
  name: (name) => latexName(quoted(name)),
  words: latexText,
  temporary: (index) => `\\tau_{${index + 1}}`,
  document: (sections) => {
    const linesOf = ({ label, lines }: FormulaRow): string[] =>
      lines.map((line, k) => (k ? `\\qquad {} ${line}` : label ? `${label}\\colon\\ ${line}` : line));
    const aligned = sections.flatMap(({ title, rows }) =>
      rows.flatMap(linesOf).map((line, k) => `${k ? '' : `${latexText(title)} \\quad `}& ${line}`),
    );
    return `\\begin{aligned}\n${aligned.join(' \\\\\n')}\n\\end{aligned}`;
  },
};

export const STYLES = { text: TEXT_STYLE, latex: LATEX_STYLE } as const;
