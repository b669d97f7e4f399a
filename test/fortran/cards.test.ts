import { describe, expect, test } from '@jest/globals';
import { parseSif } from '../../src/api/sif.js';
import { INTRINSICS } from '../../src/fortran/intrinsics.js';
import { plain } from '../conformance/compare.js';
import { errorsOf, fileOf, problemOf, withFormula, withFunction } from './support.js';

/** At X = 0.5 and Y = −2.5. */
// prettier-ignore
const FORMULAS: [string, number][] = [
  ['7 / 2', 3], ['-7 / 2', -3], ['7 / 2.0', 3.5], ['1 / 2 * Y + X', 0.5], ['X * 1 / 2', 0.25],
  ['2 ** 3 ** 2', 512], ['2 ** (-1)', 0], ['2.0 ** (-1)', 0.5], ['-X ** 2', -0.25], ['Y ** 3', -15.625],
  ['2 ** 3 / 3', 2], ['0.1 + 1.5D-1 + 2E1', 20.25], ['p * x', 1.25],
];

/** Names, their arguments, and the result. Dividing by 2 shows whether that is an integer. */
// prettier-ignore
const FUNCTIONS: [string, string, number][] = [
  ['INT IFIX IDINT', '(3 * Y) / 2', -3], ['NINT IDNINT', '(Y) / 2', -1],
  ['AINT DINT', '(3 * Y) / 2', -3.5], ['ANINT DNINT', '(Y) / 2', -1.5],
  ['REAL FLOAT SNGL DBLE DFLOAT', '(3) / 2', 1.5],
  ['ABS DABS', '(Y)', 2.5], ['IABS ABS', '(-3) / 2', 1],
  ['MOD AMOD DMOD', '(Y, 2.0)', -0.5], ['MOD', '(-7, 4) / 2', -1],
  ['SIGN DSIGN', '(X, Y)', -0.5], ['ISIGN', '(3, -1) / 2', -1],
  ['DIM DDIM', '(X, Y)', 3], ['IDIM', '(1, 4)', 0], ['DPROD', '(X, Y)', -1.25],
  ['MAX AMAX1 DMAX1', '(Y, X, 0.0)', 0.5], ['MAX0', '(1, 3) / 2', 1], ['AMAX0', '(1, 3) / 2', 1.5], ['MAX1', '(P, X)', 2],
  ['MIN AMIN1 DMIN1', '(X, 0.0, Y)', -2.5], ['MIN0', '(5, 3) / 2', 1], ['AMIN0', '(5, 3) / 2', 1.5], ['MIN1', '(X, Y)', -2],
  ['SQRT DSQRT', '(X)', Math.SQRT1_2], ['EXP DEXP', '(X)', Math.exp(0.5)],
  ['LOG ALOG DLOG', '(X)', -Math.LN2], ['LOG10 ALOG10 DLOG10', '(200 * X)', 2],
  ['SIN DSIN', '(X)', Math.sin(0.5)], ['COS DCOS', '(X)', Math.cos(0.5)], ['TAN DTAN', '(X)', Math.tan(0.5)],
  ['ASIN DASIN', '(X)', Math.PI / 6], ['ACOS DACOS', '(X)', Math.PI / 3], ['ATAN DATAN', '(2 * X)', Math.PI / 4],
  ['ATAN2 DATAN2', '(X, -X)', 0.75 * Math.PI],
  ['SINH DSINH', '(X)', Math.sinh(0.5)], ['COSH DCOSH', '(X)', Math.cosh(0.5)], ['TANH DTANH', '(X)', Math.tanh(0.5)],
];

const CALLS = FUNCTIONS.flatMap(([names, args, value]) =>
  names.split(' ').map((name): [string, number] => [name + args, value]),
);

test('the table holds every intrinsic', () => {
  expect(new Set(FUNCTIONS.flatMap(([names]) => names.split(' ')))).toEqual(new Set(INTRINSICS.keys()));
});

test.each([...FORMULAS, ...CALLS])('%s is %d, on a card and in a routine', (formula, value) => {
  for (const parts of [withFormula(formula), withFunction(`P = 2.5; FUN = ${formula}; END`)]) {
    expect(problemOf(parts).fx([0.5, -2.5])).toBeCloseTo(value, 14);
  }
});

test('temporaries take their declared type, and globals are set first', () => {
  const p = problemOf({
    temporaries: 'I|A; R|N; R|T',
    globals: 'A|A||2.9; A|N||7',
    body: 'A|T||N / A; A|T||T *; A+|||X ** A; F|||T',
  });
  expect(plain(p.fgx([2, 0]))).toEqual({ f: 14, g: [14, 0] });
});

test('a card sees the assignments before it, and not those after', () => {
  const p = problemOf({ temporaries: 'R|T', body: 'A|T||X; F|||T * T; A|T||3 * T; G|X||T' }, { derivatives: 'sif' });
  expect(plain(p.fgx([2, 0]))).toEqual({ f: 4, g: [6, 0] });
});

