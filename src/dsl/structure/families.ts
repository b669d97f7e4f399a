import type { OperationName } from '../../graph/operations.js';
import { datumOf, FamilySum } from '../family.js';
import { apply, constantTerm, isConstant, isHeavy, isScaling, SHORT_SUM, type Term } from '../term.js';
import { addendsOf, isDataRow, shareOf, splits, weighted, type LinearForm } from './linear-form.js';
import { isLinear, operationsAbove } from './outer-function.js';
import { isSmall } from './small.js';

/** A family that lies deeper among the objective's addends is written member by member. */
const MAX_VISITS = 1000;
/** Each family has its own copy of its matrix. With more than this, the rows are better shared as intermediates. */
const MAX_COPIES = 4;

/** A group for each member of a family: `outer`, as a function of `argument`. */
export interface GroupFamily {
  readonly count: number;
  readonly outer: Term;
  readonly argument: Term;
  readonly addends: LinearForm;
}

/** The sums of families in sign·objective that make groups, and the objective without them. */
export function withoutFamilies(objective: Term, sign: number): { families: GroupFamily[]; rest: Term } {
  const families: GroupFamily[] = [];
  let visits = 0;
  const without = (term: Term, weight: number): Term => {
    if (!isHeavy(term) || weight === 0 || !Number.isFinite(weight) || ++visits > MAX_VISITS) return term;
    if (term instanceof FamilySum) {
      const family = groupsOf(term, weight);
      if (!family || isCopiedTooOften(family, families)) return term;
      families.push(family);
      return constantTerm(0);
    }
    if (!splits(term) || term.weights || term.arity > SHORT_SUM) return term;
    const before = families.length;
    const args = term.args.map((arg, k) => without(arg, shareOf(term, k, weight)));
    return families.length > before ? apply(term.operator as OperationName | 'sum', args) : term;
  };
  return { rest: without(objective, sign), families };
}

/** Whether it has as many members as inputs, so that even its Hessian is no larger than its data. */
export function isTall({ count, argument }: GroupFamily): boolean {
  return count >= argument.parts;
}

/** Whether a member has a factor of 0, and so no group. */
export function isDropped({ outer, argument }: GroupFamily, member: number): boolean {
  for (let term = outer; term !== argument && isScaling(term); term = term.through as Term) {
    if (term.operator === 'mul' && datumOf(term.arg(isConstant(term.arg(0)) ? 0 : 1), member) === 0) return true;
  }
  return false;
}

/** The argument is the outermost sum of rows, variables and data that all of the formula is a function of. */
function groupsOf({ formula, arity: count }: FamilySum, weight: number): GroupFamily | undefined {
  let isAffine = true;
  for (let outer = formula; outer.through; outer = outer.through) {
    const argument = outer.through;
    isAffine &&= operationsAbove(argument, outer).every(isLinear);
    const addends = addendsOf(argument);
    if (!addends) continue;
    return isAffine || !isSmall(formula, argument)
      ? undefined
      : { count, outer: weighted(formula, weight), argument, addends };
  }
  return undefined;
}

function isCopiedTooOften({ addends }: GroupFamily, others: readonly GroupFamily[]): boolean {
  const copiesOf = (row: Term): number => others.filter((other) => other.addends.parts.includes(row)).length;
  return addends.parts.some((part) => isDataRow(part) && copiesOf(part) >= MAX_COPIES);
}
