import { expect, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
import { DecimalArithmetic } from '../../src/engines/decimal/arithmetic.js';
import { resultType } from '../../src/graph/graph.js';
import { OPERATIONS, type OperationName } from '../../src/graph/operations.js';

function apply(ndigits: number, operation: OperationName, ...args: Decimal.Value[]) {
  const arithmetic = new DecimalArithmetic(ndigits);
  const type = resultType(operation, new Array(args.length).fill('real'))!;
  return arithmetic.apply(
    operation,
    args.map((arg) => arithmetic.round(arg)),
    type,
  );
}

const NUMERIC = (Object.keys(OPERATIONS) as OperationName[]).filter(
  (name) => !['logical', 'choice'].includes(OPERATIONS[name].typing) && !OPERATIONS[name].refinement,
);
const argumentLists = <T>(name: OperationName, values: T[]) =>
  OPERATIONS[name].arity === 1 ? values.map((a) => [a]) : values.flatMap((a) => values.map((b) => [a, b]));

test.each(NUMERIC)('%s agrees with doubles, at their special values too', (name) => {
  for (const args of argumentLists(name, [0, 1, -1, 0.375, -2.5, 3, Infinity, -Infinity, NaN])) {
    const expected = OPERATIONS[name].evaluate(args[0], args[1], 0);
    const actual = apply(20, name, ...args).toNumber();
    const isClose = Math.abs(actual - expected) <= 2e-15 * Math.abs(expected) && Number.isFinite(expected);
    expect({ args, result: isClose ? expected : actual }).toEqual({ args, result: expected });
  }
});

test.each(NUMERIC)('%s finishes on huge and tiny arguments', (name) => {
  const extremes = [
    '1e9999',
    '-3e9000',
    '7e399',
    '-1e17',
    '123456789',
    '1.0000000000000000000000001',
    '-1e-300',
    '1e-9999',
  ];
  for (const args of argumentLists(name, extremes)) {
    for (const ndigits of [1, 30]) {
      const result = apply(ndigits, name, ...args);
      expect(!result.isFinite() || Math.abs(result.e) <= 9999).toBe(true);
    }
  }
});

test('numbers overflow and underflow beyond 10^±9999', () => {
  expect(apply(5, 'mul', '1e5000', '-1e5000').toString()).toBe('-Infinity');
  expect(apply(5, 'exp', -1e5).toString()).toBe('0');
  expect(apply(5, 'tanh', '-1e9999').toString()).toBe('-1');
  expect(apply(5, 'sin', '1e400').toString()).toBe('NaN');
});

test('halves round away from zero', () => {
  expect([apply(2, 'add', 12, 0.5), apply(2, 'sub', -12, 0.5)].map(String)).toEqual(['13', '-13']);
});

// The values are mpmath's.
test.each([
  ['sin', ['3.141592653589793238462643383279502884197'], '1.69399375105820974944592307816406286209e-40'],
  ['cos', ['1.570796326794896619231321691639751442099'], '-4.153003124470895125277038460917968568955e-40'],
  ['tan', ['1.570796326794896619231321691639751442099'], '-2407896093570608512589208632708230612073.0'],
  ['sin', ['1e300'], '-0.9857504251603769966090475314298954690777'],
  ['asin', ['0.9999999999999999999999999999999999999999'], '1.570796326794896619217179556016020491611'],
  ['acos', ['0.9999999999999999999999999999999999999999'], '1.41421356237309504880168872420969807857e-20'],
  ['atan', ['1e-15'], '9.999999999999999999999999999996666666667e-16'],
  ['atan2', ['1e-30', '-2'], '3.141592653589793238462643383279002884197'],
  ['log', ['1.000000000000000000000000000000000000001'], '9.999999999999999999999999999999999999995e-40'],
  ['log10', ['2'], '0.3010299956639811952137388947244930267682'],
  ['exp', ['-1234.5'], '7.302340679610543124397069627915918543033e-537'],
  ['sinh', ['1e-12'], '0.000000000001000000000000000000000000166666666666667'],
  ['cosh', ['700'], '5.071160273675022547276647976156338076023e+303'],
  ['tanh', ['30'], '0.999999999999999999999999982486978474607'],
  ['pow', ['1.0000000001', '12345678901.5'], '3.436893084225080290696892593772870398393'],
] as [OperationName, string[], string][])('%s(%s) is correctly rounded to 40 digits', (name, args, expected) => {
  expect(apply(40, name, ...args).toString()).toBe(new Decimal(expected).toString());
});

test('the highest precision reaches every function', () => {
  const angle = `0.${'7'.repeat(500)}e399`;
  const [sin, cos] = [apply(500, 'sin', angle), apply(500, 'cos', angle)];
  expect(sin.times(sin).plus(cos.times(cos)).minus(1).abs().lt('1e-498')).toBe(true);
  const x = `0.${'7'.repeat(500)}`;
  for (const [name, inverse] of [
    ['asin', 'sin'],
    ['acos', 'cos'],
    ['atan', 'tan'],
    ['log', 'exp'],
  ] as const) {
    expect(
      apply(500, inverse, apply(500, name, x))
        .minus(x)
        .abs()
        .lt('1e-498'),
    ).toBe(true);
  }
});
