import { CutegradError } from '../model/errors.js';
import { describe, listOf } from './arguments.js';
import { RealArray } from './arrays.js';
import { Real, type RealLike } from './expression.js';
import { taking } from './extras.js';
import { termsOf, total, totalOver, type Reduction, type TermOf } from './sums.js';
import { apply, constantTerm, type Term } from './term.js';

const number = constantTerm;
const isEqual = (a: Term, b: Term): Term => apply('eq', [a, b]);

function someItems<Item>(user: string, items: Iterable<Item>): Iterable<Item> & { readonly length: number } {
  const list = items instanceof RealArray ? items : listOf(items, user);
  if (!list.length) throw new CutegradError(`${user} needs at least one term`);
  return list as Item[];
}

/** The mean of the terms, or of term(item) over the items. */
export const mean: Reduction = taking(2, 'mean', <Item>(items: Iterable<Item>, term?: TermOf<Item>): Real => {
  const list = someItems('mean()', items);
  return new Real(apply('div', [totalOver('mean()', list, term), number(list.length)]));
});

/** The 1-, 2- or ∞-norm of all the entries of a list or an array. Its derivatives at 0 are 0. */
export const norm = taking(2, 'norm', (entries: Iterable<RealLike>, order: number = 2): Real => {
  if (order !== 1 && order !== 2 && order !== Infinity) {
    throw new CutegradError(`The order of a norm must be 1, 2 or Infinity, not ${describe(order)}`);
  }
  const terms = termsOf('norm()', entries);
  if (!terms.length) return new Real(number(0));
  const flatAtZero = (size: Term): Term => apply('select', [isEqual(size, number(0)), number(0), size]);
  const sizes = terms.map((term) => apply('abs', [term]));
  if (order === 1) return new Real(total(sizes.map(flatAtZero)));
  if (order === Infinity) return new Real(flatAtZero(largest(sizes)));

  // The unit is 1 unless the squares would overflow or underflow.
  const unit = apply('unitFor', [total(sizes)]);
  const squares = total(terms.map((term) => apply('mul', [term, apply('div', [term, unit])])));
  return new Real(apply('mul', [unit, apply('flatSqrt', [apply('div', [squares, unit])])]));
});

/** log Σ exp(term), with no overflow, and accurate even where one term dominates. */
export const logSumExp: Reduction = taking(2, 'logSumExp', <Item>(items: Iterable<Item>, term?: TermOf<Item>): Real => {
  const terms = termsOf('logSumExp()', someItems('logSumExp()', items), term);
  if (terms.length === 1) return new Real(terms[0]);
  const choose = (test: Term, a: Term, b: Term): Term => apply('select', [test, a, b]);
  const top = largest(terms);
  const gaps = terms.map((each) => apply('sub', [each, top]));
  const isWithin = (gap: Term, margin: number): Term => apply('not', [apply('lt', [gap, number(-margin)])]);
  // Where one term is well ahead, its own 1 would swamp the others, in the value and in the Hessian, so it is left out.
  // The two margins keep that choice safe from rounding.
  const isAhead = isEqual(total(gaps.map((gap) => choose(isWithin(gap, Math.LN2), number(1), number(0)))), number(1));
  const others = gaps.map((gap) => choose(apply('and', [isAhead, isWithin(gap, 0.5)]), number(0), apply('exp', [gap])));
  const rest = apply('sub', [total(others), choose(isAhead, number(0), number(1))]);
  return new Real(apply('add', [top, apply('log1p', [rest])]));
});

/** In pairs, so that its depth is logarithmic. At a tie it is still the first. */
function largest(terms: readonly Term[]): Term {
  if (terms.length === 1) return terms[0];
  const half = 2 ** (Math.ceil(Math.log2(terms.length)) - 1);
  return apply('max', [largest(terms.slice(0, half)), largest(terms.slice(half))]);
}
