import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { packageRoot } from '../../src/platform/package-root.js';
import { resolveSif } from '../../src/collection/resolve.js';
import { CutegradError } from '../../src/model/errors.js';
import { useSandbox } from './sandbox.js';

const { path, write } = useSandbox();

test('a name resolves through the option, MASTSIF, the cache and our own folder, in that order', () => {
  expect(resolveSif('ROSENBR')).toBe(join(packageRoot(), 'sif', 'ROSENBR.SIF'));
  const cached = write('cache/sif/ROSENBR.SIF');
  expect(resolveSif('ROSENBR')).toBe(cached);
  const master = write('master/ROSENBR.SIF');
  process.env.MASTSIF = path('master');
  expect(resolveSif('ROSENBR')).toBe(master);
  const mine = write('mine/ROSENBR.SIF');
  expect(resolveSif('ROSENBR', { sifPath: path('mine') })).toBe(mine);
});

test.each([
  ['hs1', 'HS1.SIF'],
  ['N3PK', 'n3PK.sif'],
  ['ba-l16', 'BA-L16.SIF.bz2'],
  ['Afiro', 'afiro.mps.gz'],
  ['hs1.sif', 'HS1.SIF'],
  ['__proto__', '__proto__.SIF'],
])('%s finds %s', (name, file) => {
  const expected = write(file);
  expect(resolveSif(name, { sifPath: path() })).toBe(expected);
});

test('a plain file is preferred to its compressed twin', () => {
  write('BIG.SIF.bz2');
  const plain = write('BIG.SIF');
  expect(resolveSif('BIG', { sifPath: path() })).toBe(plain);
});

test('a path is used as it is, and never falls back on a name', () => {
  const file = write('notes/problem.txt');
  expect(resolveSif(file)).toBe(file);
  expect(() => resolveSif(path('ROSENBR.SIF'))).toThrow('no such file');
  expect(() => resolveSif(path('notes'))).toThrow('a folder');
});

test('a miss suggests near names and fetch', () => {
  expect(() => resolveSif('rosenbrock')).toThrow(/Did you mean ROSENBR\b.*cutegrad fetch/s);
});

test.each([[''], [undefined], ['a\0b'], ['x'.repeat(5000)]])('a hopeless name is a typed error (%#)', (name) => {
  expect(() => resolveSif(name as string)).toThrow(CutegradError);
});

test('a search folder that does not exist is an error, not a silent use of another file', () => {
  expect(() => resolveSif('ROSENBR', { sifPath: path('typo') })).toThrow('it is not a folder');
});
