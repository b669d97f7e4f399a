import { describe, expect, test } from '@jest/globals';
import * as dsl from '../../src/api/dsl.js';
import { TEXT } from '../../src/graph/print-text.js';
import { printGraph } from '../../src/graph/print.js';
import { expectClose } from './close.js';

const { dot, elementType, expr, groupType, max, model, range, sum, sumOfSquares } = dsl;

function formulaOf({ variables, parameters, value }) {
  const name = (node) => ({ variable: variables, parameter: parameters })[node.kind]?.[node.index];
  return printGraph([value], TEXT, { name, temporary: String, repeatLength: Infinity }).results[0].text;
}

function structureOf({ model: { groupTypes, elementTypes, groups, elements } }) {
  return {
    groupTypes: groupTypes.map(formulaOf),
    elementTypes: elementTypes.map(formulaOf),
    counts: { groups: groups.count, elements: elements.count, linear: groups.linear.items.length },
  };
}

function minimizing(n, objective) {
  const m = model('TEST');
  return m.minimize(objective(m.variables('x', n))).build();
}

function constraining(n, body) {
  const m = model('TEST');
  m.subjectTo('c', body(m.variables('x', n)).le(0));
  return m.build();
}

const total = (values) => values.reduce((a, b) => a + b, 0);

test('the chained Rosenbrock problem has three types and a tridiagonal Hessian', () => {
  const n = 1000;
  const m = model('CHAINED');
  const x = m
    .variables('x', n)
    .bounds(-5, 5)
    .start((i) => (i % 2 ? 1 : -1.2));
  m.minimize(sum(range(n - 1), (i) => expr`100 * (${x.at(i + 1)} - ${x.at(i)}^2)^2 + (1 - ${x.at(i)})^2`));
  m.subjectTo('ball', sum(range(n), (i) => x.at(i).square()).le(n));
  const p = m.build();

  expect(structureOf(p)).toMatchObject({ groupTypes: ['100 * V1^2', 'V1^2'], elementTypes: ['V1^2'] });
  const { rows, cols } = p.nlp.hessStructure();
  expect(rows).toHaveLength(2 * n - 1);
  expect(rows.every((row, k) => row - cols[k] <= 1)).toBe(true);
  expectClose([p.fx(p.x0), ...p.cx(p.x0)], [500 * 24.2 + 499 * 484, 220]);
});

describe('linear parts', () => {
  test('leave the elements, and each variable has one coefficient', () => {
    const p = constraining(3, ([x, y, z]) => sum([x.mul(2), y.mul(-6), z.sin().mul(2), x.div(-4), 5]));
    const { linear, elements, constant } = p.model.groups;
    expect([[...linear.items], [...linear.weights]]).toEqual([
      [0, 1],
      [1.75, -6],
    ]);
    expect([[...elements.weights], [...constant]]).toEqual([[2], [-5]]);
    expect(structureOf(p).elementTypes).toEqual(['sin(V1)']);
  });

  test('make a linear constraint, even when a sum is used twice', () => {
    const twice = (s) => s.add(s.mul(2));
    expect([...constraining(100, (x) => twice(sum(x))).lincons]).toEqual([0]);
  });
});

describe('groups', () => {
  test('a function of a sum is a group', () => {
    const p = minimizing(100, (x) => sum(x, (xi) => xi.exp()).log());
    expect(structureOf(p)).toEqual({
      groupTypes: ['log(V1)'],
      elementTypes: ['exp(V1)'],
      counts: { groups: 1, elements: 100, linear: 0 },
    });
  });

  test('a long sum is the argument however deep it lies', () => {
    const deep = minimizing(100, (x) => expr`(sqrt(${sumOfSquares(x)}) - 1)^2`);
    expect(structureOf(deep).groupTypes).toEqual(['(sqrt(V1) - 1)^2']);
    expect(deep.model.intermediates).toBeUndefined();
  });

  test('each residual of a sum of squares is a group', () => {
    const p = minimizing(2, ([a, b]) => sumOfSquares([1.5, 2.5, 4], (t) => expr`${a} * exp(${b} * ${t}) - ${t * t}`));
    expect(structureOf(p)).toEqual({
      groupTypes: ['V1^2'],
      elementTypes: ['V1 * exp(V2 * P1)'],
      counts: { groups: 3, elements: 3, linear: 0 },
    });
  });

  test('a flat piece hides a NaN in the slope of its argument', () => {
    const hinge = ([x, y]) => max(0, expr`sqrt(${x}^2 + ${y}^2) - 1`);
    expect([...minimizing(2, hinge).fgx([0, 0]).g]).toEqual([0, 0]);
    expect([...constraining(2, (x) => hinge(x).square()).cJx([0, 0]).J.values]).toEqual([0, 0]);
  });
});

