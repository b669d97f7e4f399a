import { describe, expect, test } from '@jest/globals';
import { DecimalArithmetic } from '../../src/engines/decimal/arithmetic.js';
import { Algebra } from '../../src/graph/algebra.js';
import { decompose } from '../../src/graph/decompose.js';
import { gradient } from '../../src/graph/differentiate.js';
import { evaluator, FLOAT64 } from '../../src/graph/evaluate.js';
import { OPERATION_NAMES, OPERATIONS } from '../../src/graph/operations.js';
import { topologicalOrder } from '../../src/graph/walk.js';
import { pointsFor, ulps } from './accuracy/points.js';
import { gap } from './differences.js';

const functions = OPERATION_NAMES.filter((name) => OPERATIONS[name].decomposition);

// A refinement's decomposition is only its rough value.
describe.each(functions.filter((name) => !OPERATIONS[name].refinement))('%s in terms of primitives', (name) => {
  const g = new Algebra();
  const { arity, evaluate, isPeriodic } = OPERATIONS[name];
  const whole = g.apply(name, ...[g.variable(0), g.parameter(0)].slice(0, arity));
  const [parts] = decompose(g, [whole], {});

  test('has its value over the whole range, and at the special numbers', () => {
    const left = topologicalOrder([parts]).filter(
      (node) => node.kind === 'operation' && functions.includes(node.operation),
    );
    expect(left).toEqual([]);
    const valueAt = evaluator([parts], FLOAT64);
    const points = [...pointsFor(name, 12), 0, 1, -1, 2, -2, Infinity, -Infinity, NaN];
    // Primitives alone leave out the refinements, and keep only the absolute accuracy near those zeros.
    const floor = (a) => (a < 0 && /^(l|di)gamma/.test(name) ? 4 : 0);
    expect(points.filter((a) => !(ulps(valueAt([a], [0.7])[0], evaluate(a, 0.7, 0), floor(a)) <= 4))).toEqual([]);
  });

  // A .nl file, or a SIF file that is read without its G and H cards, has only the decomposition to differentiate.
  if (name === 'detach') return;
  test('has its derivatives, at 0 and where it changes formula too', () => {
    const [expected, actual] = [whole, parts].map((value) => {
      const [slope] = gradient(g, value, 1);
      return evaluator([slope, ...gradient(g, slope, 1)], FLOAT64);
    });
    for (const a of [0, 1e-9, 0.5, 1, 1.25, 2, 3, 9.5, -0.5, -1, -3.25]) {
      if (!expected([a], [0.7]).every(Number.isFinite) || !Number.isFinite(evaluate(a, 0.7, 0))) continue;
      const gaps = actual([a], [0.7]).map((value, k) => gap(value, expected([a], [0.7])[k]));
      expect([a, ...gaps.filter((size) => !(size < 1e-10))]).toEqual([a]);
    }
  });

  test('agrees with the decimal engine', () => {
    const decimals = new DecimalArithmetic(25);
    const points = pointsFor(name, 1).filter((a) => Math.abs(a) > 1e-3 && Math.abs(a) < (isPeriodic ? 1.5 : 20));
    for (const a of points) {
      const exact = decimals.apply(
        name,
        [a.toPrecision(25), '0.75'].slice(0, arity).map((arg) => decimals.round(arg)),
        'real',
      );
      expect([a, ulps(evaluate(a, 0.75, 0), exact.toNumber()) <= 6]).toEqual([a, true]);
    }
  });
});
