import { CutegradError } from '../model/errors.js';
import { checkFunction, labelOf, listOf, mapAt } from './arguments.js';
import { Real, realTerm, type RealLike } from './expression.js';
import { SHORT_SUM } from './structure/cancellation.js';
import { apply, constantTerm, isConstant, power, weightedSum, type Term } from './term.js';

type TermOf<Item> = (item: Item, position: number) => RealLike;

function termsOf<Item>(user: string, items: Iterable<Item>, term?: TermOf<Item>): Term[] {
  const list = listOf(items, user);
  if (term !== undefined) checkFunction(term, user);
  return mapAt(
    list,
    (item, position) => realTerm(term ? term(item, position) : (item as RealLike)),
    (item, position) => `term ${term ? labelOf(item, position) : position} of ${user}`,
  );
}

function total(terms: readonly Term[]): Real {
  return new Real(terms.length === 1 ? terms[0] : apply('sum', terms));
}

/** Σ terms, or Σ term(item) over the items. An empty sum is 0. */
export function sum(terms: Iterable<RealLike>): Real;
export function sum<Item>(items: Iterable<Item>, term: (item: Item, position: number) => RealLike): Real;
export function sum<Item>(items: Iterable<Item>, term?: TermOf<Item>): Real {
  return total(termsOf('sum()', items, term));
}

/** Σ residual², the objective of a least-squares problem. There is no factor ½. */
export function sumOfSquares(residuals: Iterable<RealLike>): Real;
export function sumOfSquares<Item>(items: Iterable<Item>, residual: (item: Item, position: number) => RealLike): Real;
export function sumOfSquares<Item>(items: Iterable<Item>, residual?: TermOf<Item>): Real {
  return total(termsOf('sumOfSquares()', items, residual).map((term) => power(term, 2)));
}

/** Π factors, or Π factor(item) over the items. An empty product is 1. */
export function product(factors: Iterable<RealLike>): Real;
export function product<Item>(items: Iterable<Item>, factor: (item: Item, position: number) => RealLike): Real;
export function product<Item>(items: Iterable<Item>, factor?: TermOf<Item>): Real {
  const factors = termsOf('product()', items, factor);
  return new Real(factors.length ? factors.reduce((a, b) => apply('mul', [a, b])) : constantTerm(1));
}

/** Σ aᵢ·bᵢ */
export function dot(a: Iterable<RealLike>, b: Iterable<RealLike>): Real {
  const [left, right] = [listOf(a, 'dot()'), listOf(b, 'dot()')];
  if (left.length !== right.length) {
    throw new CutegradError(`dot() needs lists of one length, not ${left.length} and ${right.length}`);
  }
  const terms = (list: readonly RealLike[]): Term[] =>
    mapAt(list, realTerm, (_, position) => `term ${position} of dot()`);
  if (isData(left)) return new Real(weightedBy(left, terms(right)));
  if (isData(right)) return new Real(weightedBy(right, terms(left)));
  const factors = terms(right);
  const times = (factor: Term, k: number): Term => apply('mul', [factor, factors[k]]);
  return total(mapAt(terms(left), times, (_, position) => `term ${position} of dot()`));
}

function isData(list: readonly RealLike[]): list is readonly number[] {
  return list.every(Number.isFinite);
}

/** Σ data[k]·terms[k], for finite data. A long row keeps `terms` itself unless some of its products drop out. */
export function weightedBy(data: ArrayLike<number>, terms: readonly Term[]): Term {
  const product = (term: Term, k: number): Term => apply('mul', [constantTerm(data[k]), term]);
  if (terms.length <= SHORT_SUM) return total(terms.map(product)).term;

  const isKept = (term: Term, k: number): boolean => data[k] !== 0 && !isConstant(term);
  if (terms.every(isKept)) return weightedSum(terms, new Float64Array(data));
  const kept = terms.filter(isKept);
  const constants = terms.flatMap((term, k) => (isConstant(term) ? [product(term, k)] : []));
  const weights = new Float64Array(data).filter((_, k) => isKept(terms[k], k));
  const variable = terms.findIndex((term) => !isConstant(term));
  // A row of zeros is still an expression of its model, so that it is no error to divide by it.
  const row = kept.length ? [weightedSum(kept, weights)] : variable >= 0 ? [product(terms[variable], variable)] : [];
  return total(constants.length ? [...row, apply('sum', constants)] : row).term;
}
