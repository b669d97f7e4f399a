import { expect, test } from '@jest/globals';
import { LimitError } from '../../src/model/limits.js';
import { g, only, op, problemOf, problemOfFormula, u } from '../conformance/build.js';

const indices = (length: number) => Array.from({ length }, (_, k) => k);
/** (Σ xₖ²)² as one type. */
const quartic = (n: number) => op('pow', g.sum(indices(n).map((k) => op('mul', g.variable(k), g.variable(k)))), 2);

test('a chain with more operations than the stack has room for', () => {
  const length = 70_000;
  const chain = indices(length).reduce((inner) => op('add', op('sin', inner), 1), u);
  const expected = indices(length).reduce((inner) => Math.sin(inner) + 1, 0.5);
  expect(problemOfFormula(chain, [0.5]).fx([0.5])).toBe(expected);
});

test('a loop in parts keeps its conditions and its instances apart', () => {
  const isPositive = op('gt', u, 0);
  const step = (inner: typeof u) =>
    op('select', op('eqv', isPositive, op('lt', inner, 1e9)), op('add', inner, u), inner);
  const formula = indices(1500).reduce(step, u);
  const p = problemOf({ x0: [2, -1, 3], objective: [2, 0, 1].map((k) => only(formula, [k])) }, { simd: false });
  expect(p.fx(p.x0)).toBe(1501 * 5 - 1);
});

test('the Hessian of a type with a hundred variables', () => {
  const p = problemOfFormula(quartic(100), new Array(100).fill(1));
  expect(new Set(p.fgHx(p.x0).H.values)).toEqual(new Set([408, 8]));
});

test('a Hessian that is too long to write out is refused, and its products are not', () => {
  const ones = new Array(1500).fill(1);
  const p = problemOfFormula(quartic(1500), ones);
  expect(() => p.fgHx(ones)).toThrow(LimitError);
  expect(() => p.fgHx(ones)).toThrow(/the Hessian of the type T0 .* nlp.hprod/);
  expect(new Set(p.fHxv(ones, ones))).toEqual(new Set([18_000]));
});
