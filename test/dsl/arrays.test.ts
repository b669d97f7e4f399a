import { describe, expect, test } from '@jest/globals';
import * as dsl from '../../src/api/dsl.js';
import { expectClose } from './close.js';

const {
  data,
  exp,
  expr,
  interpolate,
  log,
  matmul,
  matrix,
  mean,
  model,
  range,
  sub,
  sum,
  sumOfSquares,
  transpose,
  vector,
  where,
} = dsl;

/** x = [1, 2, 3] and U = [[1, 2, 3], [4, 5, 6]] */
function valueOf(write) {
  const m = model('TEST');
  const x = m.variables('x', 3).start([1, 2, 3]);
  const U = m.grid('U', 2, 3).start((i, j) => 3 * i + j + 1);
  const what = write({ x, U });
  return m.build().evaluate(what);
}

const SPARSE = { shape: [2, 3], rows: [1, 0, 1], cols: [2, 0, 2], values: [4, 1, 6] };

// prettier-ignore
test.each([
  ['x[i]', ({ x }) => [x[0], x.neg()[2]], [1, -3]],
  ['map', ({ x, U }) => [x.map((v, i) => v.mul(i)), U.map((_, i, j) => i - j), x.map((v) => v.gt(1))], [[0, 2, 6], [[0, -1, -2], [1, 0, -1]], [false, true, true]]],
  ['slices', ({ x, U }) => [x.slice(1), x.slice(0, -1), U.slice(1), U.slice(0, 2, 1, -1)], [[2, 3], [1, 2], [[4, 5, 6]], [[2], [5]]]],
  ['rows and columns', ({ U }) => [U.row(1), U.column(2), U.rows().map((row) => sum(row)), U.columns().map((c) => mean(c))], [[4, 5, 6], [3, 6], [6, 15], [2.5, 3.5, 4.5]]],
  ['scalars, plain lists and data', ({ x }) => [sub(10, x), x[1].mul(x), x.add(Float64Array.of(1, 0, 1), 1), x.div(data('d', [1, 2, 3]))], [[9, 8, 7], [2, 4, 6], [3, 3, 5], [1, 1, 1]]],
  ['matrices', ({ U }) => [U.mul([[1, 0, 0], [0, 0, 2]]), transpose(U)], [[[1, 0, 0], [0, 0, 12]], [[1, 4], [2, 5], [3, 6]]]],
  ['where and templates', ({ x }) => [where(x.gt(1).and(x.lt(3)), x, [7, 8, 9]), expr`${x}^2 - ${[1, 1, 0]} + ${x[0]}`], [[7, 2, 9], [1, 4, 10]]],
  ['vector and matrix', ({ x, U }) => [vector([0, x.slice(1), x[0]]), matrix([x, U.row(1), [0, 0, x[0]]])], [[0, 2, 3, 1], [[1, 2, 3], [4, 5, 6], [0, 0, 1]]]],
  ['matmul with dense data', ({ x, U }) => [matmul([[1, 0, 1], [0, 2, 0]], x), matmul([1, -1], U), matmul(U, [[1], [0], [2]]), matmul(transpose([[1], [1], [1]]), x)], [[4, 4], [-3, -3, -3], [[7], [16]], [6]]],
  ['matmul with sparse data', ({ x, U }) => [matmul(SPARSE, x), matmul(x, transpose(SPARSE)), matmul(transpose(SPARSE), U)], [[1, 30], [1, 30], [[1, 2, 3], [0, 0, 0], [40, 50, 60]]]],
  ['matmul of expressions', ({ x, U }) => [matmul(U, x), matmul(x, x), matmul(U, transpose(U))], [[14, 32], 14, [[14, 32], [32, 77]]]],
  ['functions as callbacks', ({ x }) => [[...x].map(dsl.neg), Array.from(x, dsl.square), x.map(dsl.neg), [...x].reduce(sub), sum(x, dsl.mul)], [[-1, -2, -3], [1, 4, 9], [-1, -2, -3], -4, 8]],
])('%s', (_, write, expected) => {
  expect(JSON.stringify(valueOf(write))).toBe(JSON.stringify(expected));
});

test('a long matmul has the derivatives of its data, which may change afterwards', () => {
  const m = model('TEST');
  const A = range(3).map((i) => range(20).map((j) => (i * j) % 4));
  const expected = A.flat();
  m.subjectTo(matmul(A, m.variables('x', 20)).eq(0));
  A[1].fill(9);
  const p = m.build();
  expect(
    p
      .cJx(p.x0)
      .J.toDense()
      .flatMap((row) => [...row]),
  ).toEqual(expected);
  expect([p.nlp.nnzj, p.model.elements.count]).toEqual([expected.filter(Boolean).length, 0]);
});

test('a part of an array of variables takes bounds and start values', () => {
  const m = model('TEST');
  const U = m.grid('U', 2, 3);
  U.column(1).bounds([-1, -2], 5);
  U.row(1).slice(2).fix(7);
  const p = m.build();
  expect([[...p.xlower], [...p.x0], U.column(1)[1].name]).toEqual([
    [-Infinity, -1, -Infinity, -Infinity, -2, 7],
    [0, 0, 0, 0, 0, 7],
    'U[1,1]',
  ]);
});

