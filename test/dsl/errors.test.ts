import { describe, expect, test } from '@jest/globals';
import * as dsl from '../../src/api/dsl.js';
import { CutegradError } from '../../src/model/errors.js';

const { condition, data, dot, elementType, expr, groupType, log, model, parametric, range, sum, where } = dsl;

function messageOf(mistake) {
  const m = model('A');
  const x = m.variables('x', 3);
  try {
    mistake({ m, x, a: x.at(0), stranger: model('B').variable('y') });
  } catch (error) {
    if (error instanceof CutegradError) return error.message;
    throw error;
  }
  return 'no error';
}

const square = (name) => elementType(name, { variables: ['u'] }, ({ u }) => u.square());
const sized = parametric({ N: { type: 'integer', default: 3, min: 2, max: 9 } }, () => model('C').build());
const FOREIGN = "The variable y belongs to model 'B', so it cannot be used with model 'A'";

// prettier-ignore
test.each([
  [FOREIGN, ({ a, stranger }) => a.add(stranger)],
  [FOREIGN, ({ m, stranger }) => m.minimize(stranger.sin())],
  [`${FOREIGN}, in the constraint c`, ({ m, stranger }) => m.subjectTo('c', stranger.le(1))],
  ["The variable x belongs to another model 'A', so it cannot be used with model 'A'", ({ a }) => a.add(model('A').variable('x'))],
  ["The variable x[0] belongs to model 'A', so it cannot be used with the group type G", ({ a }) => groupType('G', {}, (t) => t.mul(a))],

  ['x[3] is out of range: x runs from x[0] to x[2], in term 2 of sum()', ({ x }) => sum(range(3), (i) => x.at(i + 1))],
  ['x[-1] is out of range: x runs from x[0] to x[2], in the constraint c[0]', ({ m, x }) => m.subjectTo('c', [0], (i) => x.at(i - 1).le(0))],
  ['x[0.5] is out of range: x runs from x[0] to x[2]', ({ x }) => x.at(0.5)],
  ['u takes 2 indices, not 1', ({ m }) => m.grid('u', 2, 2).at(1)],
  ['d[0,2] is out of range: d runs from d[0,0] to d[0,1]', () => data('d', [[1, 2]]).at(0, 2)],
  ['The size of z must be a whole number, not 2.5', ({ m }) => m.variables('z', 2.5)],
  ['range(0, 5, 0) needs integers, and a step other than 0', () => range(0, 5, 0)],

  ['The value of d[1] is NaN', () => data('d', [1, NaN])],
  ["The value of d[0] is the string '1'", () => data('d', ['1'])],
  ['Row 1 of d has 1 entry, not 2', () => data('d', [[1, 2], [3]])],
  ['A number in an expression is NaN, in term 1 of dot()', ({ x }) => dot([1, NaN, 3], x)],
  ['Expected a number or real expression, not undefined', ({ a }) => a.mul([][0])],
  ['A number in an expression is Infinity', ({ a }) => a.mul(1 / 0)],
  ['The constant log(-1) in an expression is NaN', ({ a }) => a.add(log(-1).mul(2))],
  ['The constant log(-1) in an expression is NaN', ({ a }) => where(log(-1).gt(0), a, 1)],
  ['The constant log(-1) in an expression is NaN', ({ a }) => a.add(log(-1).pow(0))],
  ['Division by zero', ({ a }) => a.div(0)],
  ['Multiplying out the constants overflows, in the objective', ({ m, a }) => m.minimize(a.mul(1e200).mul(1e200)).build()],
  ['The start value of x[1] is NaN', ({ x }) => x.start((i) => (i === 1 ? NaN : 0))],
  ['Expected 3 start values (x[0] to x[2]), but got 2', ({ x }) => x.start([1, 2])],
  ["The shape of u is 2 × 3, but the table's is 3 × 2", ({ m }) => m.grid('u', 2, 3).start([[1, 2], [3, 4], [5, 6]])],
  ['The start multiplier of c is NaN', ({ m, a }) => m.subjectTo('c', a.le(1)).multiplier(NaN)],
  ['dot() needs lists of one length, not 2 and 3', ({ x }) => dot([1, 2], x)],

  ['The lower bound of x[2], 2, is above its upper bound, 1', ({ x }) => x.bounds((i) => i, 1)],
  ['The lower bound of the binary variable x[0], 2, is above its upper bound, 1', ({ a }) => a.bounds(2, 3).binary()],
  ['The upper bound of x[0] is undefined', ({ x }) => x.bounds(0)],
  ['The lower bound of the range, 2, is above its upper bound, 1, in the constraint c', ({ m, a }) => m.subjectTo('c', a.between(2, 1))],
  ['No finite value of x[0] lies between its bounds, Infinity and Infinity', ({ a }) => a.bounds(1e20, Infinity)],

  ['Two variables are named x', ({ m }) => m.variable('x')],
  ['Two variables are named x[1]', ({ m }) => m.minimize(m.variable('x[1]')).build()],
  ['Two constraints are named c', ({ m, a }) => [1, 2].forEach((k) => m.subjectTo('c', [k], () => a.le(1)))],
  ['Two constraints are named c[1]', ({ m, a }) => m.subjectTo('c', [1, 1], () => a.le(1))],
  ['Two element types are named SQ', ({ m, a }) => m.minimize(sum([square('SQ')({ u: a }), square('SQ')({ u: a })])).build()],
  ['Two inputs of the element type E are named u', () => elementType('E', { variables: ['u'], parameters: ['u'] }, () => 1)],
  ["The name of a variable must be one line of text, not the string ''", ({ m }) => m.variable('')],

  ["The model 'A' already has an objective", ({ m, a }) => m.minimize(a).maximize(a)],
  ["The model 'C' has no variables", () => model('C').build()],
  ['Expected a number or real expression, not a condition', ({ m, a }) => m.minimize(a.le(1))],
  ['Expected a number or real expression, not a list of variables', ({ m, x }) => m.minimize(x)],
  ['sub() takes 1 argument, not 2', ({ a }) => a.sub(a, 1)],
  ['log() takes 1 argument, not 2', ({ a }) => log(a, 2)],
  ['log() takes 1 argument, not 2', ({ a }) => [sum([a, a], log), log(a, 2)]],
  ['sin() takes 0 arguments, not 1', ({ x }) => x.sin(1)],
  ['variable() takes 1 argument, not 2', ({ m }) => m.variable('z', { lower: 0 })],
  ['variables() takes 2 arguments, not 3', ({ m }) => m.variables('z', 2, 3)],
  ['start() takes 1 argument, not 3', ({ x }) => x.start(1, 2, 3)],
  ['minimize() takes 1 argument, not 2', ({ m, a }) => m.minimize(a, a)],
  ['subjectTo() takes one relation or family: put several in a list', ({ m, a }) => m.subjectTo('c', a.le(1), a.ge(0))],

  ['The shapes do not match: 3 and 2, in add()', ({ x }) => x.add([1, 2])],
  ['The shapes do not match: 2 × 3 and 3, in le()', ({ m, x }) => m.grid('u', 2, 3).le(x)],
  ['matmul() cannot multiply the shapes 1 × 2 and 3', ({ x }) => dsl.matmul([[1, 2]], x)],
  ['Entry [0,1] is Infinity, in matmul()', ({ x }) => dsl.matmul([[1, Infinity, 0]], x)],
  ['A number in an expression is NaN, in entry [1] of mul()', ({ x }) => x.mul([1, NaN, 0])],
  ['Row 1 has 1 entry, not 3, in matmul()', ({ x }) => dsl.matmul([[1, 2, 3], [4]], x)],
  ['the sparse matrix[0,3] is out of range: the sparse matrix runs from the sparse matrix[0,0] to the sparse matrix[0,2]', ({ x }) => dsl.matmul({ shape: [1, 3], rows: [0], cols: [3], values: [1] }, x)],
  ['x[3] is out of range: x runs from x[0] to x[2]', ({ x }) => x[3]],
  ['u is 2 × 2: write u.at(0, …) for an entry, or u.row(0)', ({ m }) => m.grid('u', 2, 2)[0]],
  ['An array of expressions never changes: make a new one, with map() or vector()', ({ x, a }) => (x[0] = a)],
  ['The slice from 1 to 5 does not fit x, whose shape is 3', ({ x }) => x.slice(1, 5)],
  ['row() needs a matrix, but the shape of x is 3', ({ x }) => x.row(0)],
  ['u is 2 × 3, and has no column 3', ({ m }) => m.grid('u', 2, 3).column(3)],
  ['b[rye] is out of range: b runs from b[corn] to b[oats]', ({ m }) => m.variables('b', ['corn', 'oats']).at('rye')],
  ['The names do not match: position 0 is p in one and q in the other, in add()', ({ m }) => m.variables('b', ['p', 'q']).add(m.variables('c', ['q', 'p']))],
  ['b has no index rye, which is given a start value', ({ m }) => m.variables('b', ['corn']).start({ corn: 1, rye: 2 })],
  ['The order of a norm must be 1, 2 or Infinity, not 3', ({ x }) => dsl.norm(x, 3)],
  ['mean() needs at least one term', () => dsl.mean([])],
  ['interpolate() needs rising xs, but xs[2] is 1, after 1', () => dsl.interpolate([0, 1, 1], [0, 1, 2])],
  ['interpolate(xs, ys, { method }) gives a function to call, and cannot take a real expression', ({ a }) => dsl.interpolate([0, 1], [0, 1], a)],

  ['There is already a variable named x', ({ m }) => m.parameter('x', 1)],
  ['The value of p[1] is NaN', ({ m }) => m.parameters('p', [1, NaN])],
  ['There is no parameter q. The parameters are: p', ({ m }) => [m.parameter('p', 1), m.build().withParameters({ q: 1 })]],
  ['Expected 2 values (p[0] to p[1]), but got 3', ({ m }) => [m.parameters('p', [1, 2]), m.build().withParameters({ p: [1, 2, 3] })]],
  ['The lower bound of x[0], 2, is above its upper bound, 1', ({ m, a }) => [a.bounds(m.parameter('p', 0), 1), m.build().withParameters({ p: 2 })]],
  ['The upper bound of x[0] depends on the variable x[1]', ({ x, a }) => a.bounds(0, x.at(1))],
  ['z was declared after this problem was built', ({ m }) => m.build().evaluate(m.variable('z'))],
  ['The constraint c is of another model, or was added after this problem was built', ({ m, a }) => m.build().indexOf(m.subjectTo('c', a.le(1)))],
  ['Expected a condition, not a real expression', ({ a }) => where(a, 1, 0)],
  ['Expected a relation, such as x.le(1), not a real expression, in the constraint c', ({ m, a }) => m.subjectTo('c', a)],
  ['An inequality cannot be strict: use ≤ or ≥, in the constraint c', ({ m, a }) => m.subjectTo('c', a.lt(1))],
  ['A range needs one expression between two numbers: otherwise write two constraints, in the constraint c', ({ m, a, x }) => m.subjectTo('c', a.ge(0).and(x.at(1).le(1)))],
  ["JavaScript's operators and Math do not work on expressions: write x.add(1) or expr`${x} + 1`", ({ a }) => a + 1],
  ['sum() needs a list, such as range(n), not 3', ({ x }) => sum(3, (i) => x.at(i))],
  ['sum() needs a function last, not an array', ({ x }) => sum(x, [1, 2, 3])],
  ['The family c needs a function last, not a condition', ({ m, a }) => m.subjectTo('c', [1], a.le(1))],
  ['formulas() needs a problem, such as the result of build() or loadSif()', ({ m }) => dsl.formulas(m)],
  ['u of the element type SQ must be a variable, not a real expression', ({ a }) => square('SQ')({ u: a.add(1) })],
  ['p of the group type G must be a finite number, not undefined', ({ a }) => groupType('G', { parameters: ['p'] }, (t) => t)(a)],

  ['There is no parameter n. The parameters are: N', () => sized({ n: 3 })],
  ['The parameter N must be an integer, not 2.5', () => sized({ N: 2.5 })],
  ['The parameter N must be at least 2, not 1', () => sized({ N: 1 })],
  ['The parameter N must be at most 9, not 10', () => sized({ N: 10 })],
  ["The parameter N needs a declaration such as { type: 'integer', default: 10 }", ({ m }) => parametric({ N: 10 }, () => m)()],
  ['Parameters go by name, as in { N: 10 }, not as 5', () => sized(5)],
  ['With z there are 11 variables, above the limit of 10', () => model('C', { limits: { variables: 10 } }).variables('z', 11)],
])('%s', (message, mistake) => expect(messageOf(mistake)).toBe(message));

