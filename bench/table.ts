import { geometricMean } from './timing.js';

/** Our times and a peer's on one problem, column by column. */
export interface Comparison {
  readonly problem: string;
  readonly n: number;
  readonly m: number;
  readonly ours: readonly number[];
  readonly theirs: readonly number[];
}

export function ratiosOf({ ours, theirs }: Comparison): number[] {
  return ours.map((seconds, k) => theirs[k] / seconds);
}

export function meanRatios(comparisons: readonly Comparison[]): number[] {
  const ratios = comparisons.map(ratiosOf);
  return ratios[0].map((_, k) => geometricMean(ratios.map((row) => row[k])));
}

/** Prints a Markdown table a row at a time, as they are measured. Each cell is the ratio, then our time. */
export function tabulate<Item>(
  title: string,
  columns: readonly string[],
  items: readonly Item[],
  compare: (item: Item) => Comparison | undefined,
): Comparison[] {
  printHeading(title, ['problem', 'n', 'm', ...columns]);
  const comparisons = items.flatMap((item) => {
    const comparison = compare(item);
    if (!comparison) return [];
    const cells = ratiosOf(comparison).map((ratio, k) => `${formatRatio(ratio)} (${formatTime(comparison.ours[k])})`);
    printRow([comparison.problem, formatCount(comparison.n), formatCount(comparison.m), ...cells]);
    return comparison;
  });
  if (comparisons.length) printRow(['geometric mean', '', '', ...meanRatios(comparisons).map(formatRatio)]);
  return comparisons;
}

export function printHeading(title: string, columns: readonly string[]): void {
  console.log(`\n${title}\n`);
  printRow(columns);
  printRow(columns.map((_, k) => (k ? '--:' : '---')));
}

export function printRow(cells: readonly string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function formatRatio(ratio: number): string {
  return `${twoDigits(ratio)}×`;
}

export function formatTime(seconds: number): string {
  if (seconds < 1e-3) return `${twoDigits(seconds * 1e6)} µs`;
  return seconds < 1 ? `${twoDigits(seconds * 1e3)} ms` : `${twoDigits(seconds)} s`;
}

export function twoDigits(value: number): string {
  return value.toLocaleString('en-US', { minimumSignificantDigits: 2, maximumSignificantDigits: 2 });
}
