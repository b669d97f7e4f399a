import { isLogical } from '../lower.js';
import { postOrder } from '../post-order.js';
import {
  apply,
  constantTerm,
  intermediateTerm,
  isConstant,
  isExponential,
  isHeavy,
  SHORT_SUM,
  varies,
  withArguments,
  withoutScaling,
} from '../term.js';
import type { Operator, Term } from '../term.js';
import { withSharedReplaced } from './sharing.js';
import { isSmall } from './small.js';

/** About how many nodes are left in an element that has to be cut down. */
const BUDGET = 32;

/** Functions that grow more slowly than their argument. */
const SLOW: ReadonlySet<Operator> = new Set<Operator>(['log', 'log1p', 'log2', 'log10', 'sqrt', 'cbrt', 'pow']);

/** Replaces terms by intermediates, so that nothing large is copied and no type is large. */
export class Cuts {
  /** The term that each intermediate stands for. It holds only intermediates in place of those that were cut. */
  readonly definitions: Term[] = [];
  private readonly inputs = new Map<Term, Term>();
  private hasExponentials = false;

  /** `first` is the index of the first intermediate among the model's inputs. */
  constructor(private readonly first: number) {}

  /** Whether any intermediate depends on the variables. */
  get isNested(): boolean {
    return this.definitions.some(varies);
  }

  /** The roots with each large shared term cut out. What is large and remains has one user, so it is written once. */
  withoutSharing(roots: readonly Term[]): Term[] {
    return withSharedReplaced(roots, (term) => this.define(term));
  }

  /** A term that is small enough to be an element, or the intermediate that takes its place. */
  cutDown(term: Term): Term {
    const small = this.shortened(term);
    return this.hasExponentials && small.operator !== 'variable' ? this.inUnits(small) : small;
  }

  private shortened(term: Term): Term {
    if (isSmall(term)) return term;
    if (isLongSum(term)) return this.cut(term);

    let budget = BUDGET;
    const kept = new Map<Term, Term>();
    const inside = (outer: Term): Term => withArguments(outer, outer.args.map(shorten));
    const shorten = (arg: Term): Term => {
      if (isConstant(arg) || arg.operator === 'variable') return arg;
      let short = kept.get(arg) ?? this.inputs.get(arg);
      if (short) return short;
      const fits = budget > 0 && !isLongSum(arg);
      if (fits) budget -= isHeavy(arg) ? arg.arity : arg.size;
      short = fits ? (isHeavy(arg) ? inside(arg) : arg) : this.cut(arg);
      kept.set(arg, short);
      return short;
    };
    return inside(term);
  }

  /** The intermediate that stands for `term`. A condition passes through one as 1 or 0. */
  cut(term: Term): Term {
    if (term.operator === 'variable') return term;
    let input = this.inputs.get(term);
    if (!input) {
      input = isLogical(term) ? this.defineCondition(term) : this.define(term);
      this.inputs.set(term, input);
    }
    return input;
  }

  /**
   * The curvature of log z underflows where z is as large as e⁴⁰⁰, though it counts once it meets the slopes of z.
   * So an exponential intermediate enters such a function as unit·(z / unit), where the quotient is of ordinary size.
   */
  private inUnits(term: Term): Term {
    const order = postOrder(term);
    const underCurve = new Set<Term>();
    for (const outer of order.toReversed()) {
      if (isConstant(outer)) continue;
      outer.args.forEach((arg, k) => {
        if (underCurve.has(outer) || mayUnderflow(outer, k)) underCurve.add(arg);
      });
    }
    const rewritten = new Map<Term, Term>();
    for (const each of order) {
      const { args } = each;
      if (each.operator === 'variable' && isExponential(each) && underCurve.has(each))
        rewritten.set(each, this.measured(each));
      else if (isPowerOfExponential(each)) rewritten.set(each, this.measuredPower(each));
      else if (args.some((arg) => rewritten.has(arg))) {
        rewritten.set(
          each,
          withArguments(
            each,
            args.map((arg) => rewritten.get(arg) ?? arg),
          ),
        );
      }
    }
    return rewritten.get(term) ?? term;
  }

  /** (c·z)ᵖ as unitᵖ·(c·z / unit)ᵖ, since the curvature of a power underflows before any factor can meet it. */
  private measuredPower(term: Term): Term {
    const [base, ...exponent] = term.args;
    const input = withoutScaling(base);
    const [unit, quotient] = this.measured(input).args;
    const scaled = (outer: Term): Term =>
      outer === input ? quotient : isConstant(outer) ? outer : withArguments(outer, outer.args.map(scaled));
    return apply(
      'mul',
      [unit, scaled(base)].map((each) => withArguments(term, [each, ...exponent])),
    );
  }

  private measured(input: Term): Term {
    let product = this.inputs.get(input);
    if (!product) {
      const unit = this.define(apply('unitFor', [input]));
      product = apply('mul', [unit, this.define(apply('div', [input, unit]))]);
      this.inputs.set(input, product);
    }
    return product;
  }

  /** The definition holds a copy of the condition, since the condition itself now stands for the result. */
  private defineCondition(term: Term): Term {
    const [one, zero] = [constantTerm(1), constantTerm(0)];
    return apply('eq', [this.define(apply('select', [withArguments(term, term.args), one, zero])), one]);
  }

  private define(term: Term): Term {
    this.hasExponentials ||= isExponential(term);
    return intermediateTerm(term, this.first + this.definitions.push(term) - 1);
  }
}

/** Whether a term's second derivative by argument k can be far smaller than the square of that argument is large. */
export function mayUnderflow(term: Term, k: number): boolean {
  const { operator, value } = term;
  if (operator === 'div') return k === 1;
  if (operator === 'power') return value < 1;
  return typeof operator === 'object' || SLOW.has(operator);
}

function isPowerOfExponential(term: Term): boolean {
  const { operator } = term;
  const isPower =
    operator === 'pow' ? isConstant(term.arg(1)) : operator === 'power' || operator === 'sqrt' || operator === 'cbrt';
  if (!isPower || isConstant(term) || !mayUnderflow(term, 0)) return false;
  const input = withoutScaling(term.arg(0));
  return input.operator === 'variable' && isExponential(input);
}

function isLongSum(term: Term): boolean {
  return term.weights !== undefined || (term.parts > SHORT_SUM && term.through?.parts !== term.parts);
}
