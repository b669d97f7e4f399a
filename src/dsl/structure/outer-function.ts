import { PIECEWISE } from '../../graph/operations.js';
import { PostOrder } from '../post-order.js';
import {
  isConstant,
  isExponential,
  isHeavy,
  isOverInputs,
  isScaling,
  isSum,
  varies,
  withoutScaling,
  type Term,
} from '../term.js';
import { mayUnderflow } from './cuts.js';
import { linearForm } from './linear-form.js';
import { isSmall } from './small.js';

/** How far down a chain of functions of one value the search goes. */
const MAX_DEPTH = 32;

export const isLinear = (term: Term): boolean => isSum(term) || isScaling(term);

/** Whether an operation can be flat in an argument, whatever that argument's own slope is. */
function mayBeFlat({ operator }: Term): boolean {
  if (typeof operator === 'object') return true;
  if (operator === 'constant' || operator === 'variable' || operator === 'sum' || operator === 'power') return false;
  return PIECEWISE.has(operator);
}

export function isDeclared({ operator }: Term, kind: 'element' | 'group'): boolean {
  return typeof operator === 'object' && operator.kind === kind;
}

/**
 * The a such that `term` is F(a), with F a nonlinear function of that one value, if it makes a good group.
 * The outermost sum gives the simplest F, but a long one wins wherever it lies, so that it can be split.
 * With `orResidual`, whatever is squared serves too, so that a sum of squares has one group for each residual.
 */
export function groupArgument(term: Term, orResidual: boolean, isNested: boolean): Term | undefined {
  const argument = candidate(term, orResidual, isNested);
  if (!argument || !isSmall(term, argument)) return undefined;
  return varies(argument) || argument.fixed !== undefined ? argument : undefined;
}

function isSquare({ operator, value }: Term): boolean {
  return operator === 'power' && value === 2;
}

function isPower({ operator }: Term): boolean {
  return operator === 'pow' || operator === 'power';
}

function isSlow(term: Term): boolean {
  for (let k = 0; k < term.arity; k++) if (!isConstant(term.arg(k)) && mayUnderflow(term, k)) return true;
  return false;
}

function candidate(term: Term, orResidual: boolean, isNested: boolean): Term | undefined {
  let argument: Term | undefined;
  let isUnderSum = false;
  let isUnderFlat = false;
  let isUnderSlow = false;
  let isUnderPower = false;
  let isOutermost = true;

  for (let outer = term, depth = 0; outer.through && depth < MAX_DEPTH; outer = outer.through, depth++) {
    const operations = operationsAbove(outer.through, outer);
    if (operations.every(isLinear)) continue;
    if (!argument && !isUnderSum && isDeclared(outer, 'group')) return outer.arg(0);
    isUnderSum ||= isSum(outer);
    isUnderFlat ||= operations.some(mayBeFlat);

    const inner = withoutScaling(outer.through);
    const isResidual = orResidual && isSquare(outer);
    const isWanted = isLongSum(inner) || (!argument && !isUnderSum && (isSum(inner) || isResidual));
    // Only within one type can a flat F hide an infinite ∇a, a zero ∇a hide an infinite F′, or a large ∇a make up
    // for an F″ that underflows. So a nonlinear argument must be squared, or too large for an element.
    isUnderSlow ||= operations.some(isSlow);
    // Engines keep a group's curvature in range by themselves, unless F is a power or its argument an intermediate.
    isUnderPower ||= operations.some(isPower);
    const needsUnit =
      isWanted && isUnderSlow && (isNested || isUnderPower) && linearForm(inner).parts.some(isExponential);
    const mayBeNonlinear = !isUnderFlat && ((isSquare(outer) && isOutermost) || !isSmall(inner));
    if (isWanted && !needsUnit && (mayBeNonlinear || isAffineSum(inner))) argument = inner;
    isOutermost = false;
  }
  return argument;
}

/** The terms that make `outer` of `inner`, which all its variables pass through. */
export function operationsAbove(inner: Term, outer: Term): Term[] {
  if (hasOnePart(outer)) return [outer];
  const terms = new PostOrder().walk(outer, (term) => term !== inner).toArray();
  return terms.filter((term) => term !== inner && !isConstant(term));
}

/** Whether just one of a term's arguments holds variables. */
function hasOnePart(term: Term): boolean {
  let parts = 0;
  for (let k = 0; k < term.arity && parts < 2; k++) if (!isConstant(term.arg(k))) parts++;
  return parts === 1;
}

/** Whether a term is a heavy sum of several parts, perhaps scaled and shifted. */
function isLongSum(term: Term): boolean {
  let inner = term;
  while (isLinear(inner) && hasOnePart(inner)) inner = inner.through as Term;
  return isSum(inner) && isHeavy(inner);
}

function isAffine(part: Term): boolean {
  return part.operator === 'variable' || isAffineSum(withoutScaling(part));
}

function isAffineSum(term: Term): boolean {
  return isSum(term) && (isOverInputs(term) || linearForm(term).parts.every(isAffine));
}
