import { judge, relativeError, type Comparison } from '../judge.js';
import type { Finding, Point } from '../result.js';
import type { Failure } from '../tally.js';
import { bisect } from './bisect.js';
import type { Claim, Site } from './claims.js';
import type { Check, Entry, Sample } from './context.js';
import type { Setup } from './setup.js';

export function nameOf(claim: Claim, position: number, setup: Setup): string {
  const [row, column] = claim.rowAndColumn(position);
  const columnName = claim.form === 'derivative' && setup.xnames[column];
  return [rowNameOf(claim, row, setup), columnName].filter(Boolean).join(', ') || 'f';
}

/** A gradient's only row has no name. */
export function rowNameOf(claim: Claim, row: number, { xnames, cnames }: Setup): string | undefined {
  return claim.rows && (claim.rows === 'm' ? cnames : xnames)[row];
}

export function findingOf(claim: Claim, { position, tally, isMissing }: Entry, check: Check): Finding {
  const { setup } = check;
  const { sample } = tally.failure as Failure<Sample>;
  const [row, column] = claim.rowAndColumn(position);
  const index = [...(claim.rows ? [row] : []), ...(claim.form === 'derivative' ? [column] : [])];
  const entry = nameOf(claim, position, setup);
  const finding = {
    ...tally.finding(claim.name, entry, pointOf(claim, sample, setup, claim.hasMultipliers), isMissing),
    index,
  };

  const culprit = claim.hasMultipliers ? isolate(claim, position, sample, check) : undefined;
  if (!culprit) return finding;
  const { constraint, comparison } = culprit;
  const name = constraint === undefined ? 'objective' : setup.cnames[constraint];
  const multipliers = constraint === undefined ? ', with y = 0' : `, with y = 1 for ${name} and 0 elsewhere`;
  const label = sample.label + (claim.args.includes('y') ? multipliers : '');
  const { claimed, correct, uncertainty } = comparison;
  const point = pointOf(claim, { ...sample, label }, setup, false);
  return {
    ...finding,
    entry: `${name}, ${entry}`,
    claimed,
    correct,
    uncertainty,
    error: relativeError(comparison),
    point,
  };
}

function pointOf(claim: Claim, { label, x, y, v }: Sample, { xnames, cnames }: Setup, withMultipliers: boolean): Point {
  const withDirection = claim.form === 'product';
  return {
    label,
    names: xnames.concat(
      withMultipliers ? cnames.map((name) => `y(${name})`) : [],
      withDirection ? xnames.map((name) => `v(${name})`) : [],
    ),
    values: [...x, ...(withMultipliers ? y : []), ...(withDirection ? v : [])],
  };
}

/** Finds the objective, or by bisection one constraint, that makes an entry wrong by itself. */
function isolate(
  claim: Claim,
  position: number,
  site: Site,
  { reference, tolerance }: Check,
): { constraint?: number; comparison: Comparison } | undefined {
  const failureWith = (multiplier: (i: number) => number): Comparison | undefined => {
    const at = { ...site, y: site.y.map((_, i) => multiplier(i)) };
    const comparison = reference
      .compare(claim, at, claim.at(at).entries, claim.rowAndColumn(position)[1])
      .entries.get(position);
    return comparison && judge(comparison, tolerance) === 'differs' ? comparison : undefined;
  };

  const inObjective = claim.of === 'Lg' ? failureWith(() => 0) : undefined;
  if (inObjective) return { comparison: inObjective };
  const constraint = bisect(
    site.y.length,
    (first, end) => !!failureWith((i) => (i >= first && i < end ? site.y[i] : 0)),
  );
  const comparison = failureWith((i) => Number(i === constraint));
  return comparison && { constraint, comparison };
}
