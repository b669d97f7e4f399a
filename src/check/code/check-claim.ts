import { counted } from '../../model/counted.js';
import type { Evidence } from '../evidence.js';
import { REASONS, gapOf, largest, relativeError } from '../judge.js';
import type { Doubt, TaylorTest } from '../result.js';
import { gatherDoubts, type Failure } from '../tally.js';
import { taylorTest } from '../taylor.js';
import { unlessThrown, type Claim, type Site } from './claims.js';
import type { Check, Entry, Sample } from './context.js';
import { findingOf, nameOf, rowNameOf } from './finding.js';
import { compareEverywhere, type Tallies } from './gather.js';
import { stepWithin } from './nearby.js';
import { isInTriangle } from './read.js';

const MAX_FINDINGS = 10;

export function checkClaim(claim: Claim, check: Check): Evidence {
  const tallies = compareEverywhere(claim, check);
  const { entries } = tallies;
  const failureOf = (entry: Entry): Failure<Sample> => entry.tally.failure as Failure<Sample>;
  const wrong = entries
    .filter((entry) => entry.tally.failure)
    .sort(
      (a, b) => relativeError(failureOf(b)) - relativeError(failureOf(a)) || gapOf(failureOf(b)) - gapOf(failureOf(a)),
    );
  const centre = wrong.length ? failureOf(wrong[0]).sample : (check.samples.at(1) ?? check.samples[0]);
  return {
    entries: entries.length,
    findings: withoutMirrorImages(claim, wrong)
      .slice(0, MAX_FINDINGS)
      .map((entry) => findingOf(claim, entry, check)),
    doubts: [
      ...gatherDoubts(claim.name, entries, ({ position }) => nameOf(claim, position, check.setup)),
      ...(wrong.length ? [] : testsNotRun(claim, tallies, check)),
    ],
    notes: notesOn(claim, entries, wrong),
    taylor: claim.form === 'value' ? [] : [taylorTestOf(claim, centre, check)],
  };
}

/** The tests that were due and could not be run. Without them, a function in which no fault was found is undecided. */
function testsNotRun(claim: Claim, { directions, leftStart }: Tallies, { setup, points }: Check): Doubt[] {
  const rows = Array.from(directions, ([row, tally]) => {
    const doubt = tally.failure ? ({ where: 'any point', reason: REASONS.unlocated } as const) : tally.doubt;
    return { row, tally: { doubt } };
  });
  const doubts = gatherDoubts(claim.name, rows, ({ row }) =>
    [rowNameOf(claim, row, setup), 'all variables'].filter(Boolean).join(', '),
  );
  if (points > 0 && !leftStart) {
    doubts.push({ subject: claim.name, entries: ['all entries'], where: 'any point', reason: REASONS.confined });
  }
  return doubts;
}

/** A symmetric Hessian has each fault twice. */
function withoutMirrorImages(claim: Claim, wrong: readonly Entry[]): readonly Entry[] {
  if (!claim.isHessian) return wrong;
  const positions = new Set(wrong.map(({ position }) => position));
  return wrong.filter(({ position }) => {
    const [row, column] = claim.rowAndColumn(position);
    return row >= column || !positions.has(column * claim.layout.width + row);
  });
}

function notesOn(claim: Claim, entries: readonly Entry[], wrong: readonly Entry[]): string[] {
  const { name } = claim;
  const countOf = (some: readonly Entry[]): string => counted(some.length, 'entry', 'entries');
  const idle = entries.filter((entry) => entry.isIdle);
  const triangle = loneTriangle(claim, entries, wrong);
  return [
    wrong.length > MAX_FINDINGS && `${name} is wrong in ${countOf(wrong)}; only the worst are listed.`,
    idle.length > 0 && `The structure of ${name} holds zero at every point in ${countOf(idle)}, which is harmless.`,
    triangle && `${name} seems to return one triangle. If it should, set hessianTriangle: '${triangle}'.`,
  ].filter((note) => typeof note === 'string');
}

/** The triangle that a Hessian holds, if its only fault is to leave out the other. */
function loneTriangle(claim: Claim, entries: readonly Entry[], wrong: readonly Entry[]): 'lower' | 'upper' | undefined {
  if (!claim.isHessian || !wrong.length || (claim.layout.triangle ?? 'both') !== 'both') return undefined;
  return (['lower', 'upper'] as const).find((triangle) => {
    const isOutside = ({ position }: Entry): boolean => !isInTriangle(...claim.rowAndColumn(position), triangle);
    return wrong.every(isOutside) && !entries.some((entry) => isOutside(entry) && entry.isClaimed);
  });
}

/** The quantity against the linear model that the claimed derivative makes of it, along v. */
function taylorTestOf(claim: Claim, site: Site, { reference, setup }: Check): TaylorTest {
  const base = reference.valueOf(claim.of, site);
  const slopes = claim.along(claim.at(site).entries, site.v);
  return taylorTest(claim.name, 2, (step) => {
    const x = stepWithin(setup.box, site.x, site.v, step);
    const values = x && unlessThrown(() => reference.valueOf(claim.of, { ...site, x }));
    const remainders = values?.map((value, i) => value - base[i] - step * slopes[i]);
    return {
      remainder: remainders?.every(Number.isFinite) ? largest(remainders) : NaN,
      size: largest(base) + step * largest(slopes),
    };
  });
}
