import { REASONS, gapOf, relativeError, type Comparison, type Outcome } from './judge.js';
import { START } from './points.js';
import type { Doubt, Finding, Point } from './result.js';

/** A truncated constant, such as 0.33333 for a third, errs by less than this. */
const SLIGHT = 1e-4;

/** A comparison that failed, and where. */
export interface Failure<Sample> extends Comparison {
  readonly sample: Sample;
}

/** What all the points say of one entry. */
export class Tally<Sample extends { readonly isStart: boolean }> {
  /** The one to show. */
  failure?: Failure<Sample>;
  private failures = 0;
  private trials = 0;
  private reasonAtStart?: string;
  private lastReason: string = REASONS.domain;
  private isVouchedFor = false;
  private wasSkipped = false;

  record(outcome: Outcome, comparison: Comparison, sample: Sample): void {
    if (typeof outcome === 'object') {
      this.lastReason = outcome.reason;
      this.wasSkipped ||= outcome.reason === REASONS.untried;
      if (sample.isStart) this.reasonAtStart ??= outcome.reason;
      return;
    }
    this.trials++;
    if (outcome === 'agrees') return;
    this.failures++;
    if (!this.failure || isMoreTelling({ ...comparison, sample }, this.failure))
      this.failure = { ...comparison, sample };
  }

  /** Counts the entry as tested by other means. */
  vouch(): void {
    this.isVouchedFor = true;
  }

  /** Whether it was judged somewhere, and never found wrong. */
  get passes(): boolean {
    return this.trials > 0 && !this.failure;
  }

  finding(subject: string, entry: string, point: Point, isMissing: boolean): Finding {
    const { failures, trials } = this;
    const failure = this.failure as Comparison;
    const { claimed, correct, uncertainty } = failure;
    const error = relativeError(failure);
    const kind = isMissing ? 'missing' : error <= SLIGHT ? 'slight' : 'wrong';
    return { subject, entry, kind, claimed, correct, error, uncertainty, point, failures, trials };
  }

  get doubt(): Pick<Doubt, 'where' | 'reason'> | undefined {
    if (this.wasSkipped && !this.failure) return { where: 'any point', reason: REASONS.untried };
    if (!this.trials && !this.isVouchedFor) return { where: 'any point', reason: this.lastReason };
    return this.reasonAtStart && !this.failure ? { where: START, reason: this.reasonAtStart } : undefined;
  }
}

/** Gross failures come before slight ones, and then the start point, which is the easiest to reproduce. */
function isMoreTelling(later: Failure<{ isStart: boolean }>, earlier: Failure<{ isStart: boolean }>): boolean {
  if (relativeError(earlier) <= SLIGHT) return relativeError(later) > relativeError(earlier);
  return later.sample.isStart && relativeError(later) > SLIGHT && gapOf(later) > gapOf(earlier);
}

/** One doubt for each place and reason. */
export function gatherDoubts<Entry extends { readonly tally: Pick<Tally<never>, 'doubt'> }>(
  subject: string,
  entries: Iterable<Entry>,
  nameOf: (entry: Entry) => string,
): Doubt[] {
  const doubts = new Map<string, Doubt & { entries: string[] }>();
  for (const entry of entries) {
    const { doubt } = entry.tally;
    if (!doubt) continue;
    const key = `${doubt.where}: ${doubt.reason}`;
    if (!doubts.has(key)) doubts.set(key, { subject, entries: [], ...doubt });
    doubts.get(key)?.entries.push(nameOf(entry));
  }
  return [...doubts.values()];
}
