import { VARIABLE_KINDS, type Variables } from './model.js';

const BINARY = VARIABLE_KINDS.indexOf('binary');

/** The bounds, narrowed to 0 and 1 for binary variables. SIF's ZERO-ONE marker sets no bounds of its own. */
export function boundsWithBinaries({ lower, upper, kind }: Variables): Pick<Variables, 'lower' | 'upper'> {
  if (!kind.includes(BINARY)) return { lower, upper };
  return {
    lower: lower.map((bound, j) => (kind[j] === BINARY ? Math.max(bound, 0) : bound)),
    upper: upper.map((bound, j) => (kind[j] === BINARY ? Math.min(bound, 1) : bound)),
  };
}
