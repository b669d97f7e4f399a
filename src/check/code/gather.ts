import { REASONS, isExtreme, judge, type Comparison, type Outcome } from '../judge.js';
import { Tally } from '../tally.js';
import type { Claim } from './claims.js';
import type { Check, Entry, Sample } from './context.js';
import { overflowsOnTheWay } from './non-finite.js';
import { isInTriangle } from './read.js';

/** What all the points say of one of the user's functions. */
export interface Tallies {
  readonly entries: readonly Entry[];
  /** By row, the tests along a direction through all the variables. Only a large black box has them. */
  readonly directions: ReadonlyMap<number, Tally<Sample>>;
  /** Whether the function was finite, in some row, at any random point. */
  readonly leftStart: boolean;
}

export function compareEverywhere(claim: Claim, check: Check): Tallies {
  const { reference, samples, tolerance } = check;
  const entries = new Map<number, Entry>();
  const directions = new Map<number, Tally<Sample>>();
  let leftStart = false;
  for (const sample of samples) {
    const { entries: claimed, isSparse } = claim.at(sample);
    const values = reference.valueOf(claim.of, sample);
    leftStart ||= !sample.isStart && (!values.length || values.some(Number.isFinite));
    const outcomeIn = (row: number, comparison: Comparison): Outcome =>
      Number.isFinite(values[row]) ? judge(comparison, tolerance) : { reason: REASONS.domain };

    const comparisons = reference.compare(claim, sample, claimed);
    if (!sample.isStart) markOverflows(claim, sample, comparisons.entries, check);
    for (const [position, comparison] of comparisons.entries) {
      const [row, column] = claim.rowAndColumn(position);
      if (!isInTriangle(row, column, claim.layout.triangle)) continue;
      const entry = entries.get(position) ?? newEntry(position, isSparse);
      entries.set(position, entry);
      const outcome = outcomeIn(row, comparison);
      entry.tally.record(outcome, comparison, sample);
      entry.isClaimed ||= comparison.claimed !== 0;
      entry.isMissing ||= isSparse && outcome === 'differs' && claimed.get(position) === undefined;
      entry.isIdle &&= claimed.get(position) === 0 && comparison.correct === 0;
    }
    for (const [row, comparison] of comparisons.direction ?? []) {
      const tally = directions.get(row) ?? new Tally();
      directions.set(row, tally);
      tally.record(outcomeIn(row, comparison), comparison, sample);
    }
  }

  // An entry that could not be judged singly is as well tested as those that were never tried singly.
  for (const { position, tally } of entries.values()) {
    if (directions.get(claim.rowAndColumn(position)[0])?.passes) tally.vouch();
  }
  return { entries: [...entries.values()], directions, leftStart };
}

function newEntry(position: number, isSparse: boolean): Entry {
  return { position, tally: new Tally(), isClaimed: false, isMissing: false, isIdle: isSparse };
}

function markOverflows(claim: Claim, sample: Sample, comparisons: Map<number, Comparison>, { setup }: Check): void {
  const candidates: number[] = [];
  for (const [position, { claimed, correct }] of comparisons) {
    if (!Number.isFinite(claimed) && isExtreme(correct)) candidates.push(position);
  }
  for (const position of overflowsOnTheWay((site) => claim.at(site).entries, candidates, sample, setup.box)) {
    comparisons.set(position, { ...(comparisons.get(position) as Comparison), overflows: true });
  }
}
