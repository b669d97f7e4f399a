import { spawnSync } from 'node:child_process';
import { describe, expect, jest, test } from '@jest/globals';
import { expr, loadSif, optimality, UnsupportedProblemError } from 'cutegrad';
import { solve, solveWithIpopt } from 'cutegrad/solvers';
import { ipoptLibrary } from '../../src/solver/ipopt/library.js';
import { build, close, has } from './small.js';

const hs71 = loadSif('HS71');
const node = (script, env = {}) =>
  spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });

test('no native code is loaded until Ipopt is called, and a missing library comes with advice', () => {
  const { stdout } = node(
    `import { loadSif } from 'cutegrad'; import { solveWithIpopt } from 'cutegrad/solvers';
    console.log(process.report.getReport().sharedObjects.some((path) => /koffi/.test(path)));
    try { solveWithIpopt(loadSif('HS71')); } catch (error) { console.log(error.message); }`,
    { CUTEGRAD_IPOPT: 'test' },
  );
  expect(stdout).toMatch(/^false\n(CUTEGRAD_IPOPT is test, which holds no .*apt.*brew.*Windows|.*through koffi)/s);
});

(has('ipopt', ipoptLibrary) ? describe : describe.skip)("Ipopt's library", () => {
  test('solves HS71, with multipliers that balance the gradient', () => {
    const { x, y, zLower, zUpper, status } = solveWithIpopt(hs71);
    expect([status, hs71.fx(x)]).toEqual(['optimal', expect.closeTo(17.0140173, 6)]);
    expect(optimality(hs71, x, y)).toBeLessThan(1e-6);
    expect([...hs71.Lgxy(x, y).g]).toEqual(close([...zLower].map((z, j) => z - zUpper[j])));
    expect(zLower[0]).toBeCloseTo(1.0878712, 6);
  });

  test('takes whole numbers for real options, and prints nothing unless asked', () => {
    const { stdout } = node(`import { loadSif } from 'cutegrad'; import { solveWithIpopt } from 'cutegrad/solvers';
      const solve = (options) => solveWithIpopt(loadSif('HS71'), options);
      console.log(solve({ mu_init: 1, max_iter: 2, mu_strategy: 'adaptive', expect_infeasible_problem: true }).status);
      try { solve({ max_itr: 1 }); } catch { console.log('refused'); }
      solve({ print_level: 3 });`);
    expect(stdout).toMatch(/^limit\nrefused\n.*EXIT: Optimal Solution Found/s);
  });

  test.each([
    [{ max_itr: 5 }, 'Ipopt has no option max_itr'],
    [{ max_iter: 1.5 }, "Ipopt's option max_iter cannot be 1.5"],
    [{ mu_strategy: 'adaptiv' }, /cannot be adaptiv.*monotone/s],
    [{ warmStart: { x: [1, 2] } }, 'warmStart.x has length 2, but n is 4'],
    [{ warmStart: { x: [1, 2, NaN, 4] } }, 'warmStart.x[2] must be a finite number'],
  ])('refuses %j', (options, message) => expect(() => solveWithIpopt(hs71, options)).toThrow(message));

  test('needs at most one step from a solution, with or without the multipliers of the bounds', () => {
    const first = solveWithIpopt(hs71);
    expect(first.iterations).toBeGreaterThan(5);
    for (const warmStart of [first, { x: first.x, y: first.y }]) {
      expect(solveWithIpopt(hs71, { warmStart }).iterations).toBeLessThanOrEqual(1);
    }
  });

  test('stops when told to, or when time is up', () => {
    const seen: number[] = [];
    const stopped = solveWithIpopt(hs71, { onIteration: ({ iteration }) => seen.push(iteration) < 3 });
    expect([stopped.status, seen]).toEqual(['limit', [0, 1, 2]]);
    expect(solveWithIpopt(hs71, { timeLimit: 0 })).toMatchObject({
      iterations: 0,
      message: 'the time limit was reached',
    });
  });

  test.each(['obj', 'objGrad', 'cons', 'consJac', 'hess'])('passes on an exception from %s', (name) => {
    const [problem, error] = [loadSif('HS71'), new RangeError('mine')];
    const original = problem.nlp[name];
    let calls = 0;
    problem.nlp[name] = (...args) => {
      if (++calls === 3) throw error;
      return original(...args);
    };
    expect(() => solveWithIpopt(problem)).toThrow(error);
    expect(calls).toBe(3);
  });

  test('steps back from a NaN, and fails on one at the start', () => {
    const from = (start) => build((m, a, b) => m.minimize(expr`${a.start(start)} - log(${a}) + ${b}^2`));
    expect([...solveWithIpopt(from(10)).x]).toEqual(close([1, 0]));
    expect(solveWithIpopt(from(-1))).toMatchObject({ status: 'failed', message: expect.stringContaining('NaN') });
  });

  test('takes an infinite slope by a fixed variable, and an empty Jacobian', () => {
    const problem = build((m, a, b) => m.minimize(expr`sqrt(${a.fix(0)}) + (${b} - 1)^2`));
    expect([...solveWithIpopt(problem).x]).toEqual(close([0, 1]));
    const constant = build((m, a, b) => {
      m.minimize(expr`${a}^2 + (${b} - 1)^2`);
      m.subjectTo('always', a.sub(a).le(1));
    });
    expect(solveWithIpopt(constant).status).toBe('optimal');
  });

  test('asks for no Hessian when it approximates one', () => {
    const problem = loadSif('HS71');
    problem.nlp.hessStructure = () => expect('the Hessian').toBe('unused');
    expect(solveWithIpopt(problem, { hessian_approximation: 'limited-memory' }).status).toBe('optimal');
  });

  test('does not relax integers', () => {
    expect(() => solveWithIpopt(build((m, a) => m.minimize(a.integer().square())))).toThrow(UnsupportedProblemError);
  });

  test.each([
    ['infeasible', (m, a, b) => m.subjectTo('never', expr`${a}^2 + ${b}^2`.le(-1))],
    ['unbounded', (m, a, b) => m.maximize(expr`${a} - ${b}^2`)],
  ])('through solve, finds a problem %s', async (status, describeProblem) => {
    expect(await solve(build(describeProblem))).toMatchObject({ status, solver: 'ipopt' });
  });

  test('through solve, goes on when its own scaling made it stop too early', async () => {
    const problem = build((m, a, b) => m.minimize(expr`(${a.start(1e4)} - 1)^4 + ${b}^2`));
    const early = solveWithIpopt(problem);
    expect([early.status, optimality(problem, early.x) > 0.01]).toEqual(['optimal', true]);
    const result = await solve(problem);
    expect([result.status, result.optimality < 1e-6]).toEqual(['optimal', true]);
    expect((await solve(problem, { options: { tol: 1e-8 } })).status).toBe('failed');
  });

  test('the closed loop brings the pendulum upright, in fewer iterations once it is warm', async () => {
    const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
    await import('../../examples/solvers/closed-loop.js');
    const [cold, ...warm] = log.mock.calls.slice(1).map(([line]) => line.split('\t').map(Number));
    log.mockRestore();
    expect(Math.abs(warm.at(-1)[1])).toBeLessThan(0.02);
    for (const row of warm) expect(row[3]).toBeLessThanOrEqual(cold[3] / 2);
  });

  test("through solve, reports progress in the user's sign", async () => {
    let last;
    const problem = build((m, a, b) => m.maximize(expr`3 - (${a} - 1)^4 - ${b}^2`));
    await solve(problem, { onIteration: ({ f }) => void (last = f) });
    expect(last).toBeCloseTo(3);
  });
});
