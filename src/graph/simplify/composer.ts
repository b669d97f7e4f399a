import type { Graph } from '../graph.js';
import { argumentsOf, type Node } from '../node.js';
import { Rational } from './rational.js';
import {
  commonFactor,
  constantMonomial,
  contains,
  exponentOf,
  powerOf,
  product,
  quotient,
  raised,
  type Sum,
  type Monomial,
} from './monomials.js';

/** Longer sums are not searched for factors that some of their terms share. */
const MAX_GROUPED_TERMS = 64;
const KIND_ORDER = ['constant', 'parameter', 'variable', 'operation', 'call'];

/** Turns sums of terms back into short formulas: it factors them, and uses the kept nodes where they save writing. */
export class Composer {
  private readonly ranks = new Map<Node, number>();
  private readonly keys = new WeakMap<Monomial['factors'], string>();
  private readonly sizes = new Map<Node, number>();
  /** Each kept node over its own definition: a term equal to 1, by which any other may be multiplied. */
  private readonly identities: { readonly definition: Monomial; readonly one: Monomial }[] = [];

  constructor(
    private readonly g: Graph,
    private readonly keep: ReadonlySet<Node>,
    private readonly generic: boolean,
  ) {}

  /** Makes the kept `node` available wherever its `definition` turns up. */
  define(node: Node, definition: Monomial): void {
    if (definition.factors.size) this.identities.push({ definition, one: quotient(powerOf(node), definition) });
  }

  /** Adds like terms, and sorts them so that equal sums compose to one node. */
  collect(terms: Sum): Sum {
    const like = new Map<string, Monomial>();
    for (const term of terms) {
      const key = this.keyOf(term);
      const earlier = like.get(key);
      like.set(key, earlier ? { ...term, coefficient: term.coefficient.plus(earlier.coefficient) } : term);
    }
    const sorted = [...like].sort(([a], [b]) => (a < b ? -1 : 1));
    return sorted.map(([, term]) => term).filter((term) => term.coefficient.sign);
  }

  /** A sum that is not zero as one term: the common factor, times the rest as a node. */
  factor(sum: Sum): Monomial {
    if (sum.length === 1) return sum[0];
    const common = commonFactor(sum);
    const rest = this.collect(sum.map((term) => quotient(term, common)));
    const sign = constantMonomial(Rational.of(rest[0].coefficient.sign));
    const positive = rest.map((term) => product(term, sign));
    return product(product(common, sign), powerOf(this.addUp(this.grouped(positive))));
  }

  compose(sum: Sum): Node {
    if (!sum.length) return this.g.zero;
    const factored = this.addUp([this.factor(sum)]);
    const plain = this.addUp(sum);
    return this.sizeOf(factored) <= this.sizeOf(plain) ? factored : plain;
  }

  /** About how many symbols it takes to write `root`. */
  sizeOf(root: Node): number {
    const pending = [root];
    while (pending.length) {
      const node = pending[pending.length - 1];
      const args = this.keep.has(node) ? [] : argumentsOf(node);
      const unknown = args.filter((arg) => !this.sizes.has(arg));
      if (unknown.length) pending.push(...unknown);
      else this.sizes.set(pending.pop() as Node, 1 + args.reduce((size, arg) => size + (this.sizes.get(arg) ?? 0), 0));
    }
    return this.sizes.get(root) as number;
  }

  /** Horner's rule, greedily: the terms that share the most telling factor become one, until none share any. */
  private grouped(sum: Sum): Sum {
    if (sum.length > MAX_GROUPED_TERMS) return sum;
    let best: { terms: Sum; saving: number } | undefined;
    for (const [base, exponent] of sum.flatMap((term) => [...term.factors])) {
      const terms = sum.filter((term) => exponentOf(term, base).sign === exponent.sign);
      const saving = (terms.length - 1) * (this.sizeOf(base) + 1);
      if (terms.length < sum.length && saving > (best?.saving ?? 0)) best = { terms, saving };
    }
    if (!best) return sum;
    const { terms } = best;
    const merged = this.factor(terms);
    const isShorter = this.sizeOf(this.addUp([merged])) < this.sizeOf(this.addUp(terms));
    return [...(isShorter ? [merged] : terms), ...this.grouped(sum.filter((term) => !terms.includes(term)))];
  }

  /** Positive terms go first, which saves a sign. */
  private addUp(sum: Sum): Node {
    const { g } = this;
    const terms = sum.map((term) => this.withKeptNodes(term));
    const [first, ...others] = terms.sort((a, b) => b.coefficient.sign - a.coefficient.sign);
    return others.reduce((total, { coefficient, factors }) => {
      const size = this.multiplyOut({ coefficient: coefficient.abs(), factors });
      return coefficient.sign < 0 ? g.sub(total, size) : g.add(total, size);
    }, this.multiplyOut(first));
  }