test('variables are indexed by names, and read back by them', () => {
  const m = model('TEST');
  const buy = m.variables('buy', ['corn', 'oats']).start({ oats: 2, corn: 1 });
  const ship = m.grid('ship', ['north', 'south'], 2).start((plant, day) => plant.length + day);
  m.subjectTo('stock', buy.le(m.parameters('cap', { corn: 5, oats: 6 })));
  const p = m.build().withParameters({ cap: { oats: 8, corn: 7 } });
  expect([p.xnames[1], p.xnames[4], p.cnames, [...p.cx(p.x0)]]).toEqual([
    'buy[oats]',
    'ship[south,0]',
    ['stock[corn]', 'stock[oats]'],
    [-6, -6],
  ]);
  expect(p.evaluate([buy.mul(2), ship, buy.at('oats')])).toEqual([
    { corn: 2, oats: 4 },
    { north: [5, 6], south: [5, 6] },
    2,
  ]);
});

test('handles tell where constraints stand, with or without names', () => {
  const m = model('TEST');
  const U = m.grid('U', 3, 2);
  const floor = m.subjectTo(U.row(0).ge(0));
  const steps = m.subjectTo('step', range(2), (k) => U.row(k + 1).eq(U.row(k))).multiplier((k, j) => 10 * k + j);
  const one = m.subjectTo(sum(U).le(1));
  const p = m.build();
  expect(p.cnames).toEqual(['_c2', 'step[0,0]', 'step[0,1]', 'step[1,0]', 'step[1,1]', '_c1[0]', '_c1[1]']);
  expect([floor, steps, one].map((handle) => p.indexOf(handle))).toEqual([
    [5, 6],
    [
      [1, 2],
      [3, 4],
    ],
    0,
  ]);
  expect(p.pick(steps, p.y0)).toEqual([
    [0, 1],
    [10, 11],
  ]);
});

describe('parameters', () => {
  function define(values) {
    const m = model('TEST');
    const [a, b] = values(m);
    const x = m.variables('x', 2).bounds(b.neg(), a.add(10)).start(b);
    m.minimize(sumOfSquares(x.sub(b)).mul(a).add(x[0].mul(x[1], b[0]), exp(a)));
    m.subjectTo([dsl.dot(b, x).le(a), x[0].mul(x[1]).ge(log(a.add(1)))]);
    m.subjectTo(x[1].between(a, a.add(b[1])));
    return m.build();
  }
  const changeable = () => define((m) => [m.parameter('a', 0), m.parameters('b', [0, 0])]);
  const facts = (p, x = [0.5, -2]) => {
    const { L, g, H } = p.LgHxy(x, [1, 2, 0]);
    const [c, bounds] = [Array.from(p.cx(x), Number), [p.x0, p.xlower, p.xupper].flatMap((list) => [...list])];
    return [L, ...g, ...H.toDense().flatMap((row) => [...row]), ...bounds, c[2] - p.clower[2], p.cupper[2] - c[2]].map(
      Number,
    );
  };
  const fixed = define(() => [dsl.constant(2), vector([3, 4])]);

  test('give what numbers do, in formulas, bounds and start values, on every engine', async () => {
    const p = changeable()
      .withParameters({ a: 2 })
      .withParameters({ b: [3, 4] });
    const { withTensors } = await import('cutegrad/tfjs');
    for (const each of [p, p.withDigits(20), await withTensors(p)]) expectClose(facts(each), facts(fixed));
    expect([...p.lincons]).toEqual([0, 2]);
  });

  test('leave the first problem alone, and the sparsity does not depend on them', () => {
    const p = changeable();
    const before = facts(p);
    const q = p.withParameters({ a: 2, b: [3, 4] });
    expectClose([...facts(q), ...facts(p), ...facts(q)], [...facts(fixed), ...before, ...facts(fixed)]);
    expect([p.nlp.jacStructure(), p.nlp.hessStructure()]).toEqual([
      fixed.nlp.jacStructure(),
      fixed.nlp.hessStructure(),
    ]);
  });
});

test('interpolate reads a table linearly, or by a spline that is exact on cubics', () => {
  const xs = [0, 1, 2.5, 3, 5];
  const ys = xs.map((t) => t ** 3 - t);
  const m = model('TEST');
  const x = m.variables('x', 3).start([0.5, 2, 6]);
  const [linear, cubic] = [interpolate(xs, ys), interpolate(xs, ys, { method: 'cubic' })];
  const p = m.minimize(sum(cubic(x))).build();
  const { f, g, H } = p.fgHx(p.x0);
  expectClose([f, ...g, ...H.values], [215.625, -0.25, 11, 107, 3, 12, 36]);
  expectClose(p.evaluate([...linear(x), linear(4)]), [0, 8.75, 168, 72]);
  expect(p.model.elementTypes).toHaveLength(1);
});

test('rows of data add up where they repeat a variable, or meet it again', () => {
  const m = model('TEST');
  const x = m.variables('x', 10);
  const [a, b] = [range(10).map((j) => j + 1), range(10).map((j) => 20 - j)];
  const twice = [...x.slice(0, 5), ...x.slice(0, 5)];
  const rows = [matmul(a, x).add(x.at(3)), matmul(a, x).add(matmul(b, x)), matmul(a, twice), matmul(b, x), x.at(9)];
  m.subjectTo(rows.map((row) => row.eq(0)));
  const p = m.build();
  expect(Array.from(p.cJx(p.x0).J.toDense(), (row) => [...row])).toEqual([
    [1, 2, 3, 5, 5, 6, 7, 8, 9, 10],
    new Array(10).fill(21),
    [7, 9, 11, 13, 15, 0, 0, 0, 0, 0],
    b,
    [0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
  ]);
  expect(p.nlp.nnzj).toBe(36);
});
