import { CutegradError } from '../../model/errors.js';
import { REASONS, judge, largest, type Comparison } from '../judge.js';
import { sizeOf, type Box } from '../points.js';
import type { Random } from '../random.js';
import { bisect } from './bisect.js';
import { unlessThrown, type Claim, type FunctionName, type Quantity, type Site } from './claims.js';
import { STEP_RATIO, slopeOf } from './extrapolate.js';
import { changesNearby, stepWithin } from './nearby.js';
import type { Entries } from './entries.js';
import { discontinuities } from './non-finite.js';
import type { Comparisons, Reference } from './reference.js';
import type { Setup } from './setup.js';

/** With more variables than this, a sample of the columns is differenced, and one direction through them all. */
export const COLUMNS = { allUpTo: 300, sampled: 20 };
/** Steps run between these fractions of a variable's size. */
export const STEPS = { longest: 0.1, shortest: 1e-10 };
const SMALLEST_SIZE = 1e-12;

type Unscaled = Omit<Comparison, 'scale'>;

/** A direction, and the range of steps along it. */
interface Line {
  readonly direction: Float64Array;
  readonly longest: number;
  readonly shortest: number;
}

/** The user's own functions, differenced. */
export class DifferenceReference implements Reference {
  /** Those that are differenced singly. They are the same at every point, so that each has several chances. */
  private readonly columns: readonly number[];

  constructor(
    private readonly setup: Setup,
    private readonly context: { readonly box: Box; readonly random: Random; readonly tolerance: number },
  ) {
    const all = setup.xnames.map((_, j) => j);
    this.columns = all.length <= COLUMNS.allUpTo ? all : context.random.some(all, COLUMNS.sampled);
    for (const { name, of } of setup.claims.values()) {
      const sources = this.sourcesOf(of);
      const missing = (of === 'Jty' ? ['constraints' as const, ...sources] : sources).find(
        (source) => !setup.claims.has(source),
      );
      if (missing)
        throw new CutegradError(`${name} cannot be checked without ${missing}, or a problem to compare with`);
    }
  }

  sourcesOf(quantity: Quantity): FunctionName[] {
    const transpose = this.setup.claims.has('jacobianTransposeProduct') ? 'jacobianTransposeProduct' : 'jacobian';
    const Lg: FunctionName[] = this.setup.cnames.length ? ['gradient', transpose] : ['gradient'];
    const sources: Record<Quantity, FunctionName[]> = {
      f: ['objective'],
      c: ['constraints'],
      yc: ['constraints'],
      g: ['gradient'],
      Jty: [transpose],
      Lg,
    };
    return sources[quantity];
  }

  valueOf(quantity: Quantity, site: Site): Float64Array {
    const [first, second] = this.sourcesOf(quantity).map((name) => {
      const source = this.setup.claims.get(name) as Claim;
      return name === 'jacobian' ? transposeProduct(source, site) : source.vectorAt(site);
    });
    if (quantity === 'yc') return Float64Array.of(first.reduce((sum, c, i) => sum + site.y[i] * c, 0));
    return second ? first.map((value, j) => value + second[j]) : first;
  }

  compare(claim: Claim, site: Site, claimed: Entries, column?: number): Comparisons {
    const nonFinite: number[] = [];
    for (const [position, value] of claimed.entries()) if (!Number.isFinite(value)) nonFinite.push(position);
    const singular = discontinuities((at) => claim.at(at).entries, nonFinite, site, this.context);
    const compareColumns = (columns: Iterable<number>): Map<number, Comparison> =>
      this.compareColumns(claim, site, claimed, columns, singular);
    if (claim.form === 'product') return { entries: compareColumns([0]) };
    if (column !== undefined) return { entries: compareColumns([column]) };
    if (claim.layout.width <= COLUMNS.allUpTo) return { entries: compareColumns(this.columns) };

    // A claim that is not finite would spoil the test along a direction, so its column is taken out and tried singly.
    const values = this.valueOf(claim.of, site);
    const inDomain = nonFinite.filter((position) => Number.isFinite(values[claim.rowAndColumn(position)[0]]));
    const columnsOf = (positions: number[]): Set<number> =>
      new Set(positions.map((position) => claim.rowAndColumn(position)[1]));
    const suspects = [...columnsOf(inDomain.filter((position) => !singular.has(position)))];
    const { direction, culprit } = this.compareAlongDirection(claim, site, claimed, columnsOf(inDomain));
    const entries = compareColumns(
      new Set([...this.columns, ...this.context.random.some(suspects, COLUMNS.sampled), ...culprit]),
    );
    for (const position of inDomain.filter((position) => !entries.has(position))) {
      const reason = singular.has(position) ? REASONS.singular : REASONS.untried;
      entries.set(position, { claimed: NaN, correct: 0, uncertainty: Infinity, scale: 0, reason });
    }

    // The direction settles nothing if it left columns out, or if the column that it led to explains its failure.
    const isExplained = [...entries].some(
      ([position, comparison]) =>
        culprit.includes(claim.rowAndColumn(position)[1]) && judge(comparison, this.context.tolerance) !== 'agrees',
    );
    for (const [row, comparison] of direction) {
      if (this.differs(comparison) ? !isExplained : !inDomain.length) continue;
      const reason = inDomain.length ? REASONS.singular : REASONS.unstable;
      direction.set(row, { ...comparison, uncertainty: Infinity, reason });
    }
    return { entries, direction };
  }

