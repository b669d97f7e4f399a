import type { Graph } from '../graph.js';
import { isConstant, match, type Application, type Constant, type Node } from '../node.js';
import { foldGraph, rebuild } from '../walk.js';
import { Composer } from './composer.js';
import { Rational } from './rational.js';
import {
  constantMonomial,
  exponentOf,
  numberOf,
  powerOf,
  product,
  quotient,
  raised,
  scaled,
  type Sum,
  type Monomial,
} from './monomials.js';

/** One way to normalise. No way gives the shortest result every time. */
export interface Strategy {
  /** Multiply sums out, so that more terms can cancel. */
  readonly expand: boolean;
  /** Look into those kept nodes that are products, so that their factors can combine with others. */
  readonly open: boolean;
}

const MAX_EXPANDED_TERMS = 48;
const MAX_EXPANDED_POWER = 32;
/** Literals longer than this are left as the author wrote them. */
const MAX_FOLDED_DIGITS = 6;
/** A coefficient's numerator and denominator stay below this, and so within the range of doubles. */
const COEFFICIENT_LIMIT = 10n ** 40n;

/** Rewrites formulas as sums of terms, in which like terms and factors meet, and composes the result. */
export class Normalizer {
  readonly composer: Composer;

  constructor(
    private readonly g: Graph,
    private readonly keep: ReadonlySet<Node>,
    private readonly generic: boolean,
    private readonly strategy: Strategy,
  ) {
    this.composer = new Composer(g, keep, generic);
  }

  rewrite(root: Node): Node {
    const sums = foldGraph<Sum>([...this.keep, root], (node, args) => this.visit(node, args));
    return this.composer.compose(sums[sums.length - 1]);
  }

  private visit(node: Node, args: readonly Sum[]): Sum {
    if (node.kind === 'constant') return this.constant(node);
    // Tests and integers are left alone: they must come out exactly as they did.
    if (node.type !== 'real' || !('args' in node)) return [powerOf(node)];

    const sum = (node.kind === 'operation' && this.operation(node, args)) || this.opaque(node, args);
    if (!sum.every(isWithinLimit)) return [powerOf(node)];
    if (!this.keep.has(node) || !sum.length) return sum;
    this.composer.define(node, this.composer.factor(sum));
    const isOpened = this.strategy.open && sum.length === 1 && !match(node, 'select');
    return isOpened ? sum : [powerOf(node)];
  }

  private constant(node: Constant): Sum {
    const { value, digits } = node;
    const isShort = !digits && Number(value.toPrecision(MAX_FOLDED_DIGITS)) === value && Number.isFinite(value);
    const term = isShort ? constantMonomial(Rational.of(value)) : undefined;
    if (term && isWithinLimit(term)) return value === 0 ? [] : [term];
    if (digits || !(value < 0)) return [powerOf(node)];
    return scaled([powerOf(this.g.constant(-value))], Rational.MINUS_ONE);
  }

  private operation({ operation }: Application, [a, b]: readonly Sum[]): Sum | undefined {
    switch (operation) {
      case 'real':
        return a;
      case 'neg':
        return scaled(a, Rational.MINUS_ONE);
      case 'add':
        return this.composer.collect([...a, ...b]);
      case 'sub':
        return this.composer.collect([...a, ...scaled(b, Rational.MINUS_ONE)]);
      case 'mul':
        return this.multiply(a, b);
      case 'div':
        return b.length ? this.multiply(a, [raised(this.composer.factor(b), -1)]) : undefined;
      case 'sqrt':
        return this.power(a, [constantMonomial(Rational.HALF)]);
      case 'pow':
        return this.power(a, b);
      default:
        return undefined;
    }
  }

  /** The node on simplified arguments, as a single factor. */
  private opaque(node: Node & { readonly args: readonly Node[] }, args: readonly Sum[]): Sum {
    const simpler = node.args.map((arg, k) => (arg.type === 'real' ? this.composer.compose(args[k]) : arg));
    return [powerOf(rebuild(this.g, node, simpler))];
  }

  private multiply(a: Sum, b: Sum): Sum {
    if (!a.length || !b.length) return [];
    const isScaling = numberOf(a) ?? numberOf(b);
    const distributes = isScaling || (this.strategy.expand && a.length * b.length <= MAX_EXPANDED_TERMS);
    const [left, right] = distributes ? [a, b] : [[this.composer.factor(a)], [this.composer.factor(b)]];
    return this.composer.collect(left.flatMap((s) => right.map((t) => this.withoutSigns(product(s, t)))));
  }

  private power(base: Sum, exponent: Sum): Sum | undefined {
    if (!base.length) return undefined;
    const value = numberOf(exponent);
    if (value && isSmallInteger(value))
      return [this.withoutSigns(raised(this.composer.factor(base), value.toNumber()))];
    if (value) return [powerOf(this.composer.compose(base), value)];

    // aᵇ⁻¹ as aᵇ/a, since aᵇ is often at hand.
    const shift = exponent.find((term) => !term.factors.size && isSmallInteger(term.coefficient));
    if (!shift || !this.generic || !this.strategy.open) return undefined;
    const rest = this.composer.compose(exponent.filter((term) => term !== shift));
    const main = this.g.apply('pow', this.composer.compose(base), rest);
    return [product(powerOf(main), raised(this.composer.factor(base), shift.coefficient.toNumber()))];
  }

  /** Tidies what differentiating |a| leaves: with s = SIGN(1, a), s² is 1, s·|a| is a, and |a|² is a². */
  private withoutSigns(original: Monomial): Monomial {
    let term = original;
    for (const [base, exponent] of original.factors) {
      const [a] = match(base, 'abs') ?? [];
      if (!a || !exponent.isInteger) continue;
      const sign = this.g.apply('sign', this.g.one, a);
      const signs = exponentOf(term, sign).plus(exponent);
      if (signs.numerator % 2n) continue;
      term = product(quotient(term, powerOf(base, exponent)), powerOf(a, exponent));
      term = product(term, powerOf(sign, exponent));
    }
    for (const [base, exponent] of term.factors) {
      const [size] = match(base, 'sign') ?? [];
      if (!size || !isConstant(size, 1) || !exponent.isInteger) continue;
      const parity = exponent.numerator % 2n ? Rational.ONE : Rational.ZERO;
      term = product(quotient(term, powerOf(base, exponent)), powerOf(base, parity));
    }
    return term;
  }
}

function isSmallInteger(value: Rational): boolean {
  return value.isInteger && Math.abs(value.toNumber()) <= MAX_EXPANDED_POWER;
}

function isWithinLimit({ coefficient }: Monomial): boolean {
  return coefficient.abs().numerator < COEFFICIENT_LIMIT && coefficient.denominator < COEFFICIENT_LIMIT;
}
