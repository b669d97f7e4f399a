import { over, standard, type Maths, type Row, type SlopeRule, type Typing } from './row.js';

/** The operations that every target must implement. */
// prettier-ignore
export type PrimitiveName =
  | 'neg' | 'add' | 'sub' | 'mul' | 'div' | 'pow' | 'quotient' | 'mod' | 'trunc' | 'real'
  | 'abs' | 'sign' | 'min' | 'max' | 'select' | 'sqrt' | 'exp' | 'log' | 'sin' | 'cos' | 'atan2'
  | 'lt' | 'le' | 'gt' | 'ge' | 'eq' | 'ne' | 'not' | 'and' | 'or' | 'eqv';

type Name = PrimitiveName | 'angleSlope';
type Primitive = Row<Name>;

function row(
  typing: Typing,
  evaluate: (a: number, b: number, c: number) => number,
  ...slopes: (SlopeRule<Name> | undefined)[]
): Primitive {
  return { arity: evaluate.length, typing, evaluate, slopes };
}

const kinked = (...parts: Parameters<typeof row>): Primitive => ({ ...row(...parts), seam: 'kink' });
const jumping = (...parts: Parameters<typeof row>): Primitive => ({ ...row(...parts), seam: 'jump' });

const one = (): [] => [];
const minusOne = (): [number] => [-1];
const eitherWay = <T>({ not }: Maths<T, Name>, first: T): T[] => [first, not(first)];

export const PRIMITIVES: Readonly<Record<PrimitiveName, Primitive>> = {
  neg: row('numeric', (a) => -a, minusOne),
  add: row('numeric', (a, b) => a + b, one, one),
  sub: row('numeric', (a, b) => a - b, one, minusOne),
  // prettier-ignore
  mul: row('numeric', (a, b) => a * b, (_, [, b]) => [b], (_, [a]) => [a]),
  // prettier-ignore
  div: row('real', (a, b) => a / b, (_, [, b]) => [over(b)], (_, [, b], result) => [over(b), result, -1]),
  // Not b·aᵇ/a, which is NaN at 0. The tests for zero keep 0·∞ out of a⁰ and 0ᵇ, which are flat.
  pow: {
    ...row(
      'real',
      (a, b) => a ** b,
      ({ and, eq, mul, pow, select, sub }, [a, b]) => [mul(b, pow(a, select(and(eq(a, 0), eq(b, 0)), 0, sub(b, 1))))],
      ({ eq, log, mul, select }, [a], result) => [select(eq(result, 0), 0, mul(result, log(a)))],
    ),
    isSteep: true,
  },

  /** Integer division, towards zero. */
  quotient: jumping('integer', (a, b) => Math.trunc(a / b)),
  /** Fortran's MOD: the remainder has the sign of a. */
  // prettier-ignore
  mod: jumping('numeric', (a, b) => a % b, one, ({ div, trunc }, [a, b]) => [trunc(div(a, b)), -1]),
  trunc: jumping('integer', Math.trunc),
  /** The same number, typed as real. */
  real: row('real', (a) => a, one),

  abs: kinked('numeric', Math.abs, ({ sign }, [a]) => [sign(1, a)]),
  /** Fortran 77's SIGN: |a| with the sign of b, which is + at both 0 and −0. */
  sign: jumping(
    'numeric',
    (a, b) => (b < 0 ? -Math.abs(a) : Math.abs(a)),
    ({ mul, sign }, [a, b]) => [mul(sign(1, a), sign(1, b))],
  ),
  min: { ...kinked('numeric', (a, b) => Math.min(a, b), one, one), guards: (m, [a, b]) => eitherWay(m, m.le(a, b)) },
  max: { ...kinked('numeric', (a, b) => Math.max(a, b), one, one), guards: (m, [a, b]) => eitherWay(m, m.ge(a, b)) },
  select: {
    ...jumping('choice', (test, a, b) => (test ? a : b), undefined, one, one),
    guards: (m, [test]) => [undefined, ...eitherWay(m, test)],
  },

  sqrt: {
    ...row('real', Math.sqrt, (_, __, result) => [0.5, over(result)]),
    isSteep: true,
    spelling: standard('sqrt', { fortran: 'SQRT', nl: 'o39' }),
    domain: [0, Infinity],
  },
  exp: {
    ...row('real', Math.exp, (_, __, result) => [result]),
    isExponential: true,
    spelling: standard('exp', { fortran: 'EXP', nl: 'o44', latex: '\\exp' }),
  },
  log: {
    ...row('real', Math.log, (_, [a]) => [over(a)]),
    spelling: standard('log', { fortran: 'LOG', nl: 'o43', latex: '\\ln' }),
    domain: [0, Infinity],
  },
  sin: {
    ...row('real', Math.sin, ({ cos }, [a]) => [cos(a)]),
    isPeriodic: true,
    spelling: standard('sin', { fortran: 'SIN', nl: 'o41', latex: '\\sin' }),
  },
  cos: {
    ...row('real', Math.cos, ({ sin }, [a]) => [sin(a), -1]),
    isPeriodic: true,
    spelling: standard('cos', { fortran: 'COS', nl: 'o46', latex: '\\cos' }),
  },
  atan2: {
    ...row(
      'real',
      Math.atan2,
      ({ angleSlope }, [a, b]) => [angleSlope(a, b)],
      ({ angleSlope }, [a, b]) => [angleSlope(b, a), -1],
    ),
    spelling: standard('atan2', { python: 'np.arctan2', julia: 'atan', fortran: 'ATAN2', nl: 'o48' }),
  },

  lt: row('comparison', (a, b) => Number(a < b)),
  le: row('comparison', (a, b) => Number(a <= b)),
  gt: row('comparison', (a, b) => Number(a > b)),
  ge: row('comparison', (a, b) => Number(a >= b)),
  eq: row('comparison', (a, b) => Number(a === b)),
  ne: row('comparison', (a, b) => Number(a !== b)),
  not: row('logical', (a) => Number(!a)),
  and: row('logical', (a, b) => a && b),
  or: row('logical', (a, b) => a || b),
  eqv: row('logical', (a, b) => Number(a === b)),
};
