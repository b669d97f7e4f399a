import { isConstant, isHeavy, type Term } from '../term.js';

/** A type's derivatives are worked out symbolically, at a cost of its nodes times its variables. */
const MAX_NODES = 160;
const MAX_VARIABLES = 24;

/** Whether a term makes a good type as it stands. `input`, if given, counts as a variable. */
export function isSmall(term: Term, input?: Term): boolean {
  if (!isHeavy(term) || term === input) return true;
  if (term.weights) return false;
  const seen = new Set([term]);
  let variables = 0;
  for (const next of seen) {
    if (next === input || next.operator === 'variable') variables++;
    else if (next.weights || next.arity > MAX_NODES) return false;
    else if (!isConstant(next)) for (let k = 0; k < next.arity; k++) seen.add(next.arg(k));
    if (seen.size > MAX_NODES || variables > MAX_VARIABLES) return false;
  }
  return true;
}