describe('terms of one shape', () => {
  test('share a type, whose parameters are the constants that differ', () => {
    const p = minimizing(4, (x) => sum(x, (xi, i) => expr`sin(${i + 2} * ${xi}) / (7 + cos(${xi}))`));
    expect(structureOf(p).elementTypes).toEqual(['sin(P1 * V1) / (7 + cos(V1))']);
    expect([...p.model.elements.parameters.items]).toEqual([2, 3, 4, 5]);
  });

  test('differ in shape when a variable repeats or a small exponent differs', () => {
    const p = constraining(2, ([x, y]) =>
      sum([x.mul(y), x.mul(x), y.mul(x), x.pow(3), y.pow(4), x.pow(0.3), y.pow(0.7)]),
    );
    expect(structureOf(p).elementTypes).toEqual(['V1 * V2', 'V1 * V1', 'V1^3', 'V1^4', 'V1^P1']);
  });
});

describe('long sums', () => {
  test('one that is a factor becomes an intermediate', () => {
    const p = minimizing(101, ([t, ...x]) => t.mul(sumOfSquares(x)));
    expect(structureOf(p)).toMatchObject({ elementTypes: ['V1 * V2', 'V1^2'], counts: { elements: 101 } });
    expect([p.n, p.m, p.model.intermediates.count]).toEqual([101, 0, 1]);
  });

  test('terms that share one are not each given a copy', () => {
    const p = minimizing(50, (x) => {
      const mean = sum(x).div(50);
      return sumOfSquares(x, (xi) => xi.sub(mean));
    });
    expect(structureOf(p).counts).toMatchObject({ elements: 0, linear: 150 });
    expectClose([p.fx(range(50))], [(50 * (50 ** 2 - 1)) / 12]);
  });

  test('a sum that doubles 60 times is taken apart once', () => {
    const p = minimizing(2, ([x, y]) => range(60).reduce((s) => s.add(s), x.add(y.sin())));
    expect([...p.fgx([0, 0]).g]).toEqual([2 ** 60, 2 ** 60]);
  });
});

describe('depth is no limit', () => {
  test('a sum of a million terms', () => {
    const p = minimizing(1000, (x) => sum(range(1e6), (k) => x.at(k % 1000).mul(k)));
    expect(p.fx(new Float64Array(1000).fill(1))).toBe(total(range(1e6)));
  });

  test('a chain of 200,000 calls of add, on either side', () => {
    const p = minimizing(2, ([x, y]) => range(200_000).reduce((s, k) => (k % 2 ? s.add(x.cos()) : y.add(s)), x));
    expect(p.fx([0, 2])).toBe(300_000);
  });

  test('20,000 nested functions, built and printed', () => {
    const m = model('DEEP');
    const nested = range(20_000).reduce((inner) => inner.sin(), m.variable('x'));
    expect(String(nested).match(/sin/g)).toHaveLength(20_000);
    expectClose([m.minimize(nested).build().fx([1])], [range(20_000).reduce(Math.sin, 1)], 1e-12);
  });
});

describe('declared types', () => {
  const spring = elementType('SPRING', { variables: ['u', 'v'], parameters: ['rest'] }, ({ u, v, rest }) =>
    u.sub(v).sub(rest).square(),
  );
  const huber = groupType('HUBER', { parameters: ['k'] }, (a, { k }) => expr`sqrt(${k}^2 + ${a}^2)`);

  test('keep their names, their parameters and their whole formula', () => {
    const p = minimizing(2, ([u, v]) => huber(spring({ u, v, rest: 1 }).add(u), { k: 3 }).mul(2));
    expect(structureOf(p)).toMatchObject({ groupTypes: ['sqrt(k^2 + GVAR^2)'], elementTypes: ['(u - v - rest)^2'] });
    expect([p.model.groupTypes[0].name, p.model.elementTypes[0].name]).toEqual(['HUBER', 'SPRING']);
    expect(p.fx([3, 1])).toBe(10);
  });

  test('an element that is used twice is one element, and may bind one variable twice', () => {
    const m = model('TEST');
    const x = m.variable('x');
    const element = spring({ u: x, v: x, rest: 2 });
    m.minimize(element).subjectTo('c', element.le(1));
    const p = m.build();
    expect(p.model.elements.count).toBe(1);
    expect([p.fx([5]), ...p.fgx([5]).g, ...p.cx([5])]).toEqual([4, 0, 3]);
  });

  test('serve inside any expression, and on constants', () => {
    const p = minimizing(2, ([u, v]) =>
      huber(u, { k: 4 })
        .mul(spring({ u, v, rest: 0 }))
        .add(huber(12, { k: 5 })),
    );
    expect(p.fx([3, 1])).toBe(5 * 4 + 13);
  });
});

test('a dense linear system keeps no elements', () => {
  const m = model('TEST');
  const x = m.variables('x', 30);
  m.subjectTo('row', range(3), (i) => dot(range(i + 1, i + 31), x).eq(i));
  expect(structureOf(m.build())).toEqual({
    groupTypes: [],
    elementTypes: [],
    counts: { groups: 3, elements: 0, linear: 90 },
  });
});
