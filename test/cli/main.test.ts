import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterEach, expect, jest, test } from '@jest/globals';
import { reportFailure } from '../../src/cli/failure.js';
import { jsonPieces } from '../../src/cli/json.js';
import { useSandbox } from '../collection/sandbox.js';
import { CLI, cutegrad, refusalOf } from './cutegrad.js';

const COMMANDS = ['eval', 'solve', 'info', 'check', 'export', 'list', 'fetch', 'run', 'report'];

useSandbox();
afterEach(() => void jest.restoreAllMocks());

test('the help lists every command', () => {
  const { status, stdout } = cutegrad('--help');
  expect(status).toBe(0);
  expect(COMMANDS.filter((name) => !stdout.includes(`\n  ${name} `))).toEqual([]);
});

test.each(COMMANDS)('%s --help has examples, and offers --json', (name) => {
  const { status, stdout } = cutegrad(`${name} --help`);
  expect(status).toBe(0);
  expect(stdout).toContain('--json');
  expect(stdout).toMatch(new RegExp(`Examples:\\n.*\\n +cutegrad ${name}\\b`));
});

test.each([
  ['evl ROSENBR', 'Did you mean eval?'],
  ['eval', 'Try `cutegrad eval --help`'],
  ['eval ROSENBR HS71', 'too many arguments'],
  ['eval ROSENBR --jsn', 'Did you mean --json?'],
  ['eval ROSENBROK', 'Did you mean ROSENBR'],
])('cutegrad %s is refused', (line, message) => {
  expect(refusalOf(line)).toContain(message);
});

test('a fault of our own has its own status, and a stack trace only on request', () => {
  let shown = '';
  jest.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((shown += text)));
  process.env.CUTEGRAD_DEBUG = '';
  expect(reportFailure(new TypeError('oops'))).toBe(70);
  expect(shown).toMatch(/^internal error: oops\n[^\n]*CUTEGRAD_DEBUG[^\n]*\n$/);
  process.env.CUTEGRAD_DEBUG = '1';
  reportFailure(new TypeError('oops'));
  expect(shown).toMatch(/^\s+at /m);
});

test('a reader that closes the pipe early is no failure', async () => {
  const child = spawn(process.execPath, [CLI, ...'eval ARWHEAD -p N=20000 --json'.split(' ')], { env: process.env });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  child.stdout.once('data', () => child.stdout.destroy());
  const [status] = await once(child, 'close');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});

test('JSON keeps every digit, typed arrays of any length, and the numbers that it lacks', () => {
  const long = Float64Array.from({ length: 10_000 }, (_, i) => 1 / (i + 1));
  const value = { long, odd: [NaN, -Infinity], absent: undefined, 'a"b': Int32Array.of() };
  expect(JSON.parse([...jsonPieces(value)].join(''))).toEqual({
    long: [...long],
    odd: ['NaN', '-Infinity'],
    'a"b': [],
  });
});
