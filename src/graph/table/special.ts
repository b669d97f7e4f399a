/** The error function and log Γ with its derivatives, to double precision, for every target that lacks them. */
import { DIGAMMA, DIGAMMA_FAR, DIGAMMA_ROOT, ERF, ERFC, LGAMMA, LGAMMA_FAR, TRIGAMMA_FAR } from './coefficients.js';
import type { PrimitiveName } from './primitives.js';
import type { Maths } from './row.js';

type Tools<T> = Maths<T, PrimitiveName | 'gaussian' | 'log1p' | 'round'>;

/** From here on, the series in 1/x are used. */
const FAR = 3;
/** erfc is 0 in double precision from here on. */
const ERFC_IS_ZERO = 28;
/** ½ log 2π − ½ */
const STIRLING_CONSTANT = 0.4189385332046727;

function polynomial<T>({ add, mul }: Tools<T>, coefficients: readonly number[], x: T): T {
  return coefficients
    .slice(0, -1)
    .reduceRight<T | number>((sum, c) => add(c, mul(sum, x)), coefficients.at(-1) ?? 0) as T;
}

/** erfc |a| */
function tail<T>(m: Tools<T>, a: T): T {
  const { abs, add, div, gaussian, min, mul, sub } = m;
  const x = min(abs(a), ERFC_IS_ZERO);
  return mul(gaussian(a), div(polynomial(m, ERFC, div(sub(x, 4), add(x, 4))), add(1, mul(2, x))));
}

export function erf<T>(m: Tools<T>, a: T): T {
  const { abs, lt, mul, select, sign, sub } = m;
  const isSmall = lt(abs(a), 1);
  const small = select(isSmall, a, 0);
  return select(isSmall, mul(small, polynomial(m, ERF, mul(small, small))), mul(sign(1, a), sub(1, tail(m, a))));
}

export function erfc<T>(m: Tools<T>, a: T): T {
  return m.select(m.lt(a, 0), m.sub(2, tail(m, a)), tail(m, a));
}

/** a, less the nearest integer, for the reflection formulas. It is harmless where a is not negative. */
function reduced<T>({ lt, real, round, select, sub }: Tools<T>, a: T): T {
  return select(lt(a, 0), sub(a, real(round(a))), 0.5);
}

/** ±sin πa */
function sinPi<T>(m: Tools<T>, a: T): T {
  return m.sin(m.mul(Math.PI, reduced(m, a)));
}

/** ±cos πa, as a sine, so that it is exactly 0 at the halves. */
function cosPi<T>(m: Tools<T>, a: T): T {
  return m.sin(m.mul(Math.PI, m.sub(0.5, m.abs(reduced(m, a)))));
}

export function lgamma<T>(m: Tools<T>, a: T): T {
  const { abs, add, div, log, log1p, lt, max, min, mul, select, sub } = m;
  const x = abs(a);

  // Γ(x + 1) = x·Γ(x) brings a small x next to 2, where the polynomial has the zero of log Γ as a factor.
  const [isBelowOne, isBelowTwo] = [lt(x, 0.5), lt(x, 1.25)];
  const t = sub(min(x, FAR), select(isBelowOne, 0, select(isBelowTwo, 1, 2)));
  const shifted = sub(mul(t, polynomial(m, LGAMMA, t)), log1p(select(isBelowTwo, t, 0)));
  const near = sub(shifted, select(isBelowOne, log(x), 0));

  const w = div(1, max(x, FAR));
  const far = add(mul(sub(x, 0.5), sub(log(x), 1)), add(STIRLING_CONSTANT, mul(w, polynomial(m, LGAMMA_FAR, w))));
  const positive = select(lt(x, FAR), near, far);

  // Γ(−x)·Γ(x) = −π/(x·sin πx)
  const reflected = sub(sub(log(div(Math.PI, abs(sinPi(m, a)))), log(x)), positive);
  return select(lt(a, 0), select(lt(x, 1e-20), positive, reflected), positive);
}

export function digamma<T>(m: Tools<T>, a: T): T {
  const { add, div, log, lt, max, min, mul, select, sub } = m;
  const x = select(lt(a, 0), sub(1, a), a);
  const [small, large] = [min(x, FAR), max(x, FAR)];
  const fromRoot = sub(sub(small, DIGAMMA_ROOT[0]), DIGAMMA_ROOT[1]);
  const near = div(mul(fromRoot, polynomial(m, DIGAMMA, sub(small, 1))), add(small, mul(small, small)));
  const far = sub(log(large), div(polynomial(m, DIGAMMA_FAR, div(1, large)), large));

  // ψ(a) = ψ(1 − a) − π·cot πa
  return sub(select(lt(x, FAR), near, far), select(lt(a, 0), div(mul(Math.PI, cosPi(m, a)), sinPi(m, a)), 0));
}

export function trigamma<T>(m: Tools<T>, a: T): T {
  const { add, div, lt, mul, select, sub } = m;
  const x = select(lt(a, 0), sub(1, a), a);
  const inverseSquare = (y: T): T => div(div(1, y), y);

  // ψ′(x) = ψ′(x + 1) + 1/x², three times over.
  const far = div(polynomial(m, TRIGAMMA_FAR, div(1, add(x, FAR))), add(x, FAR));
  const positive = [add(x, 2), add(x, 1), x].reduce((sum, y) => add(sum, inverseSquare(y)), far);

  // ψ′(a) + ψ′(1 − a) = π²/sin² πa
  const ratio = div(Math.PI, sinPi(m, a));
  return select(lt(a, 0), sub(mul(ratio, ratio), positive), positive);
}
