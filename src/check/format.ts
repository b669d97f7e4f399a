import { counted, grouped } from '../model/counted.js';
import type { CardFinding, CheckResult, Doubt, Finding, Point, SecondOpinion, TaylorTest } from './result.js';

const FAULTS = { wrong: 'is wrong', slight: 'is slightly off', missing: 'is missing' };
const AGAINST = { cards: 'AD', ad: 'AD', differences: 'extrapolated differences' };
const MAX_LISTED = 8;

export const NO_CORRECTION = {
  'too long':
    'The correct formula is too long to list. Without its G and H cards, cutegrad differentiates the type by AD.',
  unwritable: 'SIF has no way to write the correct formula.',
};

/** The result as `cutegrad check` prints it. Cards start in column 1, so they can be pasted as they stand. */
export function formatCheck(result: CheckResult): string {
  const { findings, doubts, notes, taylor, method, secondOpinion } = result;
  const remarks = [
    ...doubts.map(doubtLine),
    ...(method === 'differences' ? taylor.map(taylorLine) : []),
    ...notes,
    ...(secondOpinion ? [opinionLine(secondOpinion)] : []),
  ];
  const blocks = findings.map((finding) => findingLines(finding, method));
  return [...blocks, [...remarks, summary(result)]].map((lines) => lines.join('\n')).join('\n\n');
}

function summary({ name, method, verdict, entries, points, seed, findings }: CheckResult): string {
  const prefix = name ? `${name}: ` : '';
  if (!entries) return `${prefix}undecided. Nothing was compared.`;
  const [singular, plural] = method === 'cards' ? ['card', 'cards'] : ['entry', 'entries'];
  const subjects = [...new Set(findings.map((finding) => finding.subject))].join(', ');
  const faults = method === 'cards' ? `${counted(findings.length, 'card')} to mend` : `faults in ${subjects}`;
  const compared = `${counted(entries, singular, plural)} with ${AGAINST[method]} at ${counted(points, 'point')}`;
  return `${prefix}${verdict === 'wrong' ? faults : verdict}. Compared ${compared} (seed ${seed}).`;
}

function findingLines(finding: Finding, method: CheckResult['method']): string[] {
  const { subject, entry, kind, claimed, correct, error, uncertainty, point, failures, trials, card } = finding;
  const digits = kind === 'slight' ? 15 : 10;
  const place = card ? `${card.file ? `${card.file}:` : 'line '}${card.line}: ` : '';
  const margin = method === 'differences' ? ` ± ${rounded(uncertainty, 1)}` : '';
  return [
    `${place}${subject}: ${entry} ${FAULTS[kind]}, in ${grouped(failures)} of ${counted(trials, 'comparison')}`,
    ...(card?.written === undefined ? [] : [`  written  ${card.written.replace(/ +/g, ' ')}`]),
    `  claimed  ${rounded(claimed, digits)}`,
    `  correct  ${rounded(correct, digits)}${margin} (relative error ${rounded(error, 2)})`,
    `  at ${pointLine(point, entry)}`,
    ...(card ? correctionLines(card) : []),
  ];
}

/** Of many values, those that the entry names come first. */
function pointLine({ label, names, values }: Point, entry: string): string {
  const named = new Set(entry.split(/,? /));
  const order = names.map((_, k) => k);
  if (order.length > MAX_LISTED) order.sort((a, b) => Number(named.has(names[b])) - Number(named.has(names[a])));
  return `${label}: ${abridged(
    order.map((k) => `${names[k]} = ${rounded(values[k], 10)}`),
    ', ',
  )}`;
}

function correctionLines({ correction, uncorrected = 'unwritable', written }: CardFinding): string[] {
  if (!correction) return [`  ${NO_CORRECTION[uncorrected]}`];
  const part = (heading: string, cards: readonly string[]): string[] =>
    cards.length ? [`  ${heading}`, ...cards] : [];
  return [
    ...part('Add to TEMPORARIES:', correction.declarations),
    ...part("Add before the type's first assignment:", correction.saves),
    ...part("Add before the type's F card:", correction.assignments),
    ...part(written === undefined ? 'Add this card:' : 'Replace the card with:', correction.cards),
  ];
}

export function doubtLine({ subject, entries, where, reason }: Doubt): string {
  return `Cannot tell at ${where} for ${subject} (${abridged(entries, '; ')}): ${reason}.`;
}

function taylorLine({ subject, steps, order, expectedOrder }: TaylorTest): string {
  if (steps.length < 2) return `Taylor test of ${subject}: no step gave a finite value within the bounds.`;
  if (order === undefined) return `Taylor test of ${subject}: exact to rounding.`;
  return `Taylor test of ${subject}: order ${order.toFixed(2)}, where correct derivatives give ${expectedOrder} or more.`;
}

function opinionLine({ agrees, error, points }: SecondOpinion): string {
  if (!points) return 'There is no second opinion: at no point did both engines give finite derivatives.';
  return `The second engine ${agrees ? 'agrees with the AD to' : 'differs from the AD by'} ${rounded(error, 2)} at ${counted(points, 'point')}.`;
}

function abridged(items: readonly string[], separator: string): string {
  const rest = items.length - MAX_LISTED;
  return items.slice(0, MAX_LISTED).join(separator) + (rest > 0 ? ` and ${grouped(rest)} more` : '');
}

function rounded(value: number, digits: number): string {
  const short = Number(value.toPrecision(digits));
  return short !== 0 && Math.abs(short) < 1e-4 ? short.toExponential() : String(short);
}
