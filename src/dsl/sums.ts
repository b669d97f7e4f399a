import { CutegradError } from '../model/errors.js';
import { checkFunction, labelOf, listOf, mapAt } from './arguments.js';
import { RealArray } from './arrays.js';
import { Real, realTerm, type RealLike } from './expression.js';
import { asCallback, taking } from './extras.js';
import { FamilySum } from './family.js';
import { checkSameNames } from './layout.js';
import { apply, constantTerm, holdsNoConstant, isConstant, power, SHORT_SUM, weightedSum, type Term } from './term.js';

export type TermOf<Item> = (item: Item, position: number) => RealLike;

/** A function of a list of terms, or of term(item) over a list of items. */
export interface Reduction {
  (terms: Iterable<RealLike>): Real;
  <Item>(items: Iterable<Item>, term: (item: Item, position: number) => RealLike): Real;
}

export function termsOf<Item>(user: string, items: Iterable<Item>, term?: TermOf<Item>): Term[] {
  if (items instanceof RealArray && term === undefined) return [...items.terms];
  const list = listOf(items, user);
  if (term !== undefined) checkFunction(term, user);
  const termOf = term && asCallback(term);
  return mapAt(
    list,
    (item, position) => realTerm(termOf ? termOf(item, position) : (item as RealLike)),
    (item, position) => `term ${term ? labelOf(item, position) : position} of ${user}`,
  );
}

export function total(terms: readonly Term[]): Term {
  return terms.length === 1 ? terms[0] : apply('sum', terms);
}

/** The sum of the terms, or of `each` of them. */
export function totalOver<Item>(
  user: string,
  items: Iterable<Item>,
  term?: TermOf<Item>,
  each?: (term: Term) => Term,
): Term {
  const terms = (): Term[] => (each ? termsOf(user, items, term).map(each) : termsOf(user, items, term));
  if (items instanceof RealArray && items.family && term === undefined) {
    const { formula } = items.family;
    return new FamilySum(each?.(formula) ?? formula, items.length, terms);
  }
  return total(terms());
}

/** Σ terms, or Σ term(item) over the items. An empty sum is 0. */
export const sum: Reduction = taking(2, 'sum', <Item>(items: Iterable<Item>, term?: TermOf<Item>): Real => {
  return new Real(totalOver('sum()', items, term));
});

/** Σ residual², the objective of a least-squares problem. There is no factor ½. */
export const sumOfSquares: Reduction = taking(
  2,
  'sumOfSquares',
  <Item>(items: Iterable<Item>, residual?: TermOf<Item>): Real => {
    return new Real(totalOver('sumOfSquares()', items, residual, (term) => power(term, 2)));
  },
);

/** Π factors, or Π factor(item) over the items. An empty product is 1. */
export const product: Reduction = taking(2, 'product', <Item>(items: Iterable<Item>, factor?: TermOf<Item>): Real => {
  const factors = termsOf('product()', items, factor);
  return new Real(factors.length ? factors.reduce((a, b) => apply('mul', [a, b])) : constantTerm(1));
});

/** Σ aᵢ·bᵢ */
export const dot = taking(2, 'dot', (a: Iterable<RealLike>, b: Iterable<RealLike>): Real => {
  const [left, right] = [factorsOf(a), factorsOf(b)];
  if (left.length !== right.length) {
    throw new CutegradError(`dot() needs lists of one length, not ${left.length} and ${right.length}`);
  }
  if (a instanceof RealArray && b instanceof RealArray && a.layout.size === b.layout.size)
    checkSameNames(a.layout, 0, b.layout, 0);
  return new Real(sumOfProducts(left, right));
});

/** Finite data stay numbers. */
export type Factors = Float64Array | readonly Term[];

function factorsOf(items: Iterable<RealLike>): Factors {
  if (items instanceof RealArray) return items.data?.every(Number.isFinite) ? items.data : items.terms;
  const list = listOf(items, 'dot()');
  return list.every(Number.isFinite) ? new Float64Array(list as number[]) : termsOf('dot()', list);
}

/** It keeps both lists, which must never change. */
export function sumOfProducts(left: Factors, right: Factors): Term {
  if (left instanceof Float64Array) {
    if (!(right instanceof Float64Array)) return weightedBy(left, right);
    return constantTerm(left.reduce((partial, value, k) => partial + value * right[k], 0));
  }
  if (right instanceof Float64Array) return weightedBy(right, left);
  const times = (factor: Term, k: number): Term => apply('mul', [factor, right[k]]);
  return total(mapAt(left, times, (_, position) => `term ${position} of dot()`));
}

/** A long row of data stays a row of numbers, and shares `terms` unless some of its products drop out. */
function weightedBy(data: Float64Array, terms: readonly Term[]): Term {
  if (terms.length > SHORT_SUM && !data.includes(0) && holdsNoConstant(terms)) return weightedSum(terms, data);
  const times = (term: Term, k: number): Term => apply('mul', [constantTerm(data[k]), term]);
  if (terms.length <= SHORT_SUM) return total(terms.map(times));

  const isKept = (k: number): boolean => data[k] !== 0 && !isConstant(terms[k]);
  const kept = terms.filter((_, k) => isKept(k));
  const constants = terms.flatMap((term, k) => (isConstant(term) ? [times(term, k)] : []));
  const first = terms.findIndex((term) => !isConstant(term));
  // A row of zeros is still an expression of its model, so that it is no error to divide by it.
  const row = kept.length
    ? [
        weightedSum(
          kept,
          data.filter((_, k) => isKept(k)),
        ),
      ]
    : first >= 0
      ? [times(terms[first], first)]
      : [];
  return total(constants.length ? [...row, apply('sum', constants)] : row);
}
