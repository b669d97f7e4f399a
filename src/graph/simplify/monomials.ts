import type { Node } from '../node.js';
import { Rational } from './rational.js';

/** A coefficient times powers of nodes that are not looked into. No exponent is zero. */
export interface Monomial {
  readonly coefficient: Rational;
  readonly factors: ReadonlyMap<Node, Rational>;
}

/** Monomials to be added. The empty sum is zero. */
export type Sum = readonly Monomial[];

export function constantMonomial(coefficient: Rational): Monomial {
  return { coefficient, factors: new Map() };
}

export function powerOf(base: Node, exponent = Rational.ONE): Monomial {
  return { coefficient: Rational.ONE, factors: new Map(exponent.sign ? [[base, exponent]] : []) };
}

export function product(a: Monomial, b: Monomial): Monomial {
  const factors = new Map(a.factors);
  for (const [base, exponent] of b.factors) {
    const total = exponentOf(a, base).plus(exponent);
    if (total.sign) factors.set(base, total);
    else factors.delete(base);
  }
  return { coefficient: a.coefficient.times(b.coefficient), factors };
}

export function quotient(a: Monomial, b: Monomial): Monomial {
  return product(a, raised(b, -1));
}

export function raised({ coefficient, factors }: Monomial, integer: number): Monomial {
  if (integer === 0) return constantMonomial(Rational.ONE);
  const times = Rational.of(integer);
  return {
    coefficient: coefficient.power(integer),
    factors: new Map(Array.from(factors, ([base, exponent]) => [base, exponent.times(times)])),
  };
}

export function scaled(sum: Sum, factor: Rational): Sum {
  return sum.map((term) => ({ ...term, coefficient: term.coefficient.times(factor) }));
}

export function exponentOf(term: Monomial, base: Node): Rational {
  return term.factors.get(base) ?? Rational.ZERO;
}

/** The value of a sum that is a plain number. */
export function numberOf(sum: Sum): Rational | undefined {
  if (!sum.length) return Rational.ZERO;
  return sum.length === 1 && !sum[0].factors.size ? sum[0].coefficient : undefined;
}

/** What all the terms have in common: the least power of each factor, and a coefficient that divides the others. */
export function commonFactor(sum: Sum): Monomial {
  const factors = new Map<Node, Rational>();
  for (const [base, first] of sum[0].factors) {
    const exponents = sum.map((term) => exponentOf(term, base));
    if (exponents.every((exponent) => exponent.sign === first.sign)) factors.set(base, smallest(exponents));
  }
  const least = smallest(sum.map((term) => term.coefficient)).abs();
  const dividesAll = sum.every((term) => term.coefficient.over(least).isInteger);
  return { coefficient: dividesAll ? least : Rational.ONE, factors };
}

function smallest(values: readonly Rational[]): Rational {
  return values.reduce((a, b) => (Math.abs(b.toNumber()) < Math.abs(a.toNumber()) ? b : a));
}

/** Whether `term` has every factor of `part`, on the same side of the fraction bar and to at least that power. */
export function contains(term: Monomial, part: Monomial): boolean {
  return [...part.factors].every(([base, exponent]) => exponentOf(term, base).over(exponent).toNumber() >= 1);
}
