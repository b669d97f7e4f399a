import type { Comparison } from '../judge.js';
import type { Claim, FunctionName, Quantity, Site } from './claims.js';
import type { Entries } from './entries.js';

/** A claim against the correct values, at one site. */
export interface Comparisons {
  /** By position. Positions that are zero on both sides may be absent. */
  readonly entries: Map<number, Comparison>;
  /** If `entries` holds only some of the columns: by row, the slope along one direction through all of them. */
  readonly direction?: Map<number, Comparison>;
}

/** Where the correct values come from: AD, or differences. */
export interface Reference {
  /** NaN outside the domain. */
  valueOf(quantity: Quantity, site: Site): Float64Array;
  /** The user's functions that `valueOf` trusts for this quantity. */
  sourcesOf(quantity: Quantity): readonly FunctionName[];
  /** Given a `column`, it need compare no other. */
  compare(claim: Claim, site: Site, claimed: Entries, column?: number): Comparisons;
}