  private withKeptNodes(term: Monomial): Monomial {
    let best = term;
    for (const { definition, one } of this.identities) {
      for (const power of matchingPowers(term, definition)) {
        // Otherwise the rewrite brings in a factor that the term lacked, and perhaps a division by zero.
        if (!this.generic && !contains(term, raised(definition, power))) continue;
        const rewritten = product(term, raised(one, power));
        if (this.costOf(rewritten) < this.costOf(best)) best = rewritten;
      }
    }
    return best === term ? term : this.withKeptNodes(best);
  }

  private costOf({ coefficient, factors }: Monomial): number {
    const unlessUnit = (value: Rational): number => (value.abs().equals(Rational.ONE) ? 0 : 1.5);
    let cost = unlessUnit(coefficient);
    for (const [base, exponent] of factors) cost += this.sizeOf(base) + 1 + unlessUnit(exponent);
    return cost;
  }

  private multiplyOut(term: Monomial): Node {
    const { g } = this;
    const [top, bottom] = asFraction(term.coefficient.abs());
    const above = top === 1 ? [] : [g.constant(top)];
    const below = bottom === 1 ? [] : [g.constant(bottom)];
    for (const [base, exponent] of this.sortedFactors(term)) {
      (exponent.sign > 0 ? above : below).push(this.power(base, exponent.abs()));
    }
    above[0] ??= g.one;
    if (term.coefficient.sign < 0) above[0] = negative(g, above[0]);
    const multiply = (nodes: readonly Node[]): Node => nodes.reduce((a, b) => g.mul(a, b));
    return below.length ? g.div(multiply(above), multiply(below)) : multiply(above);
  }

  private power(base: Node, exponent: Rational): Node {
    if (exponent.equals(Rational.ONE)) return base;
    if (exponent.equals(Rational.HALF)) return this.g.apply('sqrt', base);
    return this.g.apply('pow', base, this.multiplyOut(constantMonomial(exponent)));
  }

  /** Numbers, then names, then longer factors. */
  private sortedFactors(term: Monomial): [Node, Rational][] {
    return [...term.factors].sort(
      ([a], [b]) =>
        this.sizeOf(a) - this.sizeOf(b) ||
        KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind) ||
        ('index' in a && 'index' in b ? a.index - b.index : this.rankOf(a) - this.rankOf(b)),
    );
  }

  /** Equal for like terms. It sorts by first appearance, and the constant term last. */
  private keyOf({ factors }: Monomial): string {
    let key = this.keys.get(factors);
    if (key === undefined) {
      const parts = Array.from(factors, ([base, power]) => `${String(this.rankOf(base)).padStart(9)}^${power}`);
      this.keys.set(factors, (key = parts.sort().join() || 'constant'));
    }
    return key;
  }

  private rankOf(node: Node): number {
    if (!this.ranks.has(node)) this.ranks.set(node, this.ranks.size);
    return this.ranks.get(node) as number;
  }
}

/** The powers of `definition` that take some factor out of `term`, wholly or in part. */
function matchingPowers(term: Monomial, definition: Monomial): Set<number> {
  const powers = new Set<number>();
  for (const [base, exponent] of definition.factors) {
    const ratio = exponentOf(term, base).over(exponent);
    if (ratio.sign) powers.add(ratio.sign);
    if (ratio.sign && ratio.isInteger && Math.abs(ratio.toNumber()) <= 16) powers.add(ratio.toNumber());
  }
  return powers;
}

/** The shortest way to write a positive value as a quotient of two decimals, exactly if doubles can hold them. */
function asFraction(value: Rational): [top: number, bottom: number] {
  const ways: [number, number][] = [
    [value.toNumber(), 1],
    [1, value.power(-1).toNumber()],
    [Number(value.numerator), Number(value.denominator)],
  ];
  const exact = ways.filter(([top, bottom]) => Rational.of(top).over(Rational.of(bottom)).equals(value));
  // A point counts for more than a digit, so that two thirds is not 1 / 1.5.
  const lengthOf = ([top, bottom]: readonly number[]): number =>
    (bottom === 1 ? `${top}` : `${top} / ${bottom}`).replace('.', '..').length;
  return exact.sort((a, b) => lengthOf(a) - lengthOf(b))[0] ?? ways[0];
}

function negative(g: Graph, node: Node): Node {
  return node.kind === 'constant' && !node.digits ? g.constant(-node.value, node.type) : g.neg(node);
}
