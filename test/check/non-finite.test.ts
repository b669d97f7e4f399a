import { describe, expect, test } from '@jest/globals';
import { assertDerivatives, checkDerivatives, model, parseSif, range, sum } from 'cutegrad';
import fc from 'fast-check';
import { COLUMNS } from '../../src/check/code/by-differences.js';
import { sifText } from './sif-text.js';

const squares = (x) => x.reduce((total, value) => total + value * value, 0);
const filled = (n, value) => new Float64Array(n).fill(value);

/** f = Σ xⱼ³/3, with c = (Σ xⱼ², x₀), by hand. */
function handCoded(n) {
  const diagonal = (values) => ({ rows: range(n), cols: range(n), values });
  return {
    objective: (x) => x.reduce((total, value) => total + (value * value * value) / 3, 0),
    constraints: (x) => [squares(x), x[0]],
    gradient: (x) => x.map((value) => value * value),
    jacobian: (x) => ({ rowStart: [0, n, n + 1], cols: [...range(n), 0], values: [...x.map((t) => 2 * t), 1] }),
    jacobianProduct: (x, v) => [x.reduce((total, value, j) => total + 2 * value * v[j], 0), v[0]],
    jacobianTransposeProduct: (x, y) => x.map((value, j) => 2 * value * y[0] + (j ? 0 : y[1])),
    hessian: (x) => diagonal(x.map((value) => 2 * value)),
    hessianProduct: (x, v) => x.map((value, j) => 2 * value * v[j]),
    lagrangianHessian: (x, y) => diagonal(x.map((value) => 2 * value + 2 * y[0])),
    lagrangianHessianProduct: (x, y, v) => x.map((value, j) => (2 * value + 2 * y[0]) * v[j]),
  };
}

function problemOf(n) {
  const m = model('CUBES');
  const x = m.variables('x', n);
  m.minimize(sum(x, (value) => value.pow(3).div(3)));
  m.subjectTo('ball', sum(x, (value) => value.square()).eq(0));
  m.subjectTo('first', x.at(0).eq(0));
  return m.build();
}

const NEEDS = {
  gradient: ['objective'],
  jacobian: ['constraints'],
  jacobianProduct: ['constraints'],
  jacobianTransposeProduct: ['constraints'],
  hessian: ['objective', 'gradient'],
  hessianProduct: ['objective', 'gradient'],
  lagrangianHessian: ['objective', 'constraints', 'gradient', 'jacobianTransposeProduct'],
  lagrangianHessianProduct: ['objective', 'constraints', 'gradient', 'jacobianTransposeProduct'],
};

describe.each(Object.keys(NEEDS))('one bad entry in %s', (name) => {
  const { allUpTo, sampled } = COLUMNS;
  test.each([
    ['ad', [1, sampled + 1, allUpTo + 1], 3],
    ['differences', [1, sampled, sampled + 1], 4],
    // The Lagrangian's functions take the same paths as the objective's, at three times the cost.
    ...(name.startsWith('lagrangian') ? [] : [['differences', [allUpTo + 1], name.includes('essian') ? 1 : 2]]),
    ...(name === 'gradient' ? [['differences', [allUpTo, 2 * allUpTo], 2]] : []),
  ])('is found by %s, with n among %j', (method, sizes, numRuns) => {
    const planted = fc.record({
      n: fc.constantFrom(...sizes),
      where: fc.nat(),
      bad: fc.constantFrom(NaN, Infinity, -Infinity, 1000),
      // At 0 the right entry is 0, which has no size to be judged by.
      start: fc.constantFrom(0, 1),
      onlyAtStart: fc.boolean(),
    });
    const isFound = fc.property(planted, ({ n, where, bad, start, onlyAtStart }) => {
      const right = handCoded(n);
      // A wrong number at one single point cannot be told from a kink.
      const isSpared = (x) => onlyAtStart && !Number.isFinite(bad) && x.some((value) => value !== start);
      const spoilt = (x, ...others) => {
        const result = right[name](x, ...others);
        const values = name.endsWith('ian') ? result.values : result;
        if (!isSpared(x)) values[where % values.length] = bad;
        return result;
      };
      const others = Object.fromEntries(NEEDS[name].map((need) => [need, right[need]]));
      const against = method === 'ad' ? { problem: problemOf(n) } : others;
      const { findings } = checkDerivatives({ ...against, x0: filled(n, start), [name]: spoilt }, { points: 1 });
      expect(findings.map(({ subject }) => subject)).toEqual([name]);
    });
    fc.assert(isFound, { seed: name.length + numRuns, numRuns, endOnFailure: true });
  });
});

