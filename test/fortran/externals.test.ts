import { describe, expect, test } from '@jest/globals';
import { StatementParser } from '../../grammar/fortran/statement-parser.js';
import { CutegradError } from '../../src/model/errors.js';
import { LimitError } from '../../src/model/limits.js';
import { expectClose, plain } from '../conformance/compare.js';
import { PROGRAMS } from './programs.js';
import { errorsOf, fixedForm, problemOf, withFormula, withFunction } from './support.js';

const POINT = [0.7, 1.3];

test("the statement grammar passes Chevrotain's validation", () => {
  expect(() => new StatementParser(true)).not.toThrow();
});

describe.each(Object.entries(PROGRAMS))('%s', (_, [parts, formula]) => {
  const [actual, expected] = [parts, withFormula(formula)].map((each) => () => problemOf(each, { strict: true }));

  test('has the value and derivatives of its formula, whatever was evaluated before', () => {
    const [p, q] = [actual(), expected()];
    for (const x of [POINT, [0.6, 1.4], POINT]) expectClose(p.fgHx(x), plain(q.fgHx(x)), 1e-13);
  });

  test('has them in decimals too', () => {
    expectClose(actual().withDigits(20).fgHx(POINT), plain(expected().fgHx(POINT)), 1e-13);
  });
});

test('decimals keep every digit of a literal, and integers stay exact', () => {
  const p = problemOf(withFunction('FUN = X * 1.00000000000000000000000001D0; END'));
  expect(p.withDigits(30).fx([2, 0]).toString()).toBe('2.00000000000000000000000002');
  const q = problemOf(withFunction('N = 3; FUN = MOD(N**11, 10); END'));
  expect(q.withDigits(2).fx(POINT).toString()).toBe('7');
});

test.each([
  ['MAX(SQRT(X), Y)', { f: 2, g: [0, 1] }],
  ['X**2.0 * Y', { f: 0, g: [0, 0] }],
])('%s has a finite gradient at X = 0', (formula, expected) => {
  expect(plain(problemOf(withFunction(`FUN = ${formula}; END`)).fgx([0, 2]))).toEqual(expected);
});

test('a call on an I card is not made when its condition is false', () => {
  const p = problemOf({
    ...withFunction('IF (X .LT. 0) STOP; FUN = X * Y; END'),
    temporaries: 'R|FUN; F|FUN; L|OK; R|T',
    body: 'A|OK||X .GE. 0; I|OK|T|FUN(X, Y); E|OK|T|Y; F|||T',
  });
  expect(plain(p.fgx([-1, 3]))).toEqual({ f: 3, g: [0, 1] });
  expect(plain(p.fgx([2, 3]))).toEqual({ f: 6, g: [3, 2] });
});

test('every evaluation starts from the same DATA', () => {
  const p = problemOf(withFunction('DATA N /0/; N = N + 1; FUN = N * X; END'));
  expect([p.fx([2, 0]), p.fx([3, 0]), p.fx([2, 0])]).toEqual([2, 3, 2]);
});

test("the file's own derivatives can come from a routine's arguments", () => {
  const parts = {
    temporaries: 'R|FUN; F|FUN; R|G(2); R|T',
    body: 'A|T||FUN(X, G); F|||T; G|X||G(1); G|Y||G(2)',
    fortran: fixedForm('FUNCTION FUN(X, G); REAL G(2); FUN = X*X; G(1) = 5*X; END'),
  };
  expect([...problemOf(parts).fgx([3, 0]).g]).toEqual([6, 0]);
  expect([...problemOf(parts, { derivatives: 'sif' }).fgx([3, 0]).g]).toEqual([15, NaN]);
});

test('the fixed form is read as compilers read it', () => {
  const fortran = [
    'c a comment',
    '      function fun(x, y)'.padEnd(72) + 'FUN00010',
    '* another',
    '\tfun = x * ! and a trailing one',
    '',
    '\t1 y',
    '     ! * 2',
    '   ! indented',
    '1 0  0end',
  ].join('\n');
  const p = problemOf({ ...withFunction(''), fortran });
  expect([p.fx([3, 5]), p.warnings]).toEqual([30, []]);
});

test('text past column 72 is dropped with a warning', () => {
  const p = problemOf(withFunction(`FUN = X${' '.repeat(59)}+ Y; END`));
  expect(p.fx([3, 5])).toBe(3);
  expect(p.warnings).toMatchObject([{ column: 73, message: 'Fortran does not read past column 72' }]);
});

