import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from '@jest/globals';
import { packageRoot } from '../../src/platform/package-root.js';
import { card, sifText, useSandbox } from '../collection/sandbox.js';
import { CLI, cutegrad, jsonOf, refusalOf } from './cutegrad.js';

const { path, write } = useSandbox();

test('a parameter is set by name or by position, and an unknown one lists the real ones', () => {
  expect(jsonOf('eval ARWHEAD --action fx --param N=7')).toMatchObject({ f: 18, n: 7, params: { N: 7 } });
  expect(jsonOf('eval ARWHEAD --action fx -p 1e1').n).toBe(10);
  expect(jsonOf('eval ARWHEAD --action fx -p', 'N = 20').n).toBe(20);
  expect(refusalOf('eval ARWHEAD -p SIZE=7')).toMatch(/SIZE.*\bN\b/s);
  expect(refusalOf('eval ARWHEAD -p N=')).toContain('not a finite number');
  expect(refusalOf('eval ARWHEAD -p N=7 -p 8')).toContain('every --param by name');
});

test('the decoding options reach the decoder', () => {
  const file = write(
    'OPTIONS.SIF',
    [
      'NAME          OPTIONS',
      'VARIABLES',
      card('', 'X', "'SCALE'", '4.0'),
      'GROUPS',
      card('G', 'ABOVE', 'X', '8.0'),
      card('L', 'BELOW', 'X', '12.0'),
      'START POINT',
      card('', 'NEAR', 'X', '1.0'),
      card('', 'FAR', 'X', '10.0'),
      'ENDATA',
    ].join('\n'),
  );
  expect(jsonOf('eval', file).c).toEqual([12, 8]);
  expect(jsonOf('eval --keep-constraint-order --apply-variable-scaling --set start=FAR', file).c).toEqual([20, 30]);
});

test('a failure that starts with a warning has one label on each line', () => {
  const file = write('LONG.SIF', `NAME\nVARIABLES\n    X\nGROUPS\n${card('N', 'F', 'X', '2.500000000000e-3')}\nENDATA`);
  expect(refusalOf('eval', file)).toMatch(/^\S*LONG\.SIF:5:37: warning: /);
});

test('a warning goes to standard error, and --strict makes it an error', () => {
  const sound = card('V', 'SAMPLE', "'DEFAULT'", '3.0');
  const file = write('SLIP.SIF', sifText().replace(sound, `${sound}0000000001`));
  const { status, stdout, stderr } = cutegrad('eval --json', file);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).name).toBe('SAMPLE');
  expect(stderr).toMatch(/SLIP\.SIF:\d+:\d+: warning: /);
  expect(refusalOf('eval --strict', file)).toMatch(/SLIP\.SIF:\d+:\d+: error: /);
});

test('--trace shows the cards on standard error only', () => {
  const { stdout, stderr } = cutegrad('eval --trace --json', write('SAMPLE.SIF', sifText({ n: 3 })));
  expect(JSON.parse(stdout).f).toBe(12);
  expect(stderr.match(/XN G\(I\)/g)).toHaveLength(3);
});

test('a bad file is named with its line, and its escape sequences never reach the terminal', () => {
  const file = write('BAD.SIF', sifText().replace(card('XT', 'G(I)', 'POWER'), card('XT', 'G(I)', '\u001b[2J')));
  const complaint = refusalOf('eval', file);
  expect(complaint).toMatch(/BAD\.SIF:\d+:\d+: error: /);
  expect(complaint).not.toContain('\u001b');
});

test('an absurd size is refused under a small heap, with the way to raise the limit', () => {
  const args = ['--max-old-space-size=512', CLI, ...'eval ARWHEAD --param N=2000000000'.split(' ')];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', env: process.env });
  expect(status).toBe(2);
  expect(stderr).toMatch(/--limit \w+=NUMBER/);
  expect(refusalOf('eval ARWHEAD -p N=11 --limit variables=10')).toContain('--limit variables=NUMBER');
});

test('an evaluation in decimals that the heap cannot hold is refused at once', () => {
  const args = ['--max-old-space-size=256', CLI, ...'eval ARWHEAD -p N=200000 --ndigits 8'.split(' ')];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', env: process.env });
  expect(status).toBe(2);
  expect(stderr).toMatch(/with --ndigits: it needs a heap of \d+ MB/);
});

describe('a module', () => {
  const library = pathToFileURL(join(packageRoot(), 'dist/index.js'));
  const moduleOf = (code: string) => write('problem.mjs', `import { loadSif } from '${library}';\n${code}`);

  test('exports a problem, or a function from the parameters to one', () => {
    expect(jsonOf('eval', moduleOf("export default loadSif('ROSENBR');")).name).toBe('ROSENBR');
    expect(refusalOf('eval -p N=3', path('problem.mjs'))).toContain('takes no --param');
    const factory = moduleOf("export default ({ size }) => loadSif('ARWHEAD', { params: [size] });");
    expect(jsonOf('eval -p size=3', factory).f).toBe(6);
    expect(refusalOf('eval --strict', factory)).toContain('only --param applies');
  });

  test('may be in TypeScript, where tsx is installed', () => {
    expect(jsonOf('eval', join(packageRoot(), 'dsl-examples/hs71.ts')).f).toBe(16);
  });

  test('that fails is bad input, at its own line', () => {
    expect(refusalOf('eval', moduleOf('null.field;'))).toMatch(/problem\.mjs:2:\d+: Cannot read/);
    expect(refusalOf('eval', moduleOf('export const problem = 1;'))).toContain('export default');
    expect(refusalOf('eval', path('absent.mjs'))).toContain('no such file');
  });
});
