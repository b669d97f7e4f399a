import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { describe, expect, test } from '@jest/globals';
import {
  constraintViolation,
  expr,
  loadSif,
  optimality,
  parseSif,
  UnsupportedProblemError,
  withCounters,
} from 'cutegrad';
import { solveWithHighs, solveWithLevenbergMarquardt, solveWithNlopt } from 'cutegrad/solvers';
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { build, close } from './small.js';

const require = createRequire(import.meta.url);
const nlopt = require('nlopt-js');
const highs = await require('highs')();

describe('solveWithNlopt', () => {
  test('takes HS71 to its minimum', async () => {
    const problem = withCounters(loadSif('HS71'));
    const { x } = await solveWithNlopt(nlopt, problem);
    expect(problem.counts.jacobian).toBeLessThanOrEqual(problem.counts.gradient);
    expect(problem.fx(x).toFixed(7)).toBe('17.0140173');
    expect(constraintViolation(problem, x)).toBeLessThan(1e-8);
    expect(optimality(problem, x)).toBeLessThan(1e-6);
  });

  test.each([
    [5, 2],
    [-5, 1],
  ])('respects both sides of a range, from a start outside the bounds', async (target, expected) => {
    const problem = build((m, a, b) => {
      b.bounds(3, 4);
      m.minimize(expr`(${a} - ${target})^2 + ${b}^2`);
      m.subjectTo('range', a.between(1, 2));
    });
    expect([...(await solveWithNlopt(nlopt, problem)).x]).toEqual(close([expected, 3]));
  });

  test('returns a point when NLopt throws because rounding stops it', async () => {
    const problem = build((m, a, b) => m.minimize(expr`${a.start(1)}^2 + ${b.start(2)}^2`));
    expect([...(await solveWithNlopt(nlopt, problem)).x]).toEqual(close([0, 0]));
  });

  test('says when it has run out of evaluations or time', async () => {
    const solve = (options) => solveWithNlopt(nlopt, loadSif('ROSENBR'), options);
    expect(await solve({ maxEvaluations: 5 })).toMatchObject({
      status: 'limit',
      message: 'NLopt used all of its 5 evaluations',
    });
    const problem = withCounters(loadSif('ROSENBR'));
    const { nlp } = problem;
    const { objGrad } = nlp;
    // NLopt's clock counts whole milliseconds.
    nlp.objGrad = (x, g) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2), objGrad(x, g));
    const late = await solveWithNlopt(nlopt, problem, { timeLimit: 0.001 });
    expect([late.status, problem.counts.objective < 10]).toEqual(['limit', true]);
  });

  test("removes the handlers that nlopt-js adds to the process, and keeps the program's own", () => {
    const script = `import { loadSif } from 'cutegrad'; import { solveWithNlopt } from 'cutegrad/solvers';
      import nlopt from 'nlopt-js';
      const counts = () => ['uncaughtException', 'unhandledRejection'].map((event) => process.listenerCount(event));
      process.on('unhandledRejection', console.error);
      const before = counts();
      await solveWithNlopt(nlopt, loadSif('ROSENBR'));
      console.log(...before, ...counts());`;
    expect(String(spawnSync(process.execPath, ['--input-type=module', '-e', script]).stdout)).toBe('1 2 0 1\n');
  });

  test('names an algorithm that does not exist, or does not suit', async () => {
    const solve = (algorithm) => solveWithNlopt(nlopt, loadSif('HS71'), { algorithm });
    await expect(solve('SQP')).rejects.toThrow(/no algorithm SQP.*LD_SLSQP/);
    await expect(solve('LD_LBFGS')).rejects.toThrow(UnsupportedProblemError);
  });
});

describe('solveWithHighs', () => {
  test('solves a quadratic problem, with multipliers of our sign', () => {
    const problem = build((m, a, b) => {
      m.minimize(expr`${a}^2 + ${a} * ${b} + ${b}^2 + 7`);
      m.subjectTo('total', expr`${a} + ${b} - 1`.ge(1));
    });
    const { x, y, message } = solveWithHighs(highs, problem);
    expect([message, [...x], [...y!]]).toEqual(['optimal', close([1, 1]), close([-3])]);
    expect(optimality(problem, x, y)).toBeLessThan(1e-6);
  });

  test('solves a linear problem, with and without integers', () => {
    const knapsack = (isWhole) =>
      build((m, a, b) => {
        for (const item of [a, b]) (isWhole ? item.integer() : item).bounds(0, 10);
        m.maximize(expr`5 * ${a} + 3 * ${b}`);
        m.subjectTo('weight', expr`3 * ${a} + 2 * ${b}`.le(8));
      });
    expect([...solveWithHighs(highs, knapsack(false)).x]).toEqual(close([8 / 3, 0]));
    expect([...solveWithHighs(highs, knapsack(true)).x]).toEqual(close([2, 1]));
  });

  test.each([
    ['infeasible', (m, a, b) => m.subjectTo('far', a.bounds(0, 1).add(b.bounds(0, 1)).ge(3))],
    ['infeasible', (m, a) => m.subjectTo('odd', a.integer().bounds(0, 9).mul(2).eq(3))],
  ])('offers no point when it finds a problem %s', (status, describeProblem) => {
    const { x, ...rest } = solveWithHighs(highs, build(describeProblem));
    expect([[...x], rest]).toEqual([[NaN, NaN], { status, message: status }]);
  });

  test('keeps a ZERO-ONE variable at or below 1, though the file gives it no bound', () => {
    const problem = parseSif(
      [
        'NAME          SWITCH',
        'VARIABLES',
        "    ON        'ZERO-ONE'",
        'GROUPS',
        ' N  GAIN      ON        -1.0',
        ' L  CAP       ON        1.0',
        'CONSTANTS',
        '    SWITCH    CAP       5.0',
        'ENDATA',
      ].join('\n'),
    );
    expect([...solveWithHighs(highs, problem).x, constraintViolation(problem, [5])]).toEqual([1, 4]);
  });

  test('names an option that it does not have', () => {
    expect(() => solveWithHighs(highs, loadSif('BAKERY'), { time_limt: 1 })).toThrow('HiGHS has no option time_limt');
  });

  test('explains its failure on a concave objective', () => {
    const concave = build((m, a, b) => m.minimize(expr`-${a.bounds(0, 1)}^2 + ${b}^2`));
    expect(() => solveWithHighs(highs, concave)).toThrow('SMALL: HiGHS fails on it, as it does on nonconvex');
  });

  test('refuses to linearise anything', () => {
    expect(() => solveWithHighs(highs, loadSif('ROSENBR'))).toThrow('needs a linear or quadratic objective');
    const curved = build((m, a, b) => m.subjectTo('product', a.mul(b).eq(1)));
    expect(() => solveWithHighs(highs, curved)).toThrow('needs linear constraints');
  });
});

describe('solveWithLevenbergMarquardt', () => {
  test('solves Rosenbrock', () => {
    expect([...solveWithLevenbergMarquardt(levenbergMarquardt, loadSif('ROSENBR')).x]).toEqual(close([1, 1]));
  });

  test('solves a single equation within bounds', () => {
    const problem = build((m, a) => m.subjectTo('root', a.bounds(0.5, 9).square().eq(2)));
    expect(solveWithLevenbergMarquardt(levenbergMarquardt, problem).x[0]).toBeCloseTo(Math.SQRT2, 8);
  });

  test('does not drop constraints', () => {
    expect(() => solveWithLevenbergMarquardt(levenbergMarquardt, loadSif('HS71'))).toThrow('no constraints other than');
  });
});
