import { describe, expect, test } from '@jest/globals';
import { Algebra } from '../../src/graph/algebra.js';
import { gradient } from '../../src/graph/differentiate.js';
import { Graph } from '../../src/graph/graph.js';
import { OPERATIONS, type OperationName } from '../../src/graph/operations.js';
import { topologicalOrder } from '../../src/graph/walk.js';
import { difference, gap, valueOf } from './differences.js';

const POINTS = [
  [0.7, 0.3],
  [0.3, 0.8],
  [-0.6, 0.25],
  [0.6, -0.25],
  [-2.3, -1.4],
  [2.3, 1.4],
  [3.7, 2.9],
];

const numeric = Object.entries(OPERATIONS).filter(
  ([name, { typing, refinement }]) =>
    !refinement && typing !== 'comparison' && typing !== 'logical' && name !== 'detach',
);

describe.each(numeric)('%s', (name, { arity, typing }) => {
  const g = new Algebra();
  const [a, b] = [g.variable(0), g.variable(1)];
  const args = typing === 'choice' ? [g.apply('lt', a, b), g.mul(a, b), g.div(a, b)] : [a, b].slice(0, arity);
  const value = g.apply(name as OperationName, ...args);
  const first = gradient(g, value, 2);
  const points = POINTS.filter((x) => Number.isFinite(valueOf(value, x)));

  test.each([
    ['first', [value]],
    ['second', first],
  ])('has the %s derivatives that differences find', (_, functions) => {
    expect(points.length).toBeGreaterThan(1);
    for (const x of points) {
      for (const f of functions) {
        gradient(g, f, 2).forEach((partial, k) => {
          expect(gap(valueOf(partial, x), difference(f, x, k, 1e-4))).toBeLessThan(1e-9);
        });
      }
    }
  });
});

describe('a graph', () => {
  const g = new Graph();
  const [x, two] = [g.variable(0), g.constant(2, 'integer')];

  test('makes equal expressions one object', () => {
    expect(g.apply('sin', g.mul(x, two))).toBe(g.apply('sin', g.mul(g.variable(0), g.constant(2, 'integer'))));
    expect(g.constant(2)).not.toBe(two);
  });

  test('types results as Fortran does', () => {
    expect([g.mul(two, two), g.mul(two, x), g.apply('lt', two, x)].map((node) => node.type)).toEqual([
      'integer',
      'real',
      'logical',
    ]);
    expect(() => g.add(x, g.apply('lt', x, two))).toThrow('add cannot take (real, logical)');
  });

  test('can be deeper than the call stack', () => {
    const algebra = new Algebra();
    const chain = algebra.sum(Array(50_000).fill(x));
    expect(topologicalOrder([chain])).toHaveLength(50_000);
    expect(valueOf(gradient(algebra, chain, 1)[0], [3])).toBe(50_000);
  });
});
