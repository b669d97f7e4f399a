import { afterEach, describe, expect, test } from '@jest/globals';
import { expr, model, parseSif } from 'cutegrad';
import { Decimal } from 'decimal.js';
import { CutegradError } from '../../src/model/errors.js';
import { element, only, op, p, problemOf, problemOfFormula, u, v } from '../conformance/build.js';
import { plain } from '../conformance/compare.js';
import { chain } from '../conformance/problems.js';

const text = (values: Decimal[]) => values.map(String);

describe('every operation is rounded', () => {
  // (u + 1000) − 1000 is u, unless the sum is rounded.
  const absorbed = op('sub', op('add', u, 1000), 1000);

  test('in values', () => {
    const problem = problemOfFormula(absorbed, [0]);
    expect(text([7, 5, 4].map((ndigits) => problem.withDigits(ndigits).fx([0.123])))).toEqual(['0.123', '0.1', '0']);
  });

  test('in derivatives', () => {
    const low = problemOfFormula(op('mul', absorbed, op('mul', v, v)), [0, 0]).withDigits(5);
    const { g, H } = low.fgHx([0.123, 3]);
    expect(plain({ g, H })).toEqual({ g: [9, 0.6], H: [[0, 6], [6, 0.2]] }); // prettier-ignore
  });

  test('in sums over terms, groups and constraints', () => {
    const terms = [1000, 0.4, -1000];
    const groups = terms.map((weight) => ({ linear: { 0: weight } }));
    const low = problemOf({
      x0: [1, 1, 1],
      objective: groups,
      constraints: [...groups, { linear: { ...terms } }],
    }).withDigits(4);
    expect(plain(low.fgx(low.x0))).toEqual({ f: 0, g: [0, 0, 0] });
    expect(text(low.cx(low.x0))).toEqual(['1000', '0.4', '-1000', '0']);
    expect(text(low.cJtxv(low.x0, [1, 1, 1, 0]))).toEqual(['0', '0', '0']);
  });

  test('in products', () => {
    const terms = [1000, 0.4, -1000];
    const quadratic = terms.map((value, row) => [row, 0, value] as [number, number, number]);
    const low = problemOf({ x0: [1, 1, 1], quadratic, constraints: [{ linear: { ...terms } }] }).withDigits(4);
    const ones = low.x0;
    expect(text([low.cJxv(ones, ones)[0], low.cJx(ones).J.multiply(ones)[0]])).toEqual(['0', '0']);
    expect(text([low.fHxv(ones, ones)[0], low.fgHx(ones).H.multiply(ones)[0]])).toEqual(['0', '0']);
  });

  test('in the order written', () => {
    const inOrder = (formula: typeof u) => String(problemOfFormula(formula, [0]).withDigits(3).fx([1]));
    expect(inOrder(op('mul', op('div', u, 3), 3))).toBe('0.999');
    expect(inOrder(op('div', op('mul', u, 3), 3))).toBe('1');
    expect(inOrder(op('add', op('add', 100, 0.4), op('mul', 0.4, u)))).toBe('100');
  });

  test.each([1, 2, 7, 15, 16, 40, 100])('so that no result has more than %i digits', (ndigits) => {
    const low = problemOf(chain(3)).withDigits(ndigits);
    const [x, y] = [[Math.PI, Math.E, Math.LN2], [1 / 3, 1 / 7]]; // prettier-ignore
    const [{ L, g, H }, constraints] = [low.LgHxy(x, y), low.cJHx(x)];
    const matrices = [H, constraints.J, ...constraints.H].flatMap((matrix) => matrix.values);
    const results = [L, ...g, ...constraints.c, ...matrices, ...low.LHxyv(x, y, x), ...low.cJxv(x, x)];
    expect(results.every((result) => Decimal.isDecimal(result))).toBe(true);
    expect(Math.max(...results.map((result) => result.precision()))).toBe(ndigits);
  });
});

describe('data and inputs are rounded before they are used', () => {
  const difference = op('sub', u, p);
  test.each([
    ['x', { linear: { 0: 1 }, constant: 1 }, 1.004],
    ['a constant', { linear: { 0: 1 }, constant: 1.004 }, 1],
    ['a coefficient', { linear: { 0: 1.004 }, constant: 1 }, 1],
    ['a literal', only(op('sub', u, 1.004), [0]), 1],
    ['an element parameter', only(difference, [0], [1.004]), 1],
    ['a group parameter', { formula: difference, parameters: [1.004], linear: { 0: 1 } }, 1],
    ['a weight', { elements: [[element(u, [0]), 1.004]], constant: 9 }, 9],
    ['a range coefficient', { elements: [[{ formula: u, variables: [0], range: [[1.004]] }, 1]], constant: 9 }, 9],
  ])('%s', (_, group, x) => {
    const problem = problemOf({ x0: [x], objective: [group] });
    expect([3, 4].map((ndigits) => problem.withDigits(ndigits).fx([x]).isZero())).toEqual([true, false]);
  });

  test('and so are the fields', () => {
    const problem = problemOf({ x0: [Math.PI] });
    expect([...problem.withDigits(3).x0, ...problem.x0]).toEqual([3.14, Math.PI]);
  });

  test('but not whole exponents', () => {
    const low = problemOfFormula(op('pow', u, 12), [0]).withDigits(1);
    expect(plain(low.fgx([-2]))).toEqual({ f: 4000, g: [-20000] });
  });
});

