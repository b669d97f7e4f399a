/** The error function and log Γ with its derivatives, at the precision of the argument's constructor. */
import type { Decimal } from 'decimal.js';

/** Digits carried beyond those that are known to cancel. */
const SPARE_DIGITS = 5;
/** Beyond this, erfc is below the smallest number that the engine holds. */
const ERFC_IS_ZERO = 200;

const constructorOf = (a: Decimal): Decimal.Constructor => a.constructor as Decimal.Constructor;
const precisionOf = (a: Decimal): number => constructorOf(a).precision;
const piLike = (a: Decimal): Decimal => constructorOf(a).acos(-1);

/** The same number, on which operations carry `extra` digits more. */
function widened(a: Decimal, extra: number): Decimal {
  return new (constructorOf(a).clone({ precision: precisionOf(a) + Math.ceil(extra) + SPARE_DIGITS }))(a);
}

/** The sum of a series whose terms fall in the end, until they no longer show. `next` gets k = 1, 2, … */
function sumOfSeries(first: Decimal, next: (previous: Decimal, k: number) => Decimal): Decimal {
  let [sum, term] = [first, first];
  for (let k = 1; ; k++) {
    term = next(term, k);
    const longer = sum.plus(term);
    if (longer.eq(sum)) return sum;
    sum = longer;
  }
}

/** Whether the terms of erfc's asymptotic series fall below the precision before they grow again. */
const isInTail = (a: Decimal): boolean => a.abs().gt(Math.sqrt(Math.LN10 * (precisionOf(a) + SPARE_DIGITS)));

export function erf(a: Decimal): Decimal {
  if (a.isNaN()) return a;
  if (isInTail(a)) return a.clamp(-1, 1);
  // erf a = 2/√π · exp(−a²) · Σ 2ᵏa²ᵏ⁺¹/(1·3·…·(2k + 1)), whose terms all have one sign.
  const square = a.times(a);
  const sum = sumOfSeries(a, (term, k) => term.times(square).div(k + 0.5));
  return sum.times(square.neg().exp()).times(2).div(piLike(a).sqrt());
}

export function erfc(a: Decimal): Decimal {
  if (!a.gt(0)) return erf(a).neg().plus(1);
  if (a.gt(ERFC_IS_ZERO)) return new (constructorOf(a))(0);
  const square = a.times(a);
  if (!isInTail(a))
    return erf(widened(a, square.toNumber() / Math.LN10))
      .neg()
      .plus(1);
  const sum = sumOfSeries(a.pow(-1), (term, k) => term.times(0.5 - k).div(square));
  return sum.times(square.neg().exp()).div(piLike(a).sqrt());
}

/** The coefficients of tan's Taylor series times (2k − 1)!: 1, 2, 16, 272, … The Bernoulli numbers follow from them. */
let tangentNumbers: bigint[] = [];

function tangentNumber(k: number): bigint {
  if (k > tangentNumbers.length) {
    const numbers = [1n];
    for (let j = 1; j < 2 * k; j++) numbers[j] = BigInt(j) * numbers[j - 1];
    for (let i = 1; i < numbers.length; i++) {
      for (let j = i; j < numbers.length; j++)
        numbers[j] = BigInt(j - i) * numbers[j - 1] + BigInt(j - i + 2) * numbers[j];
    }
    tangentNumbers = numbers;
  }
  return tangentNumbers[k - 1];
}

/** leading + Σ B₂ₖ/(weight(k)·x²ᵏ), for an x that is large enough. */
function bernoulliSeries(leading: Decimal, x: Decimal, weight: (k: number) => number): Decimal {
  const [Exact, square] = [constructorOf(x), x.times(x)];
  let power = new Exact(1);
  return sumOfSeries(leading, (_, k) => {
    power = power.times(square);
    const four = 4n ** BigInt(k);
    const bernoulli = new Exact(String(BigInt(k % 2 ? 2 * k : -2 * k) * tangentNumber(k))).div(
      String(four * (four - 1n)),
    );
    return bernoulli.div(power).div(weight(k));
  });
}

/** x, x + 1, …, up to but not including `far`, where the asymptotic series reach the precision. */
function stepsFrom(x: Decimal): { steps: Decimal[]; far: Decimal } {
  const count = Math.max(0, Math.ceil(precisionOf(x) - x.toNumber()));
  return { steps: Array.from({ length: count }, (_, k) => x.plus(k)), far: x.plus(count) };
}

/** πa, less the nearest multiple of π. */
const reducedAngle = (a: Decimal): Decimal => a.minus(a.round()).times(piLike(a));

/** Near a zero of the function the leading digits cancel, so it is computed again with that many more. */
function withoutCancellation(compute: (a: Decimal) => Decimal, a: Decimal): Decimal {
  const rough = compute(widened(a, 0));
  const lost = rough.isZero() ? precisionOf(a) : -rough.e;
  return lost > SPARE_DIGITS ? compute(widened(a, Math.min(lost, precisionOf(a) / 2))) : rough;
}

export function lgamma(a: Decimal): Decimal {
  if (!a.isFinite()) return a.gt(0) ? a : a.times(NaN);
  return a.eq(1) || a.eq(2) ? a.times(0) : withoutCancellation(logGamma, a);
}

function logGamma(a: Decimal): Decimal {
  if (a.lt(0))
    return piLike(a)
      .div(reducedAngle(a).sin().abs())
      .ln()
      .minus(logGamma(a.neg().plus(1)));
  const { steps, far } = stepsFrom(a);
  const leading = far.minus(0.5).times(far.ln()).minus(far).plus(piLike(a).times(2).ln().div(2));
  const stirling = bernoulliSeries(leading.div(far), far, (k) => 2 * k * (2 * k - 1)).times(far);
  return steps.length
    ? stirling.minus(
        steps
          .reduce((product, step) => product.times(step))
          .abs()
          .ln(),
      )
    : stirling;
}

export function digamma(a: Decimal): Decimal {
  return a.isFinite() ? withoutCancellation(psi, a) : a.ln();
}

function psi(a: Decimal): Decimal {
  if (a.lt(0)) return psi(a.neg().plus(1)).minus(piLike(a).times(reducedAngle(a).cos()).div(reducedAngle(a).sin()));
  const { steps, far } = stepsFrom(a);
  const asymptotic = bernoulliSeries(far.ln().minus(far.times(2).pow(-1)), far, (k) => -2 * k);
  return steps.reduce((sum, step) => sum.minus(step.pow(-1)), asymptotic);
}

export function trigamma(a: Decimal): Decimal {
  if (!a.isFinite()) return a.gt(0) ? a.pow(-1) : a.times(NaN);
  if (a.lt(0))
    return piLike(a)
      .div(reducedAngle(a).sin())
      .pow(2)
      .minus(trigamma(a.neg().plus(1)));
  const { steps, far } = stepsFrom(a);
  const asymptotic = bernoulliSeries(far.times(2).pow(-1).plus(1), far, () => 1).div(far);
  return steps.reduce((sum, step) => sum.plus(step.pow(-2)), asymptotic);
}
