// Engines add a row's parts in any order, and its constants are merged. That is harmless unless parts cancel: with
// Σ (1 − cos xᵢ) taken apart, the rounding of n swamps the result. So a sum that may cancel is kept whole.
import { isConstant, isHeavy, isScaling, isSum, SHORT_SUM, withoutScaling, type Operator, type Term } from '../term.js';
import { isSmall } from './small.js';

const NEVER_NEGATIVE: ReadonlySet<Operator> = new Set<Operator>(['abs', 'sqrt', 'exp']);

/** Whether the whole of a row is a scaled sum that must not be multiplied out, such as (b − a) / h. */
export function isFragileRow(row: Term): boolean {
  const isOnlyNegated = row.operator === 'neg' && isSum(row.arg(0));
  return isScaling(row) && !isOnlyNegated && isFragile(withoutScaling(row), false);
}

/** Whether argument k of a sum stays whole. The sum has this weight in `row`. */
export function staysWhole(sum: Term, k: number, weight: number, row: Term): boolean {
  const addend = sum.arg(k);
  if (addend.parts === 1) return false;
  if (k === 0 && sum.operator !== 'sum' && isSum(addend)) {
    // Engines add a row's variables first, and in order. The start of a long chain is no different from its rest.
    if (Math.abs(weight) === 1 && holdsOnlyVariables(addend)) return false;
    if (row.parts > 2 * SHORT_SUM && sum.arg(1).parts <= SHORT_SUM) return false;
  }
  return isFragile(withoutScaling(addend), sum.parts >= SHORT_SUM * addend.parts);
}

/** `isOneOfMany` says that the errors of taking it apart would add up with those of its like. */
function isFragile(sum: Term, isOneOfMany: boolean): boolean {
  if (!isSum(sum) || sum.weights) return false;
  const hasConstant = sum.args.some(isConstant);
  if (sum.parts > SHORT_SUM) return (isOneOfMany || !isHeavy(sum)) && (hasConstant || sum.operator === 'sub');
  return !signOf(sum) && (isOneOfMany || (hasConstant && sum.parts === 2) || isSmall(sum));
}

function holdsOnlyVariables(term: Term): boolean {
  const core = withoutScaling(term);
  return core.operator === 'variable' || (!isHeavy(core) && isSum(core) && core.args.every(holdsOnlyVariables));
}

/** 1 if a term is never negative, −1 if it is never positive, and 0 if its form does not tell. */
export function signOf(term: Term): number {
  let sign = 1;
  let core = term;
  for (; !isConstant(core) && isScaling(core); core = core.through as Term) {
    if (core.operator === 'neg' || core.args.some((arg) => isConstant(arg) && arg.value < 0)) sign = -sign;
  }
  const { operator, value } = core;
  if (isConstant(core)) return value < 0 ? -sign : sign;
  const isSquare = operator === 'power' ? value % 2 === 0 : operator === 'mul' && core.arg(0) === core.arg(1);
  if (isSquare || NEVER_NEGATIVE.has(operator)) return sign;
  if (!isSum(core) || core.parts > SHORT_SUM || core.weights) return 0;

  const first = signOf(core.arg(0));
  for (let k = 1; first && k < core.arity; k++) {
    if (signOf(core.arg(k)) !== (operator === 'sub' ? -first : first)) return 0;
  }
  return sign * first;
}
