import { describe, expect, test } from '@jest/globals';
import { expr, loadSif, model, sumOfSquares, withCounters } from 'cutegrad';
import { solve } from 'cutegrad/solvers';
import { verdictOn } from '../../src/solver/verdict.js';
import { cutegrad, jsonOf, refusalOf } from '../cli/cutegrad.js';
import { build, close } from './small.js';

const knapsack = (isWhole) =>
  build((m, a, b) => {
    for (const item of [a, b]) (isWhole ? item.integer() : item).bounds(0, 10);
    m.maximize(expr`5 * ${a} + 3 * ${b}`);
    m.subjectTo('weight', expr`3 * ${a} + 2 * ${b}`.le(8));
  });

describe('solve', () => {
  test("gives a linear problem to HiGHS, and a maximum the user's sign", async () => {
    const result = await solve(knapsack(false));
    expect(result).toMatchObject({ status: 'optimal', solver: 'highs', f: expect.closeTo(40 / 3) });
    expect([result.value('a'), result.dual('weight')]).toEqual(close([8 / 3, 5 / 3]));
    expect(() => result.value('c')).toThrow('SMALL has no variable called c');
  });

  test('reads values and duals in their shapes, also through counters and new parameters', async () => {
    const m = model('NEAREST');
    const x = m.variables('x', 2);
    const floor = m.parameters('floor', [0, 0]);
    m.minimize(sumOfSquares(x));
    const above = m.subjectTo('above', x.ge(floor));
    const loose = m.subjectTo('loose', x.at(0).le(9));
    const counted = withCounters(m.build());
    const result = await solve(counted.withParameters({ floor: [1, 2] }));

    expect([...result.value(x), result.value(x.at(0).add(floor.at(1)))]).toEqual(close([1, 2, 3], 5));
    expect([...result.dual(above), result.dual(loose)]).toEqual(close([-2, -4, 0], 5));
    expect(counted.counts.gradient).toBeGreaterThan(0);
    expect(() => result.value(model('OTHER').variable('z'))).toThrow(/model/);
  });

  test('keeps integers whole, or refuses', async () => {
    const result = await solve(knapsack(true));
    expect([result.status, result.f, ...result.x]).toEqual(['optimal', ...close([13, 2, 1])]);
    expect(() => result.dual('weight')).toThrow('no duals: it has integer variables');
    await expect(solve(knapsack(true), { solver: 'nlopt' })).rejects.toThrow('does not take integer variables');
  });

  test('estimates the multipliers of a solver that has none', async () => {
    const result = await solve(loadSif('HS71'), { solver: 'nlopt' });
    expect([result.status, ...result.y!.toSorted()]).toEqual(['optimal', ...close([-0.55229366, 0.16146857], 5)]);
  });

  test('gives more equations than variables to Levenberg-Marquardt', async () => {
    const problem = build((m, a, b) => {
      m.subjectTo('sum', a.start(3).add(b.start(1)).eq(3));
      m.subjectTo('product', a.mul(b).eq(2));
      m.subjectTo('square', a.square().eq(4));
    });
    const { status, solver, x } = await solve(problem);
    expect([status, solver, ...x]).toEqual(['optimal', 'levenberg-marquardt', ...close([2, 1])]);
  });

  test('starts where it is told to', async () => {
    const wells = build((m, a, b) => m.minimize(expr`(${a.start(2)}^2 - 1)^2 + ${b}^2`));
    const result = await solve(wells, { solver: 'levenberg-marquardt', warmStart: { x: [-2, 1] } });
    expect([result.status, ...result.x]).toEqual(['optimal', ...close([-1, 0])]);
  });

  test('has no numbers for a problem without a solution', async () => {
    let variable;
    const problem = build((m, a) => m.subjectTo('far', (variable = a).bounds(0, 1).ge(3)));
    const result = await solve(problem);
    expect(result).toMatchObject({ status: 'infeasible', f: NaN, violation: NaN, y: undefined });
    expect(result.value(variable)).toBeNaN();
  });

  test.each([
    [{ max_iter: 3 }, 'solve has no option max_iter; choose from solver, options'],
    [{ solver: 'ipotp' }, 'ipotp is neither a program that can be run nor one of ipopt'],
    [{ solver: 'nlopt', options: { tol: 1 } }, 'NLopt has no option tol'],
    [{ timeLimit: '5' }, 'timeLimit must be a number'],
  ])('refuses %j', (options, message) => expect(solve(knapsack(false), options)).rejects.toThrow(message));

  test('refuses a model that is not built', () => expect(solve(model('M'))).rejects.toThrow('call .build()'));
});

