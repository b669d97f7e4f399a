import { describe, expect, test } from '@jest/globals';
import * as dsl from '../../src/api/dsl.js';
import { BINARY_NAMES, OPERATIONS, UNARY_NAMES } from '../../src/graph/operations.js';
import { expectClose } from './close.js';

const { condition, constant, dot, expr, model, product, sum, sumOfSquares, where } = dsl;

function valuesAt(point, expressions) {
  const m = model('TEST');
  m.subjectTo('c', expressions(...m.variables('x', point.length)), (body) => body.eq(0));
  return [...m.build().cx(point)];
}

/** Runs text as a template, with # for each hole. */
const template = (tag, text, ...holes) => tag(Object.assign([], { raw: text.split('#') }), ...holes);

const SYMBOLS = { neg: '-#', add: '# + #', sub: '# - #', mul: '# * #', div: '# / #' };
const COMPARISONS = { lt: '<', le: '<=', gt: '>', ge: '>=', eq: '==', ne: '!=' };
const NUMERIC = [...UNARY_NAMES, ...BINARY_NAMES, ...Object.keys(SYMBOLS), 'min', 'max'];

test.each(NUMERIC)('%s is a method, a function and a part of templates, on variables and on numbers', (name) => {
  const { arity, evaluate, domain } = OPERATIONS[name];
  const point = [domain?.[0] >= 0.7 ? 1.7 : 0.7, -0.3].slice(0, arity);
  const text = SYMBOLS[name] ?? `${name}(${point.map(() => '#')})`;
  const forms = (a, ...rest) => [a[name](...rest), dsl[name](a, ...rest), template(expr, text, a, ...rest)];
  const values = valuesAt(point, (...x) => [...forms(...x), ...forms(...point.map(constant))]);
  expectClose(values, new Array(6).fill(evaluate(...point)), 1e-15);
});

test.each(NUMERIC)('%s applies to each entry of a vector', (name) => {
  const { arity, evaluate, domain } = OPERATIONS[name];
  const [point, second] = [domain?.[0] >= 0.7 ? [1.7, 2.5] : [0.7, 0.2], [[-0.3, 4]].slice(0, arity - 1)];
  const values = valuesAt(point, (...x) => [...dsl[name](x, ...second), ...dsl.vector(x)[name](...second)]);
  const expected = point.map((a, k) => evaluate(a, second[0]?.[k]));
  expectClose(values, [...expected, ...expected], 1e-15);
});

test.each(Object.entries(COMPARISONS))('%s is a method and %s in templates', (name, symbol) => {
  for (const a of [1, 2, 3]) {
    const tests = (x) => [x[name](2), template(condition, `# ${symbol} 2`, x), constant(a)[name](2)];
    const values = valuesAt([a], (x) => tests(x).map((holds) => where(holds, 1, 0)));
    expect(values).toEqual(new Array(3).fill(OPERATIONS[name].evaluate(a, 2)));
  }
});

test('add, mul, min and max take any number of arguments', () => {
  const values = valuesAt([2], (x) => [x.add(1, x), dsl.mul(3, x, x), x.min(3, 1), dsl.max(0, x, 7)]);
  expect(values).toEqual([5, 12, 1, 7]);
});

test('conditions combine', () => {
  const values = valuesAt([1], (x) => {
    const [yes, no] = [x.gt(0), x.lt(0)];
    const byMethod = [yes.and(no), yes.or(no), yes.eqv(no), no.not(), yes.and(true), no.or(false)];
    const byTemplate = [
      condition`${yes} && ${no}`,
      condition`${yes} || ${no}`,
      condition`${yes} .NEQV. ${no}`,
      condition`!${yes}`,
      condition`0 < ${x} < 2`,
      condition`0 < ${x} < 1`,
    ];
    return [...byMethod, ...byTemplate].map((holds) => where(holds, 1, 0));
  });
  expect(values).toEqual([0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1, 0]);
});

describe('where', () => {
  test('the other branch reaches no value or derivative', () => {
    const m = model('TEST');
    const x = m.variable('x');
    const { f, g, H } = m
      .minimize(expr`where(${x} > 0, ${x} * log(${x}), ${x}^2)`)
      .build()
      .fgHx([-3]);
    expect([f, ...g, ...H.values]).toEqual([9, -6, 2]);
  });

  test('a branch that the data rule out may hold log(0)', () => {
    const entropy = (x) => [0, 1].map((p) => expr`${x} + where(${p} > 0, ${p} * log(${p}), 5)`);
    expect(valuesAt([1], entropy)).toEqual([6, 1]);
  });
});

test('templates follow the rules of mathematics', () => {
  const values = valuesAt([3], (x) => [
    expr`-${x}^2`,
    expr`2^${x}**2`,
    expr`1/2 * ${x}`,
    expr`${x} - 1 - 1`,
    expr`${x}^-1 * 6`,
    expr`MAX(1, ${x}, 2.5D0) + cos(pi)`,
    expr`${-2}^2
      + ${x}`,
  ]);
  expect(values).toEqual([-9, 512, 1.5, 1, 2, 2, 7]);
});

test('sums and products take lists, or items and a function', () => {
  const values = valuesAt([2, 3], (...x) => [
    sum([...x, 1]),
    sum(x, (xi, i) => xi.mul(i)),
    sumOfSquares(x),
    product(x, (xi) => xi.add(1)),
    dot([10, 1], x),
    dot(x, x),
    sum([]),
    product([]),
  ]);
  expect(values).toEqual([6, 3, 13, 12, 23, 13, 0, 1]);
});

test('an expression prints as its formula', () => {
  const x = model('TEST').variables('x', 2);
  expect(`${x.at(0).sub(1).square().div(x.at(1))}`).toBe('(x[0] - 1)^2 / x[1]');
  expect(`${x.at(0).between(0, 1)}`).toBe('x[0] >= 0 and x[0] <= 1');
});