  /** `singular` holds the positions where the claims nearby show a pole or a jump. */
  private compareColumns(
    claim: Claim,
    site: Site,
    claimed: Entries,
    columns: Iterable<number>,
    singular: ReadonlySet<number>,
  ): Map<number, Comparison> {
    const { width } = claim.layout;
    const found = new Map<number, Unscaled>();
    for (const j of columns) {
      const line = claim.form === 'product' ? lineAlong(site.v) : lineOfVariable(site.x, j);
      const slopes = this.slopes(claim, site, line, (row) => claimed.get(row * width + j));
      for (const [row, comparison] of slopes) found.set(row * width + j, comparison);
    }
    const comparisons = withScale(found);
    for (const [position, comparison] of comparisons) {
      const { correct, uncertainty, scale, reason } = comparison;
      // A function that does not change may have lost a tiny term to cancellation, which its value does not betray.
      const lost = correct === 0 && comparison.claimed !== 0 ? Number.EPSILON * scale : 0;
      const isSmooth = !singular.has(position) && reason !== REASONS.kink && Number.isFinite(uncertainty);
      comparisons.set(position, { ...comparison, uncertainty: uncertainty + lost, isSmooth });
    }
    this.allowForJumps(claim, site, comparisons);
    return comparisons;
  }

  /** At a kink on a bound, differences see one side only, while the claim may be any slope of the kink. */
  private allowForJumps(claim: Claim, site: Site, comparisons: Map<number, Comparison>): void {
    const suspects = [...comparisons].filter(
      ([, comparison]) => Number.isFinite(comparison.claimed) && this.differs(comparison),
    );
    if (!suspects.length) return;
    const positions = suspects.map(([position]) => position);
    const changes = changesNearby((at) => claim.at(at).entries, positions, site, STEPS.shortest, this.context);
    suspects.forEach(([position, comparison], k) => {
      comparisons.set(position, {
        ...comparison,
        uncertainty: comparison.uncertainty + 2 * changes[k],
        reason: REASONS.unstable,
      });
    });
  }

  /** Each row's slope along v, without the columns `leftOut`. If one is wrong, bisection names a column to blame. */
  private compareAlongDirection(
    claim: Claim,
    site: Site,
    claimed: Entries,
    leftOut: ReadonlySet<number>,
  ): { direction: Map<number, Comparison>; culprit: number[] } {
    const slopesBetween = (first: number, end: number): Map<number, Comparison> => {
      const v = site.v.map((entry, j) => (j >= first && j < end && !leftOut.has(j) ? entry : 0));
      const product = claim.along(claimed, v);
      return withScale(this.slopes(claim, site, lineAlong(v), (row) => product[row]));
    };
    const fails = (slopes: Map<number, Comparison>): boolean => [...slopes.values()].some((row) => this.differs(row));
    const { width } = claim.layout;
    const direction = slopesBetween(0, width);
    return {
      direction,
      culprit: fails(direction) ? [bisect(width, (...range) => fails(slopesBetween(...range)))] : [],
    };
  }

  /** Each row's slope along the line, except where nothing changes and nothing is claimed. */
  private slopes(
    claim: Claim,
    site: Site,
    { direction, longest, shortest }: Line,
    claimedAt: (row: number) => number | undefined,
  ): Map<number, Unscaled> {
    const count = Math.ceil(Math.log(longest / shortest) / Math.log(STEP_RATIO));
    const sides = [1, -1].map((sign) => {
      const steps = Array.from({ length: count }, (_, k) => (sign * longest) / STEP_RATIO ** k);
      return { steps, vectors: steps.map((step) => this.valueAfter(claim.of, site, direction, step)) };
    });
    const reached = sides.flatMap(({ vectors }) => vectors.filter((vector) => vector !== undefined));

    const slopes = new Map<number, Unscaled>();
    this.valueOf(claim.of, site).forEach((base, row) => {
      if (claimedAt(row) === undefined && reached.length && reached.every((vector) => vector[row] === base)) return;
      const claimed = claimedAt(row) ?? 0;
      const values = sides.map(({ steps, vectors }) => ({ steps, values: vectors.map((at) => at?.[row] ?? NaN) }));
      const { value: correct, uncertainty, isKink } = slopeOf(base, values, claimed);
      slopes.set(row, { claimed, correct, uncertainty, reason: isKink ? REASONS.kink : REASONS.differences });
    });
    return slopes;
  }

  /** Undefined if the step leaves the bounds, or the function throws. */
  private valueAfter(quantity: Quantity, site: Site, direction: Float64Array, step: number): Float64Array | undefined {
    const x = stepWithin(this.context.box, site.x, direction, step);
    return x && unlessThrown(() => this.valueOf(quantity, { ...site, x }));
  }

  private differs(comparison: Comparison): boolean {
    return judge(comparison, this.context.tolerance) === 'differs';
  }
}

function withScale(found: ReadonlyMap<number, Unscaled>): Map<number, Comparison> {
  const scale = largest(Array.from(found.values(), ({ correct }) => correct));
  return new Map(Array.from(found, ([key, comparison]) => [key, { ...comparison, scale }]));
}

function lineAlong(direction: Float64Array): Line {
  return { direction, ...STEPS };
}

/** A small value may be an accident, so the longest step does not shrink with it. */
function lineOfVariable(x: Float64Array, j: number): Line {
  const size = Math.max(sizeOf(x[j]), SMALLEST_SIZE);
  const direction = new Float64Array(x.length).fill(1, j, j + 1);
  return { direction, longest: STEPS.longest * Math.max(size, 1), shortest: STEPS.shortest * size };
}

function transposeProduct(jacobian: Claim, site: Site): Float64Array {
  const product = new Float64Array(site.x.length);
  for (const [position, value] of jacobian.at(site).entries.entries()) {
    const [row, column] = jacobian.rowAndColumn(position);
    product[column] += site.y[row] * value;
  }
  return product;
}
