import type { Actions } from '../../problem/actions.js';
import type { SparseMatrix } from '../../problem/matrix.js';
import { REASONS, largest, type Comparison } from '../judge.js';
import type { Box } from '../points.js';
import type { Random } from '../random.js';
import type { Claim, FunctionName, Quantity, Site } from './claims.js';
import { EntrySum, denseEntries, type Entries } from './entries.js';
import { changesNearby } from './nearby.js';
import { discontinuities } from './non-finite.js';
import type { Comparisons, Reference } from './reference.js';

const VALUES: Readonly<Record<Quantity, (p: Actions, site: Site) => Float64Array>> = {
  f: (p, { x }) => Float64Array.of(p.fx(x)),
  c: (p, { x }) => p.cx(x),
  yc: (p, { x, y }) => Float64Array.of(p.cx(x).reduce((sum, c, i) => sum + y[i] * c, 0)),
  g: (p, { x }) => p.fgx(x).g,
  Jty: (p, { x, y }) => p.cJtxv(x, y),
  Lg: (p, { x, y }) => p.Lgxy(x, y).g,
};

const CORRECT: Readonly<Record<FunctionName, (p: Actions, site: Site) => Entries>> = {
  objective: (p, site) => denseEntries(VALUES.f(p, site)),
  constraints: (p, { x }) => denseEntries(p.cx(x)),
  gradient: (p, { x }) => denseEntries(p.fgx(x).g),
  jacobian: (p, { x }) => weightedSum([p.cJx(x).J]),
  jacobianProduct: (p, { x, v }) => denseEntries(p.cJxv(x, v)),
  jacobianTransposeProduct: (p, { x, y }) => denseEntries(p.cJtxv(x, y)),
  hessian: (p, { x }) => weightedSum([p.fgHx(x).H]),
  hessianProduct: (p, { x, v }) => denseEntries(p.fHxv(x, v)),
  constraintHessians: (p, { x, y }) => weightedSum(p.cJHx(x).H, y),
  lagrangianHessian: (p, { x, y }) => weightedSum([p.LgHxy(x, y).H]),
  lagrangianHessianProduct: (p, { x, y, v }) => denseEntries(p.LHxyv(x, y, v)),
};

/** Far enough to shuffle the rounding errors of a formula that cancels up to ten digits. */
const REACH = 1e-6;
const SAFETY = 4;
/** Where a function levels off, a derivative written as 1 − f² is off by the rounding in f, and steadily so. */
const NEGLIGIBLE = { relative: 64 * Number.EPSILON, atMost: 1e-10 };

export class AdReference implements Reference {
  /** The largest function value seen. */
  private magnitude = 0;

  constructor(
    private readonly problem: Actions,
    private readonly context: { readonly box: Box; readonly random: Random; readonly tolerance: number },
  ) {}

  valueOf(quantity: Quantity, site: Site): Float64Array {
    const values = VALUES[quantity](this.problem, site);
    this.magnitude = Math.max(this.magnitude, largest(values));
    return values;
  }

  sourcesOf(): FunctionName[] {
    return [];
  }

  compare(claim: Claim, site: Site, claimed: Entries): Comparisons {
    const correctAt = (at: Site): Entries => CORRECT[claim.name](this.problem, at);
    const correct = correctAt(site);
    const scale = largest(correct.values());
    const comparisons = new Map<number, Comparison>();
    const suspects: number[] = [];
    const nonFinite: number[] = [];
    for (const position of [...correct.keys(), ...claimed.keys()]) {
      if (comparisons.has(position)) continue;
      const [theirs, ours] = [claimed.get(position) ?? 0, correct.get(position) ?? 0];
      comparisons.set(position, { claimed: theirs, correct: ours, uncertainty: 0, scale, reason: REASONS.unstable });
      if (!Number.isFinite(ours)) continue;
      if (!Number.isFinite(theirs)) nonFinite.push(position);
      else if (Math.abs(theirs - ours) > this.context.tolerance * Math.abs(ours)) suspects.push(position);
    }
    // At a kink AD gives the slope of one side, and the user's function may rightly give none.
    for (const position of discontinuities(correctAt, nonFinite, site, this.context)) {
      const comparison = comparisons.get(position) as Comparison;
      comparisons.set(position, { ...comparison, uncertainty: Infinity, reason: REASONS.kink });
    }
    if (!suspects.length) return { entries: comparisons };

    const differenceAt = (at: Site): Entries => {
      const [theirs, ours] = [claim.at(at).entries, correctAt(at)];
      return new Map(suspects.map((position) => [position, (theirs.get(position) ?? 0) - (ours.get(position) ?? 0)]));
    };
    const negligible = Math.min(NEGLIGIBLE.relative * Math.max(this.magnitude, scale), NEGLIGIBLE.atMost);
    changesNearby(differenceAt, suspects, site, REACH, this.context).forEach((change, k) => {
      const comparison = comparisons.get(suspects[k]) as Comparison;
      const uncertainty = SAFETY * change + negligible / leverageOf(claim, suspects[k], site);
      comparisons.set(suspects[k], { ...comparison, uncertainty });
    });
    return { entries: comparisons };
  }
}

/** Weights each entry by its variables' sizes, so that an error at large x is not hidden. */
function leverageOf(claim: Claim, position: number, { x }: Site): number {
  const [row, column] = claim.rowAndColumn(position);
  const variables = [...(claim.rows === 'n' ? [row] : []), ...(claim.form === 'derivative' ? [column] : [])];
  return variables.reduce((leverage, j) => leverage * Math.max(1, Math.abs(x[j])), 1);
}

function weightedSum(matrices: readonly SparseMatrix[], weights: ArrayLike<number> = [1]): Entries {
  const entries = new EntrySum();
  matrices.forEach(({ shape, rows, cols, values }, i) => {
    if (weights[i] === 0) return;
    values.forEach((value, k) => entries.add(rows[k] * shape[1] + cols[k], weights[i] * value));
  });
  return entries;
}