test('an array that one call sets in part can be passed to the next', () => {
  const p = problemOf({
    temporaries: 'R|V(3); R|T',
    body: 'A|T||PUT(V, 1, X * X); A|T||PUT(V, 2, Y); F|||V(1) * V(2)',
    fortran: fixedForm('FUNCTION PUT(V, K, A); REAL V(3); V(K) = A; PUT = 0; END'),
  });
  expect(plain(p.fgHx([3, 5]))).toEqual(plain(problemOf(withFormula('X * X * Y')).fgHx([3, 5])));
});

test('a routine that no card reaches may hold anything', () => {
  const p = problemOf(withFunction('FUN = X; END; SUBROUTINE SPARE; READ (5, *) X; END; PROGRAM MAIN; END'));
  expect(p.fx([3, 5])).toBe(3);
});

describe('a mistake is reported when the file is loaded', () => {
  test.each([
    ['EQUIVALENCE (A, B)', 'EQUIVALENCE is not supported @ EQUIVALENCE (A, B)'],
    ['IF (X .GT. 0) READ (5, *) A', 'READ is not supported @ READ (5, *) A'],
    ['COMPLEX*16 Z', 'COMPLEX is not supported @ COMPLEX*16 Z'],
    ['REAL :: A', 'a declaration with "::" is not supported @ REAL :: A'],
    ['GO TO K', 'an assigned GO TO is not supported @ K'],
    ['CALL SUB(X, *10)', 'an alternate return is not supported @ *10)'],
    ['CHARACTER*3 S; FUN = S', 'S is CHARACTER, which can only be passed on or printed @ S'],
    ['INTRINSIC SIN; FUN = FUN(SIN, X)', 'the intrinsic SIN as an argument is not supported @ SIN, X)'],
    ['HELLO WORLD', 'this is not a Fortran 77 statement @ HELLO WORLD'],
    ['FUN = X + * Y', 'expected a value, but found "*" @ * Y'],
    ['IF (X .GT. 0) END IF', 'this statement cannot follow a logical IF @ END IF'],
    ['GO TO 20', 'no statement has the label 20 @ GO TO 20'],
    ['10 A = 1; 10 B = 2', 'the label 10 is used twice @ B = 2'],
    ['DO 10 I = 1, 2', 'this DO is never closed @ DO 10 I = 1, 2'],
    ['ELSE', 'no IF is open here @ ELSE'],
    ['IF (X) FUN = 1', 'this value must be logical, but is real @ X) FUN = 1'],
    ['REAL A(2); FUN = A(1, 1)', 'A takes 1 subscript, but is given 2 @ A(1, 1)'],
    ['REAL A(N); A(1) = 0', 'A is no dummy argument, so its bounds must be constants @ N)'],
    ['REAL A(A(1)); A(1) = 0', 'the size of A depends on itself @ A(1))'],
    ['REAL A; INTEGER A', 'A is declared twice @ A'],
    ['PARAMETER (N = 1); N = 2', 'N is a constant @ N = 2'],
    ['PARAMETER (A = X)', 'the value of A must be a finite constant @ X)'],
    ['REAL A(3); DATA A /1, 2/', 'DATA has too few values for A @ A /1, 2/'],
    ['REAL A(3); DATA A(4) /1/', 'the subscripts of A must be constants within its bounds @ A(4) /1/'],
    [
      'EXTERNAL T; CALL S(T); END; SUBROUTINE T; END; SUBROUTINE S(F); CALL F; A = F',
      'F is a procedure, not a variable @ F',
    ],
    ['CALL S(X); END; SUBROUTINE S(F); A = F; CALL F', 'F is a variable, not a procedure @ F'],
    ['DATA A /1, 2/', 'DATA has more values than variables @ 2/'],
    ['FUN = SQRTT(X)', expect.stringMatching(/^SQRTT is not an array, an intrinsic, .*\(SQRT\?\) @ SQRTT/)],
    ['CALL S(X); END; SUBROUTINE S(N)', "argument 1 of S, N, is integer, but this call's is real @ S(X)"],
    ['CALL S; END; SUBROUTINE S(N)', 'S takes 1 argument, but is given 0 @ S'],
    ['A = S(); END; SUBROUTINE S', 'S is a subroutine, so it has no value @ S()'],
    ['A = NORM(); END; REAL FUNCTION NORM()', 'the function NORM is real, but is taken here to be integer @ NORM()'],
    ['CALL S; END; SUBROUTINE S; IMPLICIT NONE; A = 1', 'A is not declared, and IMPLICIT NONE is in force @ A = 1'],
    [
      'COMMON /B/ A; CALL S; END; SUBROUTINE S; COMMON /B/ N',
      'COMMON /B/ holds other types in another routine, which is not supported @ N',
    ],
    ['REAL A(99999, 99999); A(1, 1) = 0', expect.stringMatching(/^the arrays need more than 10000000 words/)],
  ])('%s', (statements, error) => {
    expect(errorsOf(withFunction(`${statements}; END`))).toEqual([error]);
  });

  test('a routine whose first line cannot be read', () => {
    const errors = errorsOf({ ...withFunction(''), fortran: fixedForm('COMPLEX FUNCTION FUN(X, Y); FUN = X; END') });
    expect(errors).toEqual([expect.stringMatching(/^FUN is not/), expect.stringMatching(/^COMPLEX is not supported/)]);
  });

  test('a routine that is cut short', () => {
    expect(errorsOf(withFunction('FUN = X'))).toEqual(['FUN has no END @ DOUBLE PRECISION FUNCTION FUN(X, Y)']);
  });

  test('a call on a card that does not suit the routine', () => {
    const parts = { ...withFunction('FUN = X; END'), body: 'F|||FUN(X, 2)' };
    expect(errorsOf(parts)).toEqual(["argument 2 of FUN, Y, is real, but this call's is integer @ FUN(X, 2)"]);
  });
});

