/**
 * Every function that is not a primitive. One row gives a function to the DSL, the engines, the exports and the tests.
 *
 * A decomposition keeps all its digits, in any precision, and can itself be differentiated: a SIF or .nl file holds
 * nothing else. Its constants, such as log 2, are formulas too, so that the decimal engine gets all their digits.
 */
import { NEGATIVE_DIGAMMA, NEGATIVE_LGAMMA } from './negative-gamma.js';
import type { PrimitiveName } from './primitives.js';
import { over, standard, type Decomposition, type Maths, type Refinement, type Row, type SlopeRule } from './row.js';
import * as special from './special.js';

// prettier-ignore
export type UnaryFunctionName =
  | 'round' | 'floor' | 'ceil' | 'cbrt' | 'expm1' | 'log1p' | 'log2' | 'log10' | 'tan' | 'asin' | 'acos' | 'atan'
  | 'sinh' | 'cosh' | 'tanh' | 'asinh' | 'acosh' | 'atanh' | 'sigmoid' | 'softplus' | 'erf' | 'erfc' | 'lgamma';
export type BinaryFunctionName = 'hypot';
// prettier-ignore
export type InternalName =
  | 'detach' | 'unitFor' | 'flatSqrt' | 'oneMinusSquare' | 'gaussian' | 'digamma' | 'trigamma'
  | 'cbrtSlope' | 'tanhSlope' | 'atanSlope' | 'angleSlope' | 'hypotSlope' | 'sigmoidSlope' | RefinedName;
export type RefinedName = 'refinedLgamma' | 'refinedDigamma';

/** Their decompositions are good to double precision only. */
export type ApproximatedName = 'erf' | 'erfc' | 'lgamma' | 'digamma' | 'trigamma';

type Name = PrimitiveName | UnaryFunctionName | BinaryFunctionName | InternalName;
type FunctionRow = Row<Name> & { readonly decomposition: Decomposition<Name> };
type Parts = Omit<FunctionRow, 'arity' | 'typing' | 'slopes'>;

/** A function that JavaScript has takes its value from there. */
function row(arity: number, parts: Parts, slopes?: SlopeRule<Name>[]): FunctionRow {
  const evaluate = Math[parts.spelling?.javascript as keyof Math] as FunctionRow['evaluate'];
  return { arity, typing: 'real', evaluate, slopes, ...parts };
}

const unary = ({ slope, ...parts }: Parts & { slope?: SlopeRule<Name> }): FunctionRow =>
  row(1, parts, slope && [slope]);
const binary = ({ slopes, ...parts }: Parts & { slopes: SlopeRule<Name>[] }): FunctionRow => row(2, parts, slopes);
const staircase = (parts: Parts): FunctionRow => row(1, { ...parts, seam: 'jump' }, []);
const refined = (refinement: Refinement<Name>): FunctionRow =>
  row(2, { refinement, decomposition: ({ real }, _, rough) => real(rough) });

/** Beyond this, a sum with 1 no longer shows it, and twice the number may overflow. */
const HUGE = 1e300;

/** The odd function that is `positive` for a ≥ 0. */
function odd<T>({ mul, sign }: Maths<T, Name>, a: T, positive: (size: T) => T): T {
  return mul(sign(1, a), positive(mul(sign(1, a), a)));
}

/** log(1 + excess), for an excess that approaches 2a as a grows. */
function logOfTwice<T>({ add, gt, log, log1p, select }: Maths<T, Name>, a: T, excess: T): T {
  const isHuge = gt(a, HUGE);
  return select(isHuge, add(log(select(isHuge, a, 1)), log(2)), log1p(excess));
}

/** e^−|a|, which never overflows. The logistic functions of one argument share it. */
const decay = <T>({ abs, exp, neg }: Maths<T, Name>, a: T): T => exp(neg(abs(a)));
/** 1 in place of 0, for a denominator whose numerator is then 0 too. */
const nonzero = <T>({ eq, select }: Maths<T, Name>, a: T): T => select(eq(a, 0), 1, a);
const twoOverRootPi = <T>({ atan2, div, sqrt }: Maths<T, Name>): T => div(2, sqrt(atan2(0, -1)));

/** e^2|a| − 1, and 1/(e^2|a| + 1), from which both tanh and its slope follow. */
function tanhParts<T>({ abs, add, div, expm1, mul }: Maths<T, Name>, a: T): { growth: T; share: T } {
  const growth = expm1(mul(2, abs(a)));
  return { growth, share: div(1, add(2, growth)) };
}