/** A file whose objective is one formula of V. `derivative` is its G card. */
const sifOf = (formula: string, derivative = '0.0') => `NAME          DIGITS
VARIABLES
    X
GROUPS
 N  OBJ       X         1.0
GROUP TYPE
 GV FORMULA   V
GROUP USES
 T  OBJ       FORMULA
ENDATA
GROUPS        DIGITS
INDIVIDUALS
 T  FORMULA
 F                      ${formula}
 G                      ${derivative}
ENDATA
`;

describe('beyond double precision', () => {
  test("a file's literals are read from their digits", () => {
    const high = parseSif(sifOf('V - 0.1234567890123456789012345678901D0')).withDigits(40);
    expect(String(high.fx([0]))).toBe('-0.1234567890123456789012345678901');
  });

  test('operations on literals are not done in doubles', () => {
    const { f, g } = parseSif(sifOf('V * (1.0 / 3.0)')).withDigits(100).fgx([1]);
    expect(text([f, ...g])).toEqual(new Array(2).fill(`0.${'3'.repeat(100)}`));
  });

  test('derivatives are right to 100 digits', () => {
    const high = parseSif(sifOf('ATAN(V) + LOG10(V)')).withDigits(100);
    const Exact = Decimal.clone({ precision: 120 });
    const perLn10 = Exact.div(1, Exact.ln(10));
    const { f, g, H } = high.fgHx([1]);
    const errors = [Exact.acos(0).div(2).minus(f), perLn10.plus(0.5).minus(g[0]), perLn10.plus(0.5).plus(H.values[0])];
    expect(errors.map((error) => error.abs().lt('1e-99'))).toEqual([true, true, true]);
  });

  test('numbers, strings and Decimals are all taken', () => {
    const high = problemOf({ x0: [0, 0, 0], objective: [{ linear: { 0: 1, 1: 1, 2: 1 } }] }).withDigits(50);
    expect(String(high.fx([0.1, '2e-30', new Decimal('3e-45')]))).toBe(`0.1${'0'.repeat(28)}2${'0'.repeat(14)}3`);
  });
});

test("derivatives: 'sif' carries over", () => {
  const slope = (derivatives: 'ad' | 'sif') =>
    parseSif(sifOf('V * V', '7.0'), { derivatives }).withDigits(5).fgx([1]).g;
  expect(text([...slope('ad'), ...slope('sif')])).toEqual(['2', '7']);
});

test('a DSL problem is rounded too', () => {
  const m = model('CANCEL');
  const x = m.variable('x');
  m.minimize(expr`sqrt(${x}^2 + 1) - ${x}`);
  const problem = m.build();
  expect(text([6, 8, 20].map((ndigits) => problem.withDigits(ndigits).fx([1000])))).toEqual([
    '0',
    '0.0005',
    '0.0004999998750001',
  ]);
});

describe('settings', () => {
  afterEach(() => void Decimal.set({ defaults: true }));
  const third = problemOfFormula(op('div', op('exp', u), 3), [0]);

  test('of two precisions do not mix', () => {
    const [low, high] = [third.withDigits(2), third.withDigits(25)];
    expect(text([low.fx([0]), high.fx([0]), low.fx([0])])).toEqual(['0.33', `0.${'3'.repeat(25)}`, '0.33']);
    expect(high.fx([low.fx([0])]).precision()).toBe(25);
  });

  test("of the user's Decimal are neither used nor changed", () => {
    const settings = { precision: 3, rounding: Decimal.ROUND_UP, maxE: 2, minE: -2 };
    Decimal.set(settings);
    expect(text(third.withDigits(5).fgx([10]).g)).toEqual(['7342']);
    expect(third.withDigits(5).fx([1]).toString()).toBe('0.9061');
    const { precision, rounding, maxE, minE } = Decimal;
    expect({ precision, rounding, maxE, minE }).toEqual(settings);
  });

  test.each([0, -3, 2.5, 501, NaN, '5', undefined])('refuse %p digits', (ndigits) => {
    expect(() => third.withDigits(ndigits as number)).toThrow(CutegradError);
    expect(() => third.withDigits(ndigits as number)).toThrow('ndigits must be an integer from 1 to 500');
  });
});
