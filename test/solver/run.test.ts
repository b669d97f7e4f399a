import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from '@jest/globals';
import { readResults } from '../../src/runner/results-file.js';
import { shardOf } from '../../src/runner/runner.js';

const folder = mkdtempSync(join(tmpdir(), 'cutegrad-run-'));
afterAll(() => rmSync(folder, { recursive: true }));

function node(...args) {
  const env = { ...process.env, MASTSIF: '', CUTEGRAD_CACHE: join(folder, 'cache') };
  return spawnSync(process.execPath, args, { cwd: folder, env, encoding: 'utf8' });
}
const cutegrad = (...args) => node(resolve('dist/cli.js'), ...args);
const resultsIn = (file) => Object.fromEntries(readResults(join(folder, file)).map((r) => [r.problem, r]));

function solver(name, source) {
  writeFileSync(join(folder, `${name}.mjs`), source);
  return `${name}.mjs`;
}

/** Copies of Rosenbrock, whose NAME tells the solver how to behave. */
function problems(...names) {
  const text = readFileSync('sif/ROSENBR.SIF', 'utf8');
  for (const name of names) writeFileSync(join(folder, `${name}.SIF`), text.replaceAll('ROSENBR', name));
  return names.map((name) => `${name}.SIF`);
}

describe('cutegrad run', () => {
  test('survives any solver, and believes none', () => {
    const behaviours = {
      GOOD: 'console.log("chatter"); p.fgx(p.x0); return { x: [1, 1] };',
      LIAR: 'p.x0.fill(0); return { x: p.x0, f: 0, message: "optimal" };',
      SPINS: 'console.log("one"); console.error("two"); console.log("three"); for (;;);',
      WAITS: 'return new Promise(() => {});',
      THROWS: 'throw new Error("singular");',
      LATER: 'return new Promise(() => setTimeout(() => { throw new Error("from a timer"); }));',
      OBJECT: 'throw { code: 7 };',
      EXITS: 'process.exit(3);',
      CRASHES: 'process.kill(process.pid, "SIGSEGV");',
      BLOCKS: 'execFileSync(process.execPath, ["-e", "setTimeout(() => {}, 1e5)"], { stdio: "inherit" });',
      RESETS: 'p.fx(p.x0); p.resetCounts(); p.fx(p.x0); p.counts.objective = 0; return { x: p.x0 };',
      SHORT: 'return { x: [1] };',
    };
    const cases = Object.entries(behaviours).map(([name, code]) => `if (p.name === '${name}') { ${code} }`);
    const module = solver(
      'wild',
      `import { execFileSync } from 'node:child_process'; export default (p) => { ${cases.join('\n')} };`,
    );
    const files = problems(...Object.keys(behaviours));
    const { status, stdout, stderr } = cutegrad('run', module, ...files, '-t2', '-j2', '--json');

    expect(status).toBe(0);
    expect(stderr).toMatch(/^one$.*^two$.*^three$/ms);
    expect(JSON.parse(stdout)).toMatchObject({ ran: 12, statuses: { returned: 3, timeout: 2, error: 7 } });
    expect(resultsIn('wild.jsonl')).toMatchObject({
      GOOD: { end: { f: 0, optimality: 0 }, counts: { objective: 1, gradient: 1 } },
      LIAR: { start: { f: expect.closeTo(24.2) }, end: { f: 1, optimality: 2 }, counts: { objective: 0 } },
      SPINS: { status: 'timeout', n: 2 },
      WAITS: { status: 'error', message: 'its promise can never settle' },
      THROWS: { status: 'error', message: expect.stringMatching(/^singular \(at wild.mjs:5:\d+\)$/) },
      LATER: { status: 'error', message: expect.stringMatching(/^from a timer \(at wild/) },
      OBJECT: { status: 'error', message: '{ code: 7 }' },
      EXITS: { status: 'error', message: 'the process ended with code 3 while solving' },
      CRASHES: { status: 'error', n: 2, message: 'the process was ended by SIGSEGV while solving' },
      // Had its own child lived on, the command's output would not have ended.
      BLOCKS: { status: 'timeout' },
      RESETS: { counts: { objective: 2 } },
      SHORT: { status: 'error', message: 'the returned x has length 1, but n is 2' },
    });
  });

  test('resumes after a half-written line, and retries failures only when asked', () => {
    const module = solver('fussy', 'export default (p) => (p.name === "A" ? undefined : { x: p.x0 });');
    const run = (...more) =>
      JSON.parse(cutegrad('run', module, ...problems('A', 'B'), '-j1', '--json', ...more).stdout);
    expect(run()).toMatchObject({ ran: 2, resumed: 0 });
    const path = join(folder, 'fussy.jsonl');
    writeFileSync(path, readFileSync(path).subarray(0, -40));

    expect(run()).toMatchObject({ ran: 1, resumed: 1 });
    expect(run('--retry')).toMatchObject({ ran: 1, resumed: 1 });
    expect(readResults(path).map((result) => result.problem)).toEqual(['A', 'B', 'A']);
  });

  test('mentions --retry when it skips what timed out under a shorter limit', () => {
    const line = readFileSync('test/solver/fixtures/version-1.jsonl', 'utf8').split('\n')[4];
    writeFileSync(join(folder, 'simplex.jsonl'), `${line}\n`);
    const { stderr } = cutegrad('run', solver('simplex', 'export default () => {};'), 'ROSENBR', '-t9');
    expect(stderr).toContain('Skipped 1 problem that timed out under a shorter limit. Add --retry');
  });

  test('runs a built-in solver on a module, and does not take its results for those of a namesake', () => {
    const source = `import { model } from '${pathToFileURL('dist/index.js')}';
      export default ({ TOP }) => { const m = model('M'); m.maximize(m.variable('x').bounds(0, TOP)); return m.build(); };`;
    writeFileSync(join(folder, 'ceiling.mjs'), source);
    cutegrad('run', 'highs', 'ceiling.mjs', '-p', 'TOP=7', '-O', 'presolve=off', '-o', 'both.jsonl');
    expect(resultsIn('both.jsonl').ceiling).toMatchObject({ solver: 'highs', end: { f: -7 } });

    const { status, stderr } = cutegrad('run', solver('highs', 'export default () => {};'), 'HS71', '-o', 'both.jsonl');
    expect(status).toBe(2);
    expect(stderr).toContain('has results of highs presolve=off under the name highs, and this is highs.mjs');
  });

  test('can write results, and nothing else, to standard output', () => {
    const module = solver('still', 'export default (p) => ({ x: p.x0 });');
    const { stdout, stderr } = cutegrad('run', module, 'ROSENBR', '--out', '/dev/stdout');
    expect([JSON.parse(stdout).status, stderr]).toEqual(['returned', expect.stringContaining('still: ran 1')]);
  });

  test('leaves no solver running when it is killed', async () => {
    const module = solver('stuck', 'export default () => { console.log("stuck"); for (;;); };');
    const env = { ...process.env, TMPDIR: folder, CUTEGRAD_CACHE: join(folder, 'cache') };
    const command = spawn(process.execPath, [resolve('dist/cli.js'), 'run', module, 'ROSENBR'], { cwd: folder, env });
    command.stderr.once('data', () => command.kill('SIGKILL'));
    // The worker shares standard error, so this waits for its end too.
    expect(await once(command, 'close')).toEqual([null, 'SIGKILL']);
  });

  test('gives a shard its own file, and records a problem that does not load', () => {
    const module = solver('idle', 'export default (p) => ({ x: p.x0 });');
    cutegrad('run', module, ...problems('A', 'B', 'C'), '--shard', '2/2', '--param', 'SIZE=3');
    expect(resultsIn('idle.2-of-2.jsonl')).toEqual({
      B: expect.objectContaining({ status: 'unloadable', options: { params: { SIZE: 3 } } }),
    });
  });

  test.each([
    [['missing.mjs'], 'missing.mjs: no such file'],
    [[solver('empty', 'export const solve = 1;')], 'its default export must be a function'],
    [[solver('garbled', 'export default (')], 'garbled.mjs: Unexpected end of input'],
    [['highs', '--option', 'presolv=off'], 'HiGHS has no option presolv'],
    [['empty.mjs', '--shard', '0/4'], 'Expected i/n, with i from 1 to n'],
  ])('refuses %j before it starts', (args, message) => {
    const { status, stderr } = cutegrad('run', ...args, 'ROSENBR', '--out', 'never.jsonl');
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(existsSync(join(folder, 'never.jsonl'))).toBe(false);
  });
});

describe('shardOf', () => {
  const all = ['E', 'B', 'A', 'D', 'C'].map((name) => ({ name, file: `${name}.SIF` }));

  test('deals each problem once, whatever their order', () => {
    const shards = [1, 2, 3].map((index) => shardOf(all, index, 3).map((problem) => problem.name));
    expect(shards).toEqual([['A', 'D'], ['B', 'E'], ['C']]);
  });

  test('refuses two files of one name, whose results would be confused', () => {
    expect(() => shardOf([...all, { name: 'A', file: 'old/A.SIF' }], 1, 1)).toThrow('are both named A');
  });
});

describe('examples/solvers', () => {
  test.each([
    ['slsqp', 'HS71'],
    ['highs', 'BAKERY'],
    ['levenberg-marquardt', 'ROSENBR'],
    ['conjugate-gradient', 'ROSENBR'],
  ])('%s solves %s', (name, problem) => {
    cutegrad('run', resolve(`examples/solvers/${name}.js`), problem);
    const { end, counts } = resultsIn(`${name}.jsonl`)[problem];
    expect(end.optimality).toBeLessThan(1e-5);
    expect(Math.max(...Object.values(counts))).toBeGreaterThan(0);
  });

  test("a solver's refusal is not an error", () => {
    cutegrad('run', resolve('examples/solvers/conjugate-gradient.js'), 'HS71', '--name', 'choosy');
    expect(resultsIn('choosy.jsonl').HS71).toMatchObject({ solver: 'choosy', status: 'unsupported' });
  });

  test('hs71.js prints the minimum', () => {
    expect(node(resolve('examples/solvers/hs71.js')).stdout).toMatch(/^f +17\.0140173$/m);
  });
});