describe('a template shows the place', () => {
  test.each([
    ['Expected a value, but found "*"', '${0} + * 2', 8, ({ a }) => expr`${a} + * 2`],
    ['Expected ")", but nothing follows', 'sin(${0}', 9, ({ a }) => expr`sin(${a}`],
    ['Unexpected "${0}"; is an operator missing before it?', '2 ${0}', 3, ({ a }) => expr`2 ${a}`],
    ['Unknown name y: to use a value, write ${y}', '1 + y', 5, () => expr`1 + y`],
    ['Unknown function sqr (did you mean sqrt?)', '2 * sqr(2)', 5, () => expr`2 * sqr(2)`],
    ['atan2 takes 2 arguments, not 1', 'atan2(1)', 1, () => expr`atan2(1)`],
    ['A number in an expression is NaN', '${0} * ${1}', 8, ({ a }) => expr`${a} * ${NaN}`],
    [FOREIGN, '${0} - ${1}', 6, ({ a, stranger }) => expr`${a} - ${stranger}`],
    ['Expected a number, not a condition', '1 + (2 < 3)', 8, () => expr`1 + (2 < 3)`],
    ['This template gives a condition: write condition`…`', '${0} <= 1', 6, ({ a }) => expr`${a} <= 1`],
    ['Unexpected character "=" (equality is ==)', '${0} = 1', 6, ({ a }) => condition`${a} = 1`],
    ['A chain can have only two comparisons', '1 < 2 < 3 < 4', 11, () => condition`1 < 2 < 3 < 4`],
  ])('%s', (message, source, column, mistake) => {
    const caret = '^'.padStart(column);
    expect(messageOf(mistake)).toBe(`${message}, at column ${column} of the template\n  ${source}\n  ${caret}`);
  });

  test('on the right line', () => {
    const mistake = () => expr`1 +
      oops`;
    expect(messageOf(mistake)).toMatch(/at line 2, column 7 of the template\n {8}oops\n {8}\^$/);
  });
});

test('a refused call changes nothing', () => {
  const m = model('A');
  const x = m.variables('x', 2).bounds(0, 1);
  expect(() => x.bounds([-1, 5], 2)).toThrow(CutegradError);
  expect(() => m.subjectTo('c', range(3), (i) => x.at(i).le(1))).toThrow(CutegradError);
  m.subjectTo('c', x.at(0).le(1));
  expect([[...m.build().xlower], m.build().cnames]).toEqual([[0, 0], ['c']]);
});
