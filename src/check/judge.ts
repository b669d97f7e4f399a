/** Why a comparison can settle nothing. */
export const REASONS = {
  domain: 'the function is not finite there',
  singular: 'the derivative is not finite there',
  kink: 'the function has a kink or changes formula there',
  rounding: 'rounding error is too large there',
  unstable: 'the difference is erratic there, as at a kink or under cancellation',
  differences: 'finite differences do not settle there',
  overflow: 'the hand-coded value overflows there',
  untried: 'so many values are not finite that only some were tried',
  unlocated: 'the slope along a direction through them is wrong, but no single entry could be blamed',
  confined: 'no random point was found at which the function is finite',
} as const;

/** One entry of a derivative, at one point. */
export interface Comparison {
  readonly claimed: number;
  readonly correct: number;
  /** How much of the difference rounding, differencing or a kink could explain. */
  readonly uncertainty: number;
  /** The size of the entry's neighbours, against which a zero is told from a small number. */
  readonly scale: number;
  /** What is to blame if the uncertainty is large. */
  readonly reason: string;
  /** For a claim that is not finite: whether the derivative is known to exist there, even if not its digits. */
  readonly isSmooth?: boolean;
  /** For a claim that is not finite: whether that comes from leaving the range of doubles. */
  readonly overflows?: boolean;
}

export type Outcome = 'agrees' | 'differs' | { readonly reason: string };

/** Values agree only if they are known to this relative accuracy. */
const SHARP = 1e-5;
/** Derivatives beyond this size, or its reciprocal, are near enough to overflow or underflow to be spoilt by it. */
const EXTREME = 1e100;

export function judge(comparison: Comparison, tolerance: number): Outcome {
  const { claimed, correct, uncertainty, scale, reason, isSmooth, overflows } = comparison;
  if (!Number.isFinite(correct)) return { reason: REASONS.singular };
  const size = Math.abs(correct);
  const isSharp = uncertainty <= Math.max(SHARP, tolerance) * (size > uncertainty ? size : scale) + 1 / EXTREME;
  if (!Number.isFinite(claimed)) {
    if (overflows && isExtreme(correct)) return { reason: REASONS.overflow };
    return isSharp || isSmooth ? 'differs' : { reason };
  }
  if (Math.abs(claimed - correct) > tolerance * size + uncertainty + 1 / EXTREME) return 'differs';
  return isSharp ? 'agrees' : { reason };
}

/** Whether a value is near overflow or underflow. Zero counts, since it may have underflowed. */
export function isExtreme(value: number): boolean {
  return Math.abs(value) >= EXTREME || Math.abs(value) <= 1 / EXTREME;
}

export function gapOf({ claimed, correct }: Comparison): number {
  return Number.isNaN(claimed) ? Number.MAX_VALUE : Math.abs(claimed - correct);
}

/** |claimed − correct| over the larger of the two in size, or 1 if the claim is no number. */
export function relativeError({ claimed, correct }: Comparison): number {
  if (!Number.isFinite(claimed)) return 1;
  return Math.abs(claimed - correct) / Math.max(Math.abs(claimed), Math.abs(correct));
}

/** The largest size among those values that are finite. */
export function largest(values: Iterable<number>): number {
  let size = 0;
  for (const value of values) if (Number.isFinite(value)) size = Math.max(size, Math.abs(value));
  return size;
}