describe('conditional assignments', () => {
  const temporaries = 'L|POS; L|BIG; R|T';

  test('the untaken side may be undefined', () => {
    const p = problemOf({ temporaries, body: 'A|POS||X .GT. 0; I|POS|T|LOG(X); I|POS|T|2 * T; E|POS|T|Y; F|||T' });
    expect(plain(p.fgx([1, 5]))).toEqual({ f: 0, g: [2, 0] });
    expect(plain(p.fgx([0, 5]))).toEqual({ f: 5, g: [0, 1] });
  });

  test('a later one overrides an earlier, and where none holds the value is NaN', () => {
    const p = problemOf({ temporaries, body: 'A|POS||X .GT. 0; A|BIG||X .GT. 9; I|POS|T|1; I|BIG|T|2; F|||T' });
    expect([-1, 1, 10].map((x) => p.fx([x, 0]))).toEqual([NaN, 1, 2]);
  });

  test.each([
    ['X .LT. Y .AND. .NOT. X .EQ. 0', [0, 1, 0]],
    ['X .LE. 0 .OR. X .GE. Y', [1, 0, 1]],
    ['X .NE. 0 .EQV. X .GT. 1', [1, 0, 1]],
    ['.TRUE. .NEQV. X .GT. 0', [1, 0, 0]],
  ])('%s', (condition, outcomes) => {
    const p = problemOf({ temporaries, body: `A|POS||${condition}; I|POS|T|1; E|POS|T|0; F|||T` });
    expect([0, 1, 2].map((x) => p.fx([x, 2]))).toEqual(outcomes);
  });
});

describe('a range matrix', () => {
  const type = 'IV|KIND|U';

  test('maps derivatives back to the elemental variables', () => {
    const parts = { type, body: 'R|U|X|1.0|Y|-2.0; F|||U ** 3; G|U||3 * U * U; H|U|U|6 * U' };
    for (const derivatives of ['ad', 'sif'] as const) {
      // prettier-ignore
      expect(plain(problemOf(parts, { derivatives }).fgHx([4, 1]))).toEqual({ f: 8, g: [12, -24], H: [[12, -24], [-24, 48]] });
    }
  });

  test('keeps five decimals, and says so', () => {
    const p = problemOf({ type, body: 'R|U|X|0.33333333; F|||U' });
    expect([p.fx([1, 0]), p.warnings]).toMatchObject([0.33333, [{ code: 'rounded' }]]);
  });

  test.each([
    ['F|||U', 'KIND has internal variables, but no R card defines them @ T KIND'],
    ['R|U|Z|1.0; F|||U', 'Z is not an elemental variable of KIND @ Z 1.0'],
    ['R|U|X|1.0; F|||U; G|X||1', 'X is not an internal variable of KIND @ X 1'],
    ['R|U|X|1.0; F|||U * Y', 'Y is an elemental variable, but this type is written in its internal ones @ Y'],
  ])('%s', (body, error) => {
    expect(errorsOf({ type, body })).toEqual([error]);
  });
});

describe('mistakes', () => {
  const temporaries = 'R|TEMP; L|FLAG; R|V(2)';

  test.each([
    ['F|||TEMP', 'TEMP is used before it is set @ TEMP'],
    ['F|||X + TEMPP', 'TEMPP is not a variable, a parameter or a declared temporary (TEMP?) @ TEMPP'],
    ['A|Z||X; F|||X', 'Z is not a variable, a parameter or a declared temporary @ Z X'],
    ['F|||X *; F+|||(Y', 'expected ")", but nothing follows @ '],
    ['F|||SIN(X, Y)', 'SIN takes 1 argument, but is given 2 @ SIN(X, Y)'],
    ['F|||X .GT. Y', 'the F card is real, but this value is logical @ .GT. Y'],
    ['F|||1 + (X .GT. Y)', '+ takes numbers, but is given integer and logical @ + (X .GT. Y)'],
    ['A|FLAG||X; F|||X', 'FLAG is logical, but this value is real @ X'],
    ['I|X|TEMP|1; F|||TEMP', 'X is real, but a condition must be logical @ X TEMP 1'],
    ['F|||V', 'V is an array: cards read its elements, and external functions set them @ V'],
    ['F|||V(3)', 'this subscript of V runs from 1 to 2 @ 3)'],
    ['F|||1E999', '1e999 is too large for a double @ 1E999'],
    ['G|X||1', 'KIND has no F card @ T KIND'],
    ['F|||X; F|||Y', 'KIND already has an F card @ F Y'],
    ['F|||X; H|X|Y|1; H|Y|X|1', 'line 31 already gives this derivative @ H Y X 1'],
    ['F|||X; G+|||Y', 'this G+ card has no G card to continue @ G+ Y'],
    ['F|||X; T|KIND; F|||Y', 'KIND is already defined on line 29 @ KIND'],
    ['F|||X; T|KINT; F|||Y', 'KINT is not declared under ELEMENT TYPE (KIND?) @ KINT'],
  ])('%s', (body, error) => {
    expect(errorsOf({ temporaries, body })).toEqual([error]);
  });

  test('each is reported once, and none causes another', () => {
    expect(errorsOf({ temporaries, body: 'A|TEMP||Q; F|||TEMP; G|X||1 +' })).toHaveLength(2);
  });

  test('a type without a T card', () => {
    const text = fileOf({ body: '' }).replace(/INDIVIDUALS\n.*\n/, '');
    expect(() => parseSif(text)).toThrow('the element type KIND has no T card in the ELEMENTS part');
  });

  test('in a type that nothing uses, they are warnings', () => {
    const p = problemOf({ type: 'EV|SPARE|Z', body: 'F|||X; T|SPARE; F|||MISSING(Z)' });
    expect(p.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/^MISSING .*SPARE is never used/)]);
  });
});