describe('a failure while running names its line and routine', () => {
  test.each([
    ['FUN = X + Z', 'line 33, in FUN: Z is used before it is set'],
    ['A = X', 'line 34, in FUN: FUN is used before it is set'],
    ['COMMON A; FUN = 2 * A', 'line 34, in FUN: A is used before it is set'],
    ['REAL A(2); I = 3; A(I) = X', 'line 35, in FUN: A(3) is outside the array'],
    [
      'CALL S(X); END; SUBROUTINE S(A); REAL A(9); A(2) = 0',
      'line 37, in S (called from FUN): A(2) is outside the array',
    ],
    ['N = 0; FUN = 1 / N', 'line 34, in FUN: an integer result is Infinity, from an overflow or a division by zero'],
    ['N = 2**16; FUN = N * N', 'an integer result is 4294967296'],
    ["STOP 'bad'", 'line 33, in FUN: the routine reached STOP'],
    ['CALL S; END; SUBROUTINE S; CALL S', 'S is called recursively'],
    [
      'EXTERNAL T; CALL S(T); END; SUBROUTINE S(P); CALL P(1); END; SUBROUTINE T',
      'T takes 0 arguments, but is given 1',
    ],
  ])('%s', (statements, message) => {
    const p = problemOf(withFunction(`${statements}; END`));
    expect(() => p.fx(POINT)).toThrow(CutegradError);
    expect(() => p.fx(POINT)).toThrow(message);
  });
});

describe('limits', () => {
  const limitOf = (action: () => unknown) => {
    try {
      action();
    } catch (error) {
      return error instanceof LimitError ? error.limit : error;
    }
  };

  test('an endless loop is stopped, and the problem can still be used', () => {
    const p = problemOf(withFunction('10 IF (X .LT. 0) GO TO 10; FUN = X; END'), { limits: { externalSteps: 1000 } });
    expect(limitOf(() => p.fgx([-1, 0]))).toBe('externalSteps');
    expect(p.fx([1, 0])).toBe(1);
  });

  test('so is a tape that grows too long', () => {
    const statements = 'FUN = X; DO 10 I = 1, 100; 10 FUN = FUN*X*X*X*X*X*X*X*X*X*X*X*X; END';
    const p = problemOf(withFunction(statements), { limits: { externalSteps: 1000 } });
    expect(p.withDigits(9).fx([1, 0]).toNumber()).toBe(1);
    expect(limitOf(() => p.withDigits(9).fgx([1, 0]))).toBe('externalSteps');
  });

  test('so are statement functions that double the work at each level', () => {
    const levels = Array.from({ length: 50 }, (_, k) => `F${k + 1}(T) = F${k}(T) + F${k}(T)`).join(';');
    const p = problemOf(withFunction(`F0(T) = T; ${levels}; FUN = F50(X); END`), { limits: { externalSteps: 1000 } });
    expect(limitOf(() => p.fx(POINT))).toBe('externalSteps');
  });

  test('calls and parentheses may nest only so deep', () => {
    const chain = Array.from({ length: 10 }, (_, k) => `CALL S${k}; END; SUBROUTINE S${k}`).join(';');
    const calls = withFunction(`FUN = X; ${chain}; END`);
    expect(problemOf(calls).fx([1, 0])).toBe(1);
    expect(limitOf(() => problemOf(calls, { limits: { nesting: 8 } }).fx(POINT))).toBe('nesting');
    const parentheses = withFunction(`FUN = ${'('.repeat(10)}X${')'.repeat(10)}; END`);
    expect(limitOf(() => problemOf(parentheses, { limits: { nesting: 8 } }))).toBe('nesting');
  });
});