describe("a solver's claim", () => {
  const tolerances = { feasibilityTolerance: 1e-6, optimalityTolerance: 1e-4 };
  const steep = build((m, a, b) => m.minimize(expr`1e9 * ${a.bounds(0, 1)} + (${b} - 1)^2`));
  const stiff = build((m, a, b) => m.minimize(expr`1e14 * (${a}^2 - 2)^2 + ${b}^2`));

  test.each([
    ['at the wrong bound', steep, 'optimal', [1, 1], 'the optimality measure is 1.0e+0'],
    ['with a slope that a larger one could hide', steep, 'optimal', [0, 1.01], 'the optimality measure is 2.0e-2'],
    ['outside the bounds', steep, 'optimal', [-0.001, 1], 'the violation is 1.0e-3'],
    ['without a point', steep, 'optimal', [NaN, 1], 'it gave no finite point'],
    ['with relaxed integers', knapsack(true), 'optimal', [2.5, 0], 'the integer variable a is 2.5'],
    [
      'far out on a flat objective',
      build((m, a) => m.minimize(a.square())),
      'unbounded',
      [0, 1e21],
      'the objective has not fallen as x has grown',
    ],
    [
      'far down a valley',
      build((m, a, b) => m.minimize(expr`${a} + (${a} - ${b})^4`)),
      'optimal',
      [-1e16, -1e16],
      'the optimality measure is 1.0e+0',
    ],
    ['at a feasible point', steep, 'infeasible', [0, 0], 'its point is feasible'],
  ])('is overruled %s', (_, problem, status, x, objection) => {
    expect(verdictOn(problem, { x, status, message: 'done' }, tolerances)).toMatchObject({
      status: 'failed',
      message: `the solver says "done", but ${objection}`,
    });
  });

  test('is overruled where huge multipliers nearly cancel', () => {
    const twice = build((m, a, b) => {
      m.minimize(a);
      for (const name of ['first', 'second']) m.subjectTo(name, a.sub(b).eq(0));
    });
    expect(verdictOn(twice, { x: [0, 0], y: [1e9, -1e9], status: 'optimal' }, tolerances).status).toBe('failed');
  });

  test('stands where only rounding keeps the gradient from 0', () => {
    const { status, optimality } = verdictOn(stiff, { x: [Math.SQRT2, 0], status: 'optimal' }, tolerances);
    expect([status, optimality > 0.1]).toEqual(['optimal', true]);
  });
});

describe('cutegrad solve', () => {
  test('prints a table by name, and says which solver it chose', () => {
    const { status, stdout, stderr } = cutegrad('solve HS71');
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^Solving HS71 .* with .*(ipopt|nlopt)/)]);
    expect(stdout).toMatch(/^status +optimal.*^objective +17\.01401.*^X2 +4\.74299\d* +1 +5$/ms);
  });

  test('prints JSON', () => {
    const { f, x, y, xnames, status } = jsonOf('solve HS71');
    const problem = loadSif('HS71');
    expect([status, f, y.length, xnames]).toEqual(['optimal', problem.fx(x), problem.m, problem.xnames]);
  });

  test('exits with 1 if it did not solve, and with 2 if it could not try', () => {
    const { status, stdout } = cutegrad('solve ROSENBR -s nlopt -O maxEvaluations=3 --json');
    expect([status, JSON.parse(stdout).status]).toEqual([1, 'limit']);
    expect(refusalOf('solve ROSENBR --solver highs')).toContain('HiGHS needs a linear or quadratic objective');
  });
});