export const UNARY_FUNCTIONS: Readonly<Record<UnaryFunctionName, FunctionRow>> = {
  /** To the nearest integer, halves away from zero. */
  round: {
    ...staircase({
      evaluate: (a) => Math.sign(a) * Math.round(Math.abs(a)),
      spelling: { c: 'round', matlab: 'round' },
      decomposition: ({ add, eq, mul, select, sub, trunc }, a) =>
        select(eq(a, trunc(a)), trunc(a), add(trunc(a), trunc(mul(2, sub(a, trunc(a)))))),
    }),
    typing: 'integer',
  },
  floor: staircase({
    spelling: standard('floor', { nl: 'o13' }),
    decomposition: ({ gt, real, select, sub, trunc }, a) => sub(real(trunc(a)), select(gt(real(trunc(a)), a), 1, 0)),
  }),
  ceil: staircase({
    spelling: standard('ceil', { nl: 'o14' }),
    decomposition: ({ floor, neg }, a) => neg(floor(neg(a))),
  }),

  cbrt: unary({
    isSteep: true,
    spelling: standard('cbrt', { matlab: undefined }),
    slope: ({ cbrtSlope }, [a]) => [cbrtSlope(a)],
    // A third is not a double, so one step of Newton's method follows the power.
    decomposition: (m, a) =>
      odd(m, a, (size) => {
        const root = m.pow(size, m.div(1, 3));
        const step = m.div(m.sub(root, m.div(size, m.mul(nonzero(m, root), nonzero(m, root)))), 3);
        return m.select(m.lt(root, HUGE), m.sub(root, step), root);
      }),
  }),
  expm1: unary({
    isExponential: true,
    spelling: standard('expm1'),
    slope: ({ exp }, [a]) => [exp(a)],
    // With u = eᵃ as rounded, a − log u is what the rounding lost.
    decomposition: ({ abs, add, exp, log, lt, mul, select, sub }, a) => {
      const small = select(lt(abs(a), 1), a, 0);
      return add(sub(exp(a), 1), mul(exp(small), sub(small, log(exp(small)))));
    },
  }),
  log1p: unary({
    spelling: standard('log1p'),
    domain: [-1, Infinity],
    slope: ({ add }, [a]) => [over(add(1, a))],
    // With u = 1 + a as rounded, a − (u − 1) is what the rounding lost.
    decomposition: ({ abs, add, div, log, lt, select, sub }, a) => {
      const small = select(lt(abs(a), 1), a, 0);
      return add(log(add(1, a)), div(sub(small, sub(add(1, small), 1)), add(1, small)));
    },
  }),
  log2: unary({
    spelling: standard('log2', { latex: '\\log_{2}' }),
    domain: [0, Infinity],
    slope: ({ div, log }, [a]) => [div(1, log(2)), over(a)],
    decomposition: ({ div, log }, a) => div(log(a), log(2)),
  }),
  log10: unary({
    spelling: standard('log10', { fortran: 'LOG10', nl: 'o42', latex: '\\log_{10}' }),
    domain: [0, Infinity],
    slope: ({ div, log }, [a]) => [div(1, log(10)), over(a)],
    decomposition: ({ div, log }, a) => div(log(a), log(10)),
  }),

  tan: unary({
    isPeriodic: true,
    spelling: standard('tan', { fortran: 'TAN', nl: 'o38', latex: '\\tan' }),
    slope: ({ add, mul }, _, result) => [add(1, mul(result, result))],
    decomposition: ({ cos, div, sin }, a) => div(sin(a), cos(a)),
  }),
  asin: unary({
    isSteep: true,
    spelling: standard('asin', { python: 'np.arcsin', fortran: 'ASIN', nl: 'o51', latex: '\\arcsin' }),
    domain: [-1, 1],
    slope: ({ oneMinusSquare, sqrt }, [a]) => [over(sqrt(oneMinusSquare(a)))],
    decomposition: ({ atan2, oneMinusSquare, sqrt }, a) => atan2(a, sqrt(oneMinusSquare(a))),
  }),
  acos: unary({
    isSteep: true,
    spelling: standard('acos', { python: 'np.arccos', fortran: 'ACOS', nl: 'o53', latex: '\\arccos' }),
    domain: [-1, 1],
    slope: ({ oneMinusSquare, sqrt }, [a]) => [over(sqrt(oneMinusSquare(a))), -1],
    decomposition: ({ atan2, oneMinusSquare, sqrt }, a) => atan2(sqrt(oneMinusSquare(a)), a),
  }),
  atan: unary({
    spelling: standard('atan', { python: 'np.arctan', fortran: 'ATAN', nl: 'o49', latex: '\\arctan' }),
    slope: ({ atanSlope }, [a]) => [atanSlope(a)],
    decomposition: ({ atan2 }, a) => atan2(a, 1),
  }),

  sinh: unary({
    isExponential: true,
    spelling: standard('sinh', { fortran: 'SINH', nl: 'o40', latex: '\\sinh' }),
    slope: ({ cosh }, [a]) => [cosh(a)],
    decomposition: ({ cosh, mul, tanh }, a) => mul(tanh(a), cosh(a)),
  }),
  cosh: unary({
    isExponential: true,
    spelling: standard('cosh', { fortran: 'COSH', nl: 'o45', latex: '\\cosh' }),
    slope: ({ sinh }, [a]) => [sinh(a)],
    // eᵃ overflows a little before cosh a does, and its square root does not.
    decomposition: ({ add, div, exp, mul }, a) => {
      const root = exp(mul(0.5, a));
      return add(mul(mul(0.5, root), root), div(div(0.5, root), root));
    },
  }),
  tanh: unary({
    spelling: standard('tanh', { fortran: 'TANH', nl: 'o37', latex: '\\tanh' }),
    slope: ({ tanhSlope }, [a]) => [tanhSlope(a)],
    decomposition: (m, a) => {
      const { growth, share } = tanhParts(m, a);
      return m.mul(m.sign(1, a), m.select(m.gt(growth, 2), m.sub(1, m.mul(2, share)), m.mul(growth, share)));
    },
  }),
  asinh: unary({
    spelling: standard('asinh', { python: 'np.arcsinh' }),
    slope: ({ hypot }, [a]) => [over(hypot(a, 1))],
    decomposition: (m, a) =>
      odd(m, a, (size) => logOfTwice(m, size, m.add(size, m.mul(size, m.div(size, m.add(1, m.hypot(a, 1))))))),
  }),
  acosh: unary({
    isSteep: true,
    spelling: standard('acosh', { python: 'np.arccosh' }),
    domain: [1, Infinity],
    slope: ({ add, mul, sqrt, sub }, [a]) => [over(mul(sqrt(sub(a, 1)), sqrt(add(a, 1))))],
    decomposition: (m, a) => logOfTwice(m, a, m.add(m.sub(a, 1), m.mul(m.sqrt(m.sub(a, 1)), m.sqrt(m.add(a, 1))))),
  }),
  atanh: unary({
    spelling: standard('atanh', { python: 'np.arctanh' }),
    domain: [-1, 1],
    slope: ({ oneMinusSquare }, [a]) => [over(oneMinusSquare(a))],
    decomposition: ({ log1p, mul, neg, sub }, a) => mul(0.5, sub(log1p(a), log1p(neg(a)))),
  }),

  /** 1/(1 + e⁻ᵃ) */
  sigmoid: unary({
    isExponential: true,
    slope: ({ sigmoidSlope }, [a]) => [sigmoidSlope(a)],
    decomposition: (m, a) => m.div(m.select(m.lt(a, 0), decay(m, a), 1), m.add(1, decay(m, a))),
  }),
  /** log(1 + eᵃ) */
  softplus: unary({
    isExponential: true,
    slope: ({ sigmoid }, [a]) => [sigmoid(a)],
    decomposition: (m, a) => m.add(m.max(a, 0), m.log1p(decay(m, a))),
  }),
  erf: unary({
    spelling: { c: 'erf', matlab: 'erf' },
    slope: (m, [a]) => [twoOverRootPi(m), m.gaussian(a)],
    decomposition: special.erf,
  }),
  erfc: unary({
    isExponential: true,
    spelling: { c: 'erfc', matlab: 'erfc' },
    slope: (m, [a]) => [twoOverRootPi(m), m.gaussian(a), -1],
    decomposition: special.erfc,
  }),
  /** log |Γ(a)| */
  lgamma: unary({
    slope: ({ digamma }, [a]) => [digamma(a)],
    decomposition: (m, a) => m.refinedLgamma(a, special.lgamma(m, a)),
  }),
};

