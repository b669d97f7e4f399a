import { headOfMps, isPlainMps } from '../../grammar/sif/mps/lines.js';
import { parseCards, readNumber } from '../../grammar/sif/index.js';
import type { Field, FileHead, Reporter, SifFile } from '../../grammar/sif/tree.js';
import { DEFAULT_LIMITS } from '../model/limits.js';
import { Diagnostics } from './diagnostics.js';
import { PARAMETER_MARK, settableCards } from './settings.js';
import { cleanText } from './text.js';

/** A value that users may set through `params`. */
export interface SifParameter {
  readonly name: string;
  readonly type: 'integer' | 'real';
  readonly default: number;
  /** What follows $-PARAMETER on its card. */
  readonly comment: string;
  /** The values on the cards that the file has commented out. */
  readonly suggestions: readonly { readonly value: number; readonly comment: string }[];
}

/** What a SIF file says of itself. */
export interface SifDescription {
  readonly name: string;
  /** As the file states it, or ''. */
  readonly classification: string;
  /** The opening comments, which describe the problem and credit its authors, a line each. */
  readonly comments: readonly string[];
  /** In the order in which `params` takes them by position. */
  readonly parameters: readonly SifParameter[];
  /** The optimal values that comments record, such as `SOLTN(100) 1.5`. */
  readonly solutions: readonly { readonly text: string; readonly value: number }[];
}

const CLASSIFICATION = /classification\s+(\S*-\S+)/i;
const COMMENTED_PARAMETER = /^\*+ ?[IR]E +(\S+) +([^\s$]+) *(\$.*)$/i;
const SOLUTION = /^\*+\s*(?:(?:LO|UP|XL)\s+)?(SOL(?:TN|UTION)(?:\([^)]*\)|\S*))\s+([-+]? ?[\d.]\S*).*$/;

/** Reads a file's parameters and comments without running its set-up, and in spite of faulty cards. */
export function describeSif(source: string | Uint8Array): SifDescription {
  const text = cleanText(source, Infinity);
  if (isPlainMps(text)) return { ...headerOf(headOfMps(text)), parameters: [], solutions: solutionsIn(text) };
  const file = parseCards(text, { error() {}, warn() {} } satisfies Reporter, DEFAULT_LIMITS);
  if (file) return { ...headerOf(file), parameters: parametersOf(file), solutions: solutionsIn(text) };
  const report = new Diagnostics(text);
  parseCards(text, report, DEFAULT_LIMITS);
  throw report.failure();
}

export function headerOf(file: FileHead): Pick<SifDescription, 'name' | 'classification' | 'comments'> {
  const classified = file.comments.find(({ text }) => CLASSIFICATION.test(text));
  const classification = CLASSIFICATION.exec(classified?.text ?? '')?.[1] ?? '';
  const firstCard = file.sections[0]?.body[0] ?? file.sections[1];
  const end = Math.min(classified?.line ?? Infinity, firstCard?.line ?? Infinity);
  return {
    name: file.name?.text ?? '',
    classification,
    comments: prose(file.comments.filter(({ line }) => line < end)),
  };
}

/** Comments without their stars, banners and common indent. A gap between two becomes an empty line. */
function prose(comments: readonly Field[]): string[] {
  const lines: string[] = [];
  let previous = 0;
  for (const { text, line } of comments) {
    const content = text.replace(/^[*$]/, '');
    const isDecoration = /^[* ]*$|^ SET UP THE|^ *Problem *:? *$/.test(content);
    if (isDecoration || COMMENTED_PARAMETER.test(text)) continue;
    if (lines.length > 0 && line > previous + 1) lines.push('');
    lines.push(content);
    previous = line;
  }
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S|$/)) : least), Infinity);
  return lines.map((line) => line.slice(indent));
}

function parametersOf(file: SifFile): SifParameter[] {
  const remark = (comment = ''): string => comment.replace(PARAMETER_MARK, '').trim();
  const commented = file.comments.flatMap(({ text }) => {
    const [, name, number, comment] = COMMENTED_PARAMETER.exec(text) ?? [];
    return name && PARAMETER_MARK.test(comment) ? [{ name, value: readNumber(number), comment: remark(comment) }] : [];
  });
  // If a name is on several cards, the last has the last word.
  const cards = new Map(settableCards(file).map((settable) => [settable.name, settable]));
  return Array.from(cards.values(), ({ name, type, value, card }) => ({
    name,
    type,
    default: value,
    comment: remark(card.comment?.text),
    suggestions: commented
      .filter((other) => other.name === name && !Number.isNaN(other.value))
      .map((other) => ({ value: other.value, comment: other.comment })),
  }));
}

function solutionsIn(source: string): SifDescription['solutions'] {
  return (source.match(/^\*.{0,2000}/gm) ?? []).flatMap((comment) => {
    const text = comment.trimEnd();
    const [, label, number = ''] = SOLUTION.exec(text) ?? [];
    const value = readNumber(number);
    return Number.isNaN(value) ? [] : [{ text: text.slice(text.indexOf(label)).replace(/\s+/g, ' '), value }];
  });
}
