import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from '@jest/globals';
import { expr, loadSif, model } from 'cutegrad';
import { solve } from 'cutegrad/solvers';
import { parseSol } from '../../src/solver/ampl/sol.js';
import { findProgram } from '../../src/solver/installed.js';
import { build, close, has } from './small.js';

const folder = mkdtempSync(join(tmpdir(), 'cutegrad ampl-'));
afterAll(() => rmSync(folder, { recursive: true }));
const lines = (...items) => `${items.join('\n')}\n`;

/** The linear variable and constraint come first here, and last in a .nl file. At the solution a = 2 and b = 1. */
function reordered(sense) {
  return build((m, a, b) => {
    if (sense === 'minimize') m.minimize(expr`-2 * ${a} - ${b}`);
    else m.maximize(expr`2 * ${a} + ${b}`);
    m.subjectTo('line', a.le(2));
    m.subjectTo('curve', b.square().le(1));
  });
}

describe('a .sol file', () => {
  test('is read with a tolerance among its options, and without duals', () => {
    const text = lines(
      '\b\bSolver 1.0:',
      'stopped',
      '',
      'Options',
      5,
      1,
      3,
      0,
      1,
      0,
      2,
      2,
      1e-6,
      7,
      '-inf',
      'objno 0 401',
    );
    const { primals, ...rest } = parseSol(text.replaceAll('\n', '\r\n'), 2, 1);
    expect([[...primals!], rest]).toEqual([[7, -Infinity], { message: 'Solver 1.0: stopped', status: 'limit' }]);
  });

  test.each([
    [lines('ok', '', 'Options', 0, 1, 1, 3, 3), 'has 3 values of 3 variables and 1 of 1 constraints, but n is 2'],
    [lines('ok', '', 'Options', 0, 1, 1, 2, 2, 0.5, 1), 'ends early, at line 11'],
    [lines('ok', '', 'Options', 0, 1, 0, 2, 2, '1,5', 1), 'line 9 of its .sol file is not a number: 1,5'],
    ['', 'not in the text form'],
  ])('is refused if it is not whole (%#)', (text, message) => expect(() => parseSol(text, 2, 1)).toThrow(message));
});

describe('a stand-in program', () => {
  let count = 0;
  function program(script) {
    const path = join(folder, `standin${count++}`);
    writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    return path;
  }
  const answering = (code, ...values) =>
    program(`echo '${lines('done', '', 'Options', 3, 1, 1, 0, 2, 2, 2, 2, ...values, `objno 0 ${code}`)}' > "$1.sol"`);

  test.each([
    ['minimize', [-0.5, -2], -5],
    ['maximize', [0.5, 2], 5],
  ])('is read back in our order and signs, to %s', async (sense, duals, f) => {
    const result = await solve(reordered(sense), { solver: answering(0, ...duals, 1, 2) });
    expect([result.status, result.f, [...result.x], [...result.y!]]).toEqual(['optimal', f, [2, 1], [2, 0.5]]);
  });

  test('is not believed about a point that is no solution', async () => {
    expect((await solve(reordered('minimize'), { solver: answering(0, 0, 0, 0, 0) })).status).toBe('failed');
  });

  test('gets its options untouched by a shell, and leaves no files', async () => {
    let output = '';
    const solver = program('printf "%s\\n" "$@"; env | grep "^standin"; exit 3');
    const options = { tol: 1e-9, label: '$HOME; *' };
    const { status, message } = await solve(reordered('minimize'), {
      solver,
      options,
      onOutput: (text) => (output += text),
    });
    const [stub, ...rest] = output.trim().split('\n');
    expect(rest).toEqual(['-AMPL', 'tol=1e-9', 'label="$HOME; *"', expect.stringMatching(/_options=tol=1e-9 label=/)]);
    expect([status, message]).toEqual([
      'failed',
      expect.stringContaining('no .sol file, and ended with exit status 3'),
    ]);
    expect(existsSync(join(stub, '..'))).toBe(false);
  });

  test('is stopped at the time limit', async () => {
    const result = await solve(reordered('minimize'), { solver: program('exec sleep 100'), timeLimit: 0.1 });
    expect(result).toMatchObject({ status: 'limit', f: NaN });
  });
});

(has('ipopt-program', () => findProgram('ipopt')) ? describe : describe.skip)("Ipopt's program", () => {
  const solver = findProgram('ipopt');

  test('solves HS71', async () => {
    expect(await solve(loadSif('HS71'), { solver })).toMatchObject({
      status: 'optimal',
      f: expect.closeTo(17.014017, 5),
    });
  });

  test.each(['minimize', 'maximize'])('gives multipliers of our sign, to %s', async (sense) => {
    const { status, x, y } = await solve(reordered(sense), { solver });
    expect([status, ...x, ...y!]).toEqual(['optimal', ...close([2, 1, 2, 0.5])]);
  });

  test('takes options, and names one that it does not have', async () => {
    expect((await solve(loadSif('HS71'), { solver, options: { max_iter: 2 } })).status).toBe('limit');
    expect((await solve(loadSif('HS71'), { solver, options: { max_itr: 2 } })).message).toContain('max_itr');
  });

  test('takes a warm start with its multipliers', async () => {
    const problem = reordered('maximize');
    const options = { warm_start_init_point: 'yes', max_iter: 0 };
    const { x, y } = await solve(problem, { solver, options, warmStart: { x: [1, 0.5], y: [3, 4] } });
    expect([...x, ...y!]).toEqual(close([1, 0.5, 3, 4]));
  });
});

(has('scip', () => findProgram('scip')) ? describe : describe.skip)('SCIP', () => {
  test('solves a nonlinear problem with an integer variable', async () => {
    const m = model('DISC');
    const [whole, real] = [m.variable('whole').integer().bounds(0, 9), m.variable('real').bounds(0, 9)];
    m.maximize(whole.add(real));
    m.subjectTo('disc', expr`${whole}^2 + ${real}^2`.le(12));
    const result = await solve(m.build(), { solver: 'scip' });
    expect([result.status, ...result.x]).toEqual(['optimal', ...close([2, Math.sqrt(8)], 5)]);
  });
});
