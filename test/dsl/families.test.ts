// Arrays that come from a matrix of data are written in bulk. Each model here is compared with the same one written
// entry by entry, and with its value as written.
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as dsl from '../../src/api/dsl.js';
import { leastSquaresResiduals } from '../../src/index.js';
import { expectClose } from './close.js';

const { exp, expr, log, matmul, mean, model, norm, range, sigmoid, softplus, sqrt, sub, sum, sumOfSquares } = dsl;
const { transpose, vector, where } = dsl;

const [ROWS, COLUMNS] = [30, 10];
const A = range(ROWS).map((i) =>
  range(COLUMNS).map((j) => (i === 3 || (i * j) % 7 === 5 ? 0 : Math.sin(1 + i + i * j))),
);
const labels = range(ROWS).map((i) => Number(Math.sin(i * i) > 0));
const signs = labels.map((label) => 2 * label - 1);
const others = labels.map((label) => 1 - label);
const targets = range(ROWS).map((i) => 1.5 + Math.cos(i));

/** `vector` makes an ordinary array of the same entries. */
function build(write, isBulk = true, rows = A) {
  const m = model('TEST');
  const w = m.variables('w', COLUMNS).start((j) => 0.3 * Math.cos(j));
  const b = m.variable('b').start(0.2);
  const z = isBulk ? matmul(rows, w) : vector(matmul(rows, w));
  const objective = write({ z, w, b, m });
  return { problem: m.minimize(objective).build(), objective };
}

function resultsOf(p) {
  const [x, y] = [p.x0, range(p.m).map((i) => 1 + i)];
  const { L, g, H } = p.LgHxy(x, y);
  return [L, ...g, ...H.toDense().flatMap((row) => [...row])];
}

function expectSameEitherWay(write) {
  const { problem, objective } = build(write);
  expectClose(resultsOf(problem), resultsOf(build(write, false).problem));
  expectClose([problem.fx(problem.x0)], [problem.evaluate(objective)]);
  return problem;
}

const crossEntropy = (p) =>
  sum(
    log(p)
      .mul(labels)
      .add(log(sub(1, p)).mul(others)),
  ).neg();

// prettier-ignore
test.each([
  ['signs', ({ z }) => sum(softplus(z.mul(signs)))],
  ['labels', ({ z }) => sum(softplus(z).sub(z.mul(labels)))],
  ['cross-entropy', ({ z }) => crossEntropy(sigmoid(z))],
  ['an intercept and a penalty', ({ z, w, b }) => mean(log(exp(z.add(b).mul(signs).neg()).add(1))).add(norm(w, 1).div(9))],
  ['residuals with weights', ({ z, b }) => sumOfSquares(sub(targets, z).sub(b).div(targets))],
  ['a choice', ({ z }) => sum(where(z.abs().lt(0.3), z.square(), z.abs().mul(targets)))],
  ['a template', ({ z }) => sum(expr`exp(${z}) - ${labels} * ${z} + ${targets}^${z}`)],
  ['a template that folds its data', ({ z }) => sum(expr`exp((1 - ${targets}) * ${z})`)],
  ['a template that folds and keeps its data', ({ z }) => sum(expr`where(1 < ${targets} < ${z} + 2, exp(${z}), 0)`)],
  ['exponents as data', ({ z }) => sum(z.add(5).pow(labels))],
  ['two matrices', ({ z, w }) => sum(exp(z.sub(matmul(w, transpose(A.toReversed())))))],
  ['a function of the row and of its shift', ({ z }) => sum(exp(z).mul(z.add(targets)))],
  ['a linear use besides', ({ z }) => sum(exp(z)).sub(dsl.dot(labels, z))],
])('%s: groups and no intermediates', (_, write) => {
  expect(expectSameEitherWay(write).model.intermediates).toBeUndefined();
});

// prettier-ignore
test.each([
  ['a variable factor', ({ z, b }) => sum(exp(z.mul(b)))],
  ['a sum within a function, and outside it', ({ z }) => ((total) => log(total).add(total))(sum(exp(z)))],
  ['a sum in a constraint', ({ z, m }) => (m.subjectTo(sum(exp(z)).le(1)), m.subjectTo(z.le(targets)), sumOfSquares(z))],
  ['a nested penalty', ({ z, w, m }) => sum(softplus(z)).add(m.parameter('weight', 2).mul(norm(w)))],
  ['centred rows', ({ z }) => sumOfSquares(exp(z).sub(mean(z)))],
  ['many sums of one matrix', ({ z }) => sum(range(6), (k) => sum(exp(z.mul(k / 5))))],
  ['a long recurrence', ({ z }) => sumOfSquares(range(99).reduce(([u, v]) => [v, u.add(v).div(2)], [z, z.sin()])[1])],
  ['a root of nothing', ({ z, b }) => sqrt(sum(exp(z).mul(labels).mul(others))).add(b)],
])('%s', (_, write) => {
  expectSameEitherWay(write);
});

