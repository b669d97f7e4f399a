import { Decimal } from 'decimal.js';
import type { Arithmetic, ValueType } from '../../graph/node.js';
import {
  decompositionOf,
  mathsOf,
  type ApproximatedName,
  type Implementations,
  type OperationName,
} from '../../graph/operations.js';
import { CutegradError } from '../../model/errors.js';
import { digamma, erf, erfc, lgamma, trigamma } from './special.js';

/** decimal.js knows π to 1,025 digits, and needs twice the precision to reduce an angle. */
const MAX_DIGITS = 500;
/** Numbers overflow and underflow beyond this power of ten, which bounds the cost of every operation. */
const MAX_EXPONENT = 9999;
/** Larger angles cannot be reduced with the digits of π at hand. As doubles they are infinite, and give NaN too. */
const MAX_ANGLE = new Decimal('1e400');
/** Functions are computed with this many digits more, and then rounded. */
const GUARD_DIGITS = 10;
/** Enough for any integer that a double holds exactly. */
const INTEGER_DIGITS = 16;

type Rule = (a: Decimal, b: Decimal, c: Decimal) => Decimal | boolean;

const isTrue = (a: Decimal): boolean => !a.isZero();
const isReducible = (angle: Decimal): boolean => angle.abs().lt(MAX_ANGLE);
const notANumber = (like: Decimal): Decimal => like.times(NaN);

// decimal.js sums a series for the hyperbolic functions, which takes minutes for large arguments.
const sinh = (a: Decimal): Decimal => (a.abs().lt(1) ? a.sinh() : a.exp().minus(a.neg().exp()).div(2));
const cosh = (a: Decimal): Decimal => (a.abs().lt(1) ? a.cosh() : a.exp().plus(a.neg().exp()).div(2));
const tanh = (a: Decimal): Decimal => (a.abs().gt(MAX_EXPONENT) ? a.clamp(-1, 1) : sinh(a).div(cosh(a)));

/** Each rule works at the precision of its first argument's constructor. Other functions are decomposed. */
const RULES: Implementations<Rule> & Record<ApproximatedName, Rule> = {
  neg: (a) => a.neg(),
  add: (a, b) => a.plus(b),
  sub: (a, b) => a.minus(b),
  mul: (a, b) => a.times(b),
  div: (a, b) => a.div(b),
  pow: (a, b) => a.pow(b),
  quotient: (a, b) => a.divToInt(b),
  mod: (a, b) => a.mod(b),
  trunc: (a) => a.trunc(),
  round: (a) => a.toDecimalPlaces(0, Decimal.ROUND_HALF_UP),
  real: (a) => a,
  abs: (a) => a.abs(),
  sign: (a, b) => (b.lt(0) ? a.abs().neg() : a.abs()),
  min: (a, b) => (a.isNaN() || a.lte(b) ? a : b),
  max: (a, b) => (a.isNaN() || a.gte(b) ? a : b),
  select: (test, a, b) => (isTrue(test) ? a : b),
  sqrt: (a) => a.sqrt(),
  exp: (a) => a.exp(),
  log: (a) => a.ln(),
  log10: (a) => a.log(10),
  sin: (a) => (isReducible(a) ? a.sin() : notANumber(a)),
  cos: (a) => (isReducible(a) ? a.cos() : notANumber(a)),
  asin: (a) => a.asin(),
  acos: (a) => a.acos(),
  atan: (a) => a.atan(),
  atan2: (a, b) => (a.constructor as Decimal.Constructor).atan2(a, b),
  sinh,
  cosh,
  tanh,
  erf,
  erfc,
  lgamma,
  digamma,
  trigamma,
  lt: (a, b) => a.lt(b),
  le: (a, b) => a.lte(b),
  gt: (a, b) => a.gt(b),
  ge: (a, b) => a.gte(b),
  eq: (a, b) => a.eq(b),
  ne: (a, b) => !a.eq(b),
  not: (a) => !isTrue(a),
  and: (a, b) => isTrue(a) && isTrue(b),
  or: (a, b) => isTrue(a) || isTrue(b),
  eqv: (a, b) => a.eq(b),
};

/** The operations whose results decimal.js rounds correctly by itself, with no guard digits. */
const BASIC: ReadonlySet<OperationName> = new Set(['add', 'sub', 'mul', 'div', 'sqrt']);

/**
 * Decimal arithmetic that rounds every real constant and result to `ndigits` significant digits, halves away from
 * zero. Integers stay exact, so that counters and exponents mean the same at every precision.
 */
export class DecimalArithmetic implements Arithmetic<Decimal> {
  readonly zero: Decimal;
  readonly one: Decimal;
  /** The constructor of every value handed out. Being a clone, it shares no settings with the user's. */
  readonly #Rounded: Decimal.Constructor;
  readonly #Guarded: Decimal.Constructor;
  /** The steps of a decomposition keep their guard digits. */
  readonly #guardedMaths = mathsOf<Decimal>(
    (operation, args) => this.#guarded(operation, args),
    (value) => new this.#Guarded(value),
  );

  constructor(readonly ndigits: number) {
    if (!Number.isInteger(ndigits) || ndigits < 1 || ndigits > MAX_DIGITS) {
      throw new CutegradError(`ndigits must be an integer from 1 to ${MAX_DIGITS}, not ${String(ndigits)}`);
    }
    this.#Rounded = Decimal.clone({ defaults: true, precision: ndigits, maxE: MAX_EXPONENT, minE: -MAX_EXPONENT });
    this.#Guarded = Decimal.clone({ defaults: true, precision: Math.max(ndigits + GUARD_DIGITS, INTEGER_DIGITS) });
    this.zero = new this.#Rounded(0);
    this.one = new this.#Rounded(1);
  }

  /** A double stands for its shortest decimal form, so 0.1 is one tenth. Throws on a string that is no number. */
  round(value: Decimal.Value): Decimal {
    return new this.#Rounded(value).toSignificantDigits();
  }

  constant(value: number, type: ValueType = 'real', digits?: string): Decimal {
    return type === 'real' ? this.round(digits ?? value) : new this.#Rounded(value);
  }

  /** The arguments must come from this arithmetic. */
  apply(operation: OperationName, args: readonly Decimal[], type: ValueType): Decimal {
    if (type === 'real' && BASIC.has(operation)) return RULES[operation]?.(args[0], args[1], args[2]) as Decimal;
    const result = this.#guarded(operation, args);
    if (type === 'logical') return isTrue(result) ? this.one : this.zero;
    return type === 'real' ? this.round(result) : new this.#Rounded(result);
  }

  #guarded(operation: OperationName, args: readonly Decimal[]): Decimal {
    const rule = RULES[operation];
    if (!rule) return decompositionOf(operation, this.#guardedMaths, args);
    const result = rule(new this.#Guarded(args[0]), args[1], args[2]);
    return typeof result === 'boolean' ? (result ? this.one : this.zero) : result;
  }

  toNumber(value: Decimal): number {
    return value.toNumber();
  }
}
