import { afterEach, describe, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { withFastCalls, type RoutineMethod } from '../../src/engines/compiled/routines/index.js';
import { externalsOf } from '../../src/graph/walk.js';
import { CutegradError } from '../../src/model/errors.js';
import { Problem } from '../../src/problem/problem.js';
import { decodeSif } from '../../src/sif/decode.js';
import { Machine } from '../../src/fortran/interpret/machine.js';
import { expectClose, plain } from '../conformance/compare.js';
import { PROGRAMS } from './programs.js';
import { randomProgram } from './random-programs.js';
import { fileOf, fixedForm, withFormula, withFunction, type Parts } from './support.js';

const RUNS = Number(process.env.PROGRAMS ?? 150);
const METHODS = ['inline', 'compile', 'interpret'] as const;
const POINT = [0.7, 1.3];

const modelOf = (parts: Parts) => decodeSif(fileOf(parts), {});
const by = (routines: RoutineMethod, parts: Parts) => new Problem(modelOf(parts), { routines });
const isInlined = (parts: Parts) =>
  !externalsOf([withFastCalls(modelOf(parts), 'ad', 'inline').elementTypes[0].value]).length;
const watchInterpreter = () => jest.spyOn(Machine.prototype, 'run');

function expectFormula(p: Problem, formula: string, x = POINT) {
  const q = by('inline', withFormula(formula));
  for (const action of ['fx', 'fgx', 'fgHx'] as const) expectClose(p[action](x), plain(q[action](x)), 1e-13);
}

afterEach(() => void jest.restoreAllMocks());

describe.each(METHODS)('%s', (method) => {
  test.each(Object.entries(PROGRAMS))('%s', (_, [parts, formula]) => {
    const interpreter = watchInterpreter();
    expectFormula(by(method, parts), formula);
    expect(interpreter.mock.calls.length > 0).toBe(method === 'interpret');
  });

  test.each([5, 19])('a routine of %d inputs', (count) => {
    const names = Array.from({ length: count }, (_, k) => `A${k}`);
    const args = names.map((_, k) => `X+Y/${k + 1}`);
    const parts = {
      temporaries: 'R|FUN; F|FUN',
      body: `F|||FUN(; ${args.map((arg, k) => `F+|||${arg}${k < count - 1 ? ',' : ')'}`).join(';')}`,
      fortran: fixedForm(
        `FUNCTION FUN(; & ${names.join(',; &')}); FUN = 1; ${names.map((name) => `FUN = SIN(FUN*${name})`).join(';')}; END`,
      ),
    };
    expectFormula(
      by(method, parts),
      args.reduce((inner, arg) => `SIN(${inner}*(${arg}))`, '1'),
    );
  });

  test.each([
    [
      'A = SQRT(X); FUN = MAX(A, Y)',
      {
        f: 2,
        g: [0, 1],
        H: [
          [0, 0],
          [0, 0],
        ],
      },
    ],
    [
      'A = SQRT(X); FUN = Y*Y; IF (X .GT. 0) FUN = A',
      {
        f: 4,
        g: [0, 4],
        H: [
          [0, 0],
          [0, 2],
        ],
      },
    ],
    ['FUN = SQRT(X) + Y', { f: 2, g: [Infinity, 1] }],
  ])('an infinite derivative at X = 0 spoils no other: %s', (statements, expected) => {
    expect(plain(by(method, withFunction(`${statements}; END`)).fgHx([0, 2]))).toMatchObject(expected);
  });

  test('.AND. and .OR. make no call that they do not need', () => {
    const parts = withFunction(`
      LOGICAL BUMP; FUN = X
      IF (X .GT. Y .AND. BUMP(FUN)) FUN = 0
      IF (X .LT. Y .OR. BUMP(FUN)) FUN = FUN * Y
      IF (X .LT. Y .AND. BUMP(FUN)) FUN = FUN * Y; END
      LOGICAL FUNCTION BUMP(V); DOUBLE PRECISION V; V = V + 1; BUMP = .TRUE.; END`);
    expectFormula(by(method, parts), '(X*Y + 1) * Y');
  });

  test('a loop with jumps that overlap can be entered again', () => {
    const parts = withFunction(`
      FUN = X; DO 40 I = 1, 2; N = 0
      5 FUN = FUN + Y; IF (N .EQ. 0) GO TO 20
      10 FUN = FUN * X
      20 N = N + 1; IF (N .EQ. 2) GO TO 10
      IF (N .EQ. 1) GO TO 5
      40 CONTINUE; END`);
    expectFormula(by(method, parts), '((X + 2*Y)*X*X + 2*Y)*X*X');
  });

  test('AINT and ANINT take reals that no integer holds', () => {
    const p = by(method, withFunction('FUN = AINT(X) + 2*ANINT(Y); END'));
    expect([p.fx([1e12 + 0.75, -2.5]), p.fx([0, Infinity])]).toEqual([1e12 - 6, Infinity]);
  });

  test('a NaN is a number like any other, and not an unset variable', () => {
    expect(by(method, withFunction('A = LOG(X); FUN = Y; IF (A .LT. 0) FUN = 0; END')).fx([-1, 3])).toBe(3);
  });

  test.each([
    ['IF (X .GT. 0) A = 1; FUN = A * Y', 'A is used before it is set'],
    ['IF (X .GT. 0) N = 1; M = N; FUN = M * Y', 'M is used before it is set'],
    ['REAL V(2); V(1) = Y; V(2) = Y; FUN = V(INT(X + 1))', 'V(0) is outside the array'],
    ['N = 1; IF (X .LT. 0) N = 2**30; FUN = (N + N) * Y', 'an integer result is 2147483648'],
    ['N = X + 1; FUN = Y * (2 / N)', 'an integer result is Infinity'],
    ['IF (X .LT. 0) STOP; FUN = Y', 'reached STOP'],
  ])('a fault at some points is found at those alone: %s', (statements, message) => {
    const p = by(method, withFunction(`${statements}; END`));
    expect(p.fx([1, 3])).toBe(statements.includes('N + N') ? 6 : 3);
    expect(() => p.fgx([-1, 3])).toThrow(message);
    expect(p.fgx([1, 0]).f).toBe(0);
  });
});

test('the three methods agree on random programs, and on their faults', () => {
  const seen = { inlined: 0, compiled: 0, failed: 0 };
  const outcomeOf = (p: Problem, x: number[]) => {
    try {
      return plain({ ...p.fgHx(x), again: p.fgx(x).g, alone: p.fx(x) });
    } catch (error) {
      if (!(error instanceof CutegradError)) throw error;
      return error.message;
    }
  };
  const interpreter = watchInterpreter();
  const property = fc.property(randomProgram, (parts) => {
    const [inlined, compiled, interpreted] = METHODS.map((method) => by(method, parts));
    seen[isInlined(parts) ? 'inlined' : 'compiled']++;
    for (const x of [POINT, [1.9, -0.6]]) {
      const expected = outcomeOf(interpreted, x);
      interpreter.mockClear();
      const outcomes = [inlined, compiled].map((p) => outcomeOf(p, x));
      if (typeof expected === 'string') {
        seen.failed++;
        expect(outcomes).toEqual([expected, expected]);
      } else {
        for (const outcome of outcomes) expectClose(outcome, expected, 1e-9);
        expect(interpreter).not.toHaveBeenCalled();
      }
    }
  });
  fc.assert(property, { seed: 11, numRuns: RUNS });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(RUNS / 50);
});

describe('a subscript that comes from a parameter', () => {
  const withParameter = (statements: string): Parts => ({
    temporaries: 'R|FUN; F|FUN',
    body: 'F|||FUN(X, Y, P)',
    fortran: fixedForm(`FUNCTION FUN(X, Y, P); REAL V(3), W(2, 3); K = P; ${statements}; END`),
  });

  test.each([
    ['picks an element', 'V(1) = X; V(2) = X*Y; FUN = V(K)', true],
    [
      'picks a slice of a work array',
      'CALL PUT(W(1, K), X, Y); FUN = W(1, K) * W(2, K); END; SUBROUTINE PUT(C, X, Y); REAL C(2); C(1) = X; C(2) = Y',
      true,
    ],
    ['may be the same as another', 'V(2) = 0; V(K) = X*Y; FUN = V(2)', false],
    ['finds what was there before the slice', 'W(2, 2) = Y; W(1, K) = X; FUN = W(1, K) * W(2, K)', false],
  ])('%s', (_, statements, inlines) => {
    expect(isInlined(withParameter(statements))).toBe(inlines);
    expectFormula(by('inline', withParameter(statements)), 'X*Y');
  });

  test.each([
    ['V(1) = X; V(3) = Y; FUN = V(K) * 2', 'an element of V is used before it is set'],
    ['V(2*K) = X; FUN = V(2*K)', 'V(4) is outside the array'],
  ])('is checked for every element: %s', (statements, message) => {
    expect(() => by('inline', withParameter(statements)).fx(POINT)).toThrow(message);
  });
});

test.each([
  ['a loop of fixed length', 'FUN = X; DO I = 1, 20; FUN = COS(FUN*Y); END DO', true],
  ['a clamp', 'FUN = EXP(X*Y) + SIN(X); IF (FUN .GT. 9) FUN = 9', true],
  ['a loop until convergence', PROGRAMS['a loop until convergence'][0], false],
  ['a loop too long for one kernel', 'FUN = X; DO I = 1, 9000; FUN = COS(FUN*Y); END DO', false],
])('whether %s is written out', (_, program, expected) => {
  expect(isInlined(typeof program === 'string' ? withFunction(`${program}; END`) : program)).toBe(expected);
});

test('what a MAX passes over does not send a compiled routine back to the interpreter', () => {
  const interpreter = watchInterpreter();
  expect([...by('compile', withFunction('A = SQRT(X); FUN = MAX(A, Y); END')).fgx([0, 2]).g]).toEqual([0, 1]);
  expect(interpreter).not.toHaveBeenCalled();
});

test('a routine is interpreted where WebAssembly cannot run it', () => {
  const interpreter = watchInterpreter();
  expectFormula(by('compile', withFunction('FUN = MOD(9*X, Y); END')), '9*X - 4*Y');
  expect(interpreter).toHaveBeenCalled();

  jest.spyOn(WebAssembly, 'Memory').mockImplementation(() => {
    throw new RangeError('could not allocate memory');
  });
  expectFormula(by('compile', withFunction('FUN = X*Y; END')), 'X*Y');
});