test('random formulas agree either way', () => {
  const datum = fc.constantFrom(labels, signs, others, targets, 0, -2);
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        ({ z }) => z,
        ({ z, b }) => z.add(b),
      ),
      fc.tuple(fc.constantFrom('sin', 'neg', 'square', 'softplus'), tie('formula')).map(
        ([name, a]) =>
          (s) =>
            dsl[name](a(s)),
      ),
      fc.tuple(fc.constantFrom('add', 'sub', 'mul'), tie('formula'), datum, fc.boolean()).map(
        ([name, a, data, isFirst]) =>
          (s) =>
            isFirst ? dsl[name](data, a(s)) : dsl[name](a(s), data),
      ),
      fc.tuple(fc.constantFrom('add', 'sub', 'mul'), tie('formula'), tie('formula')).map(
        ([name, a, b]) =>
          (s) =>
            dsl[name](a(s), b(s)),
      ),
    ),
  }));
  fc.assert(
    fc.property(formula, formula, (first, second) => {
      expectSameEitherWay((s) => sum(first(s)).sub(mean(second(s)).mul(3)));
    }),
    { seed: 16, numRuns: 25 },
  );
});

test('building makes no entry of the arrays', () => {
  const { problem } = build(({ z }) => {
    const losses = softplus(z.mul(signs));
    for (const array of [z, losses])
      Object.defineProperty(array, 'terms', { get: () => expect(array).toBeUndefined() });
    return sum(losses);
  });
  expect([problem.model.groups.count, problem.model.groups.linear.items.length]).toEqual([
    ROWS,
    A.flat().filter(Boolean).length,
  ]);
});

test('a row that is used twice by one function is no intermediate, when written entry by entry too', () => {
  const write = ({ z, b }) => sum(z.add(b), (entry, i) => softplus(entry).sub(entry.mul(labels[i])));
  expect(build(write).problem.model.intermediates).toBeUndefined();
});

test('zeros in the data do not count towards the limit', () => {
  const m = model('TEST', { limits: { nonzeros: ROWS } });
  const rows = range(ROWS).map((i) => range(COLUMNS).map((j) => Number(i % COLUMNS === j)));
  m.minimize(sum(exp(matmul(rows, m.variables('w', COLUMNS)))));
  expect(m.build().fx(new Float64Array(COLUMNS))).toBe(ROWS);
});

test('maximising changes the sign', () => {
  const m = model('TEST');
  m.maximize(sum(exp(matmul(A, m.variables('w', COLUMNS)))).add(1));
  expect(m.build().fx(new Float64Array(COLUMNS))).toBe(-ROWS - 1);
});

test('a sample of weight 0 leaves a least-squares problem', () => {
  const { problem } = build(({ z }) => sum(exp(z).sub(targets).square().mul(labels)));
  expect(leastSquaresResiduals(problem).m).toBe(labels.filter(Boolean).length);
});

test('an error names the entry at once', () => {
  expect(() => build(({ z }) => z.div(labels))).toThrow('Division by zero, in entry [0] of div()');
  expect(() => build(({ z }) => z.add(targets.with(4, Infinity)))).toThrow('Infinity, in entry [4] of add()');
  expect(() => build(({ z }) => expr`${z} * log(${targets} - 1)`)).toThrow(/log.* is NaN.*entry \[3\]/);
});

describe('a factor of 0 drops a term that is infinite', () => {
  const separable = signs.map((sign, i) => range(COLUMNS).map((j) => (j ? 0 : 1000 * sign * (1 + i))));

  test.each([true, false])('in bulk: %s', (isBulk) => {
    const { problem } = build(({ z }) => crossEntropy(sigmoid(z)), isBulk, separable);
    expectClose(resultsOf(problem), new Array(1 + 11 + 11 * 11).fill(0));
  });

  test('in an element', () => {
    const m = model('TEST');
    const p = m.variables('p', ROWS).start(labels);
    const problem = m.minimize(crossEntropy(p).add(sum(dsl.div(labels, p).sub(1)))).build();
    const { f, g } = problem.fgx(problem.x0);
    expectClose([f, ...g], [-others.filter(Boolean).length, ...labels.map((label) => (label ? -2 : 1))]);
  });
});
