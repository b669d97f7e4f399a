// Hoisting, shared elements, strides and runs only come into play with many groups of one shape.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import type { Problem } from '../../src/problem/problem.js';
import { element, op, p, problemOf, q, u, v, type GroupSpec, type ModelSpec } from '../conformance/build.js';
import { expectClose, probe } from '../conformance/compare.js';
import { referenceAt, weightedSum } from '../conformance/reference.js';

const N = 23;
const PATHS = [false, true].flatMap((fuse) => [false, true].map((simd) => ({ fuse, simd, unroll: false })));

const ELEMENTS = [
  op('mul', u, v),
  op('mul', op('sin', op('mul', op('exp', p), u)), op('cos', v)),
  op('select', op('gt', op('sqrt', p), 0.9), op('exp', op('sub', u, v)), op('div', u, op('add', q, 2))),
  op('pow', op('add', op('mul', u, u), 1), q),
];
const OUTERS = [undefined, op('mul', u, u), op('mul', op('log', op('add', p, 1)), op('cos', u)), op('mul', p, u)];

const VARIABLES: ((k: number) => number)[] = [
  () => 4,
  (k) => k % N,
  (k) => (k + 1) % N,
  (k) => (2 * k) % N,
  (k) => N - 1 - (k % N),
  (k) => Math.floor(k / 13),
  (k) => (k * k) % N,
];
const DATA: ((k: number) => number)[] = [() => 1, () => 0.75, (k) => 0.5 + (k % 5) / 4, (k) => (k ? 2 : 0.5)];

const [variable, datum] = [fc.constantFrom(...VARIABLES), fc.constantFrom(...DATA)];
const elementFamily = fc.record({
  formula: fc.constantFrom(...ELEMENTS),
  variables: fc.tuple(variable, variable),
  parameters: fc.tuple(datum, datum),
  weight: datum,
  uses: fc.integer({ min: 1, max: 3 }),
});
const family = fc
  .record({
    count: fc.integer({ min: 16, max: 45 }),
    formula: fc.constantFrom(...OUTERS),
    elements: fc.array(elementFamily, { maxLength: 2 }),
    linear: fc.array(fc.tuple(variable, datum), { maxLength: 5 }),
    data: fc.tuple(datum, datum, datum),
  })
  .map(({ count, formula, elements, linear, data: [parameter, constant, scale] }) => {
    const pools = elements.map(({ formula, variables, parameters, uses }) =>
      Array.from({ length: count + uses }, (_, k) => {
        const [bound, values] = [variables, parameters].map((rules) => rules.map((rule) => rule(k)));
        return element(formula, bound, values);
      }),
    );
    const group = (k: number): GroupSpec => ({
      formula,
      parameters: formula && [parameter(k)],
      elements: elements.flatMap(({ weight, uses }, e) =>
        pools[e].slice(k, k + uses).map((spec): [typeof spec, number] => [spec, weight(k)]),
      ),
      linear: Object.fromEntries(linear.map(([index, weight]) => [index(k), weight(k)])),
      constant: constant(k),
      scale: scale(k),
    });
    return Array.from({ length: count }, (_, k) => group(k));
  });
const groups = fc.array(family, { minLength: 1, maxLength: 2 }).map((families) => families.flat());
const models = fc.record({ x0: fc.constant(probe(N, 1)), objective: groups, constraints: groups });

function expected(spec: ModelSpec) {
  const { model, m } = problemOf(spec);
  const { f, c } = referenceAt(model, spec.x0);
  const [y, direction, I] = [probe(m, 2), probe(N, 3), [m - 1, 3, 4, 5, 9]];
  const zeros = spec.x0.map(() => 0);
  const times = (rows: number[][]) => rows.map((row) => row.reduce((sum, a, j) => sum + a * direction[j], 0));
  const lagrangian = (rows: number[]) => {
    const jet = weightedSum([f, ...rows.map((i) => c[i])], [1, ...y.slice(0, rows.length)]);
    return { L: jet.value, g: jet.gradient ?? zeros, H: jet.hessian ?? zeros.map(() => zeros) };
  };
  const [whole, some] = [lagrangian([...c.keys()]), lagrangian(I)];
  const J = c.map((jet) => jet.gradient ?? zeros);
  const Hv = times(whole.H);
  const results = { whole, some, first: { c: c.map((jet) => jet.value), J }, Jv: times(J), Hv, repeated: Hv };
  return { y, direction, I, results };
}

function actual(problem: Problem, { y, direction, I }: ReturnType<typeof expected>) {
  const { x0: x, nlp } = problem;
  const repeated = new Float64Array(N);
  const multiply = nlp.hprodAt(x, Float64Array.from(y), 1);
  multiply(x, repeated);
  multiply(Float64Array.from(direction), repeated);
  return {
    whole: problem.LgHxy(x, y),
    some: problem.LIgHxy(x, y.slice(0, I.length), I),
    first: problem.cJx(x),
    Jv: problem.cJxv(x, direction),
    Hv: problem.LHxyv(x, y, direction),
    repeated,
  };
}

test('every path gives the reference values on random families of groups, twice over', () => {
  const conforms = fc.property(models, (spec) => {
    const reference = expected(spec);
    for (const path of PATHS) {
      const problem = problemOf(spec, path);
      const first = actual(problem, reference);
      expectClose(first, reference.results, 1e-11, JSON.stringify(path));
      expect(actual(problem, reference)).toEqual(first);
    }
  });
  fc.assert(conforms, { seed: 7, numRuns: 12, endOnFailure: true });
});
