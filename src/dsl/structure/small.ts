import { isConstant, isHeavy, type Term } from '../term.js';

/** A type's derivatives are worked out symbolically, at a cost of its nodes times its variables. */
const MAX_NODES = 160;
const MAX_VARIABLES = 24;

/** Whether a term makes a good type as it stands. `input`, if given, counts as a variable. */
export function isSmall(term: Term, input?: Term): boolean {
  if (!isHeavy(term) || term === input) return true;
  // For so few terms a list is quicker than a set.
  const seen = [term];
  let variables = 0;
  for (let place = 0; place < seen.length; place++) {
    const next = seen[place];
    if (next === input || next.operator === 'variable') variables++;
    else if (!isConstant(next)) {
      if (next.weights || next.arity > MAX_NODES) return false;
      for (let k = 0; k < next.arity; k++) if (!seen.includes(next.arg(k))) seen.push(next.arg(k));
    }
    if (seen.length > MAX_NODES || variables > MAX_VARIABLES) return false;
  }
  return true;
}
