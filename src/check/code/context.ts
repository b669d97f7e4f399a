import type { Tally } from '../tally.js';
import type { Site } from './claims.js';
import type { Reference } from './reference.js';
import type { Setup } from './setup.js';

export interface Sample extends Site {
  readonly isStart: boolean;
  readonly label: string;
}

/** What the checks of all the user's functions share. */
export interface Check {
  readonly setup: Setup;
  readonly reference: Reference;
  /** How many random points were asked for. `samples` lacks any at which the user's functions threw. */
  readonly points: number;
  readonly samples: readonly Sample[];
  readonly tolerance: number;
}

/** One position of a vector or matrix, over all the points. */
export interface Entry {
  readonly position: number;
  readonly tally: Tally<Sample>;
  /** Whether the user's function gave it a value other than zero at any point. */
  isClaimed: boolean;
  /** Whether a sparse matrix left it out, at a point where it was wrong. */
  isMissing: boolean;
  /** Whether a sparse matrix holds it, though it was zero on both sides at every point. */
  isIdle: boolean;
}