describe.each([3, COLUMNS.allUpTo + 1])('with %i variables', (n) => {
  const roots = {
    x0: filled(n, 0),
    xlower: filled(n, 0),
    objective: (x) => x.reduce((total, value) => total + Math.sqrt(value), 0),
    gradient: (x) => x.map((value) => 0.5 / Math.sqrt(value)),
  };

  test('a NaN fails the assertion, and is named', () => {
    const gradient = (x) => x.map((value, j) => (j === n - 1 ? NaN : 2 * value));
    expect(() => assertDerivatives({ x0: filled(n, 1), objective: squares, gradient })).toThrow(`x[${n - 1}] is wrong`);
  });

  test('infinite slopes at the start are no fault, and hide no NaN among them', () => {
    expect(checkDerivatives(roots, { points: 2 }).verdict).toBe('correct');
    const gradient = (x) => roots.gradient(x).fill(NaN, 1, 2);
    expect(checkDerivatives({ ...roots, gradient }, { points: 2 }).findings).toMatchObject([{ index: [1] }]);
  });

  test("0/0 at a norm's kink is no fault", () => {
    const objective = (x) => Math.sqrt(squares(x));
    const gradient = (x) => ((size) => x.map((value) => value / size))(objective(x));
    expect(checkDerivatives({ x0: filled(n, 0), objective, gradient }, { points: 2 }).verdict).toBe('correct');
  });

  test('NaN on a flat branch is a fault', () => {
    const objective = (x) => x.reduce((total, value) => total + Math.max(value, 0) ** 1.5, 0);
    const gradient = (x) => x.map((value) => 1.5 * Math.sqrt(value));
    expect(checkDerivatives({ x0: filled(n, 1).fill(-1, 0, 1), objective, gradient }, { points: 0 }).verdict).toBe(
      'wrong',
    );
  });

  test('a function that is finite at no random point is undecided', () => {
    const objective = (x) => (x.every((value) => value >= 1) && x.filter((t) => t > 1).length < 2 ? squares(x) : NaN);
    const result = checkDerivatives({ x0: filled(n, 1), objective, gradient: (x) => x.map((value) => 2 * value) });
    expect(result.verdict).toBe('undecided');
  });

  test('a gradient may reuse what the objective has just worked out', () => {
    let saved;
    const objective = (x) => squares((saved = x));
    const code = { x0: filled(n, 1), objective, gradient: () => saved.map((value) => 2 * value) };
    const hessianProduct = (_, v) => v.map((value) => 2 * value);
    expect(checkDerivatives({ ...code, hessianProduct }, { points: 2 }).verdict).toBe('correct');
  });
});

test('the verdict is undecided if no direction through all the variables can be tested', () => {
  const n = COLUMNS.allUpTo + 1;
  let point;
  // It is defined only where at most one variable has moved since the gradient was last asked for.
  const isNear = (x) => !point || x.filter((value, j) => value !== point[j]).length < 2;
  const result = checkDerivatives(
    {
      x0: filled(n, 1),
      objective: (x) => (isNear(x) ? squares(x) : NaN),
      gradient: (x) => (point = x).map((value) => 2 * value),
    },
    { points: 0 },
  );
  expect(result).toMatchObject({ verdict: 'undecided', doubts: [{ entries: ['all variables'], where: 'any point' }] });
});

test('an overflow at the start point is a fault', () => {
  const gradient = ([x]) => [-Math.exp(x) / (1 + Math.exp(x)) ** 2];
  expect(checkDerivatives({ x0: [800], objective: ([x]) => 1 / (1 + Math.exp(x)), gradient }).verdict).toBe('wrong');
});

test('a card that is NaN is found where the derivative is 0, and in one element of 10,000', () => {
  const check = (spec) => checkDerivatives(parseSif(sifText(spec)), { points: 0 }).findings.map(({ entry }) => entry);
  expect(check({ element: ['F = X**3', 'G X = 3.0 * X**3 / X', 'H X X = 6.0 * X'], start: [0, 0] })).toEqual(['G X']);
  const parameters = range(10_000).map((k) => Math.abs(k - 7777));
  const element = ['F = P * X**2 + X', 'G X = 2.0 * P * X + P / P', 'H X X = 2.0 * P'];
  expect(check({ element, parameters })).toEqual(['G X']);
});