export const BINARY_FUNCTIONS: Readonly<Record<BinaryFunctionName, FunctionRow>> = {
  /** √(a² + b²), whose derivatives are 0 at the origin. JavaScript's own is slow, and allocates. */
  hypot: binary({
    spelling: standard('hypot', { javascript: undefined }),
    slopes: [({ hypotSlope }, [a, b]) => [hypotSlope(a, b)], ({ hypotSlope }, [a, b]) => [hypotSlope(b, a)]],
    // Scaling by a power of two rounds nothing, and keeps the squares in range.
    decomposition: ({ abs, add, div, flatSqrt, gt, lt, mul, select }, a, b) => {
      const size = add(abs(a), abs(b));
      const scale = select(gt(size, 1e150), 2 ** -600, select(lt(size, 1e-150), 2 ** 600, 1));
      const [x, y] = [mul(scale, a), mul(scale, b)];
      return div(flatSqrt(add(mul(x, x), mul(y, y))), scale);
    },
  }),
};

/** Users cannot call these. Most are derivatives, whose own derivatives would lose digits under the plain rules. */
export const INTERNAL_FUNCTIONS: Readonly<Record<InternalName, FunctionRow>> = {
  /** The same number, which AD takes for a constant. */
  detach: row(1, { decomposition: ({ real }, a) => real(a) }, []),
  /**
   * A unit in which to measure a size: 1, or the size itself if that is extreme. AD takes it for a constant. It serves
   * only in formulas whose result is the same in any unit, so they may be shown with 1 in its place.
   */
  unitFor: row(
    1,
    {
      decomposition: ({ abs, and, gt, lt, min, or, select }, a) =>
        select(or(gt(abs(a), 1e60), and(gt(abs(a), 0), lt(abs(a), 1e-60))), min(abs(a), 1e308), 1),
    },
    [],
  ),
  /** A square root whose derivatives are 0 at 0. */
  flatSqrt: unary({
    slope: (m, _, result) => [m.select(m.eq(result, 0), 0, 0.5), over(nonzero(m, result))],
    decomposition: (m, a) => m.select(m.eq(a, 0), 0, m.sqrt(nonzero(m, a))),
  }),
  oneMinusSquare: unary({
    slope: (_, [a]) => [-2, a],
    decomposition: ({ add, mul, sub }, a) => mul(sub(1, a), add(1, a)),
  }),
  cbrtSlope: unary({
    slope: ({ div }, [a], result) => [result, div(-2, 3), over(a)],
    decomposition: (m, a) => m.div(m.div(nonzero(m, m.abs(m.cbrt(a))), 3), m.abs(a)),
  }),
  /** 1 − tanh² a, which as written has no digits left beyond |a| = 19. */
  tanhSlope: unary({
    isExponential: true,
    slope: ({ tanh }, [a], result) => [result, tanh(a), -2],
    decomposition: (m, a) => m.mul(m.mul(4, tanhParts(m, a).share), m.sub(1, tanhParts(m, a).share)),
  }),
  atanSlope: unary({
    slope: (_, [a], result) => [result, a, result, -2],
    decomposition: ({ add, div, mul }, a) => div(1, add(1, mul(a, a))),
  }),
  /** b/(a² + b²), the derivative of atan2(a, b) by a. */
  angleSlope: binary({
    slopes: [
      ({ angleSlope }, [a, b], result) => [-2, result, angleSlope(b, a)],
      ({ add, angleSlope, sub }, [a, b], result) => [sub(angleSlope(b, a), result), add(angleSlope(b, a), result)],
    ],
    // Dividing by the size first keeps the squares in range.
    decomposition: ({ abs, add, div, mul }, a, b) => {
      const shrink = div(1, add(abs(a), abs(b)));
      const [x, y] = [mul(a, shrink), mul(b, shrink)];
      return mul(y, div(1, add(mul(a, x), mul(b, y))));
    },
  }),
  /** a/hypot(a, b), or 0 at the origin. */
  hypotSlope: binary({
    slopes: [
      (m, [a, b]) => [over(nonzero(m, m.hypot(a, b))), m.hypotSlope(b, a), m.hypotSlope(b, a)],
      (m, [a, b], result) => [over(nonzero(m, m.hypot(a, b))), result, m.hypotSlope(b, a), -1],
    ],
    decomposition: (m, a, b) => m.div(a, nonzero(m, m.hypot(a, b))),
  }),
  sigmoidSlope: unary({
    isExponential: true,
    slope: ({ mul, tanh }, [a], result) => [result, tanh(mul(0.5, a)), -1],
    decomposition: (m, a) => m.div(decay(m, a), m.add(1, m.mul(decay(m, a), m.add(2, decay(m, a))))),
  }),
  /** exp(−a²) */
  gaussian: unary({
    isExponential: true,
    slope: (_, [a], result) => [result, a, -2],
    // exp magnifies the rounding of a², so that is measured with the help of a's leading bits, and taken out.
    decomposition: ({ abs, add, div, exp, min, mul, neg, real, sub, trunc }, a) => {
      const size = min(abs(a), 1000);
      const head = div(real(trunc(mul(2 ** 16, size))), 2 ** 16);
      const lost = add(sub(mul(head, head), mul(size, size)), mul(sub(size, head), add(size, head)));
      const rough = exp(neg(mul(size, size)));
      return sub(rough, mul(rough, lost));
    },
  }),
  digamma: unary({
    slope: ({ trigamma }, [a]) => [trigamma(a)],
    decomposition: (m, a) => m.refinedDigamma(a, special.digamma(m, a)),
  }),
  trigamma: unary({ decomposition: special.trigamma }),
  refinedLgamma: refined(NEGATIVE_LGAMMA),
  refinedDigamma: refined(NEGATIVE_DIGAMMA),
};
