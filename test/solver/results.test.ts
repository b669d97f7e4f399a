import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from '@jest/globals';
import { openResults, readResults } from '../../src/runner/results-file.js';
import { formatResult, instanceName, parseResult } from '../../src/runner/results.js';

// This file stands for those that users have stored. Never change it: add another for a new version.
const VERSION_1 = 'test/solver/fixtures/version-1.jsonl';
const text = readFileSync(VERSION_1, 'utf8');
const [firstLine] = text.split('\n');
const folder = mkdtempSync(join(tmpdir(), 'cutegrad-results-'));
const path = join(folder, 'results.jsonl');
afterAll(() => rmSync(folder, { recursive: true }));

describe('the results format', () => {
  test('version 1 is read, and written back the same', () => {
    const results = readResults(VERSION_1);
    expect(results.map(instanceName).slice(0, 4)).toEqual([
      'ROSENBR',
      'ARWHEAD N=100',
      'HS71',
      'BROKEN 3 4 start=FAR fortranCompatible',
    ]);
    expect(results[1]).toMatchObject({ counts: { hessianProduct: 30 }, end: { f: -Infinity, optimality: NaN } });
    expect(results.map((result) => `${formatResult(result)}\n`).join('')).toBe(text);
  });

  test('unknown fields are ignored', () => {
    expect(parseResult(firstLine.replace('"n":', '"host":"a","n":'), '')).toEqual(parseResult(firstLine, ''));
  });

  test.each([
    [firstLine.replace(':1,', ':2,'), 'results format 2 is unknown to this release'],
    [firstLine.replace('1e-20', 'null'), '"end.f" must be a number'],
    [firstLine.replace('0.002', '-1'), '"seconds" must be finite and not negative'],
    [firstLine.replace('returned', 'fine'), '"status" must be one of returned'],
    [firstLine.slice(0, 50), 'not a line of results'],
    ['null', 'not a line of results'],
  ])('a bad line is named (%#)', (line, cause) => {
    writeFileSync(path, `${firstLine}\r\n${line}\n`);
    expect(() => readResults(path)).toThrow(`${path}:2: ${cause}`);
  });
});

describe('resuming', () => {
  test('works wherever the last line was cut', () => {
    const result = { ...parseResult(firstLine, ''), solver: 'Møller' };
    const line = Buffer.from(`${formatResult(result)}\n`);
    for (let cut = 0; cut <= line.length; cut++) {
      writeFileSync(path, Buffer.concat([line, line.subarray(0, cut)]));
      const kept = cut >= line.length - 1 ? 2 : 1;
      const file = openResults(path);
      expect(file.stored).toHaveLength(kept);
      file.append(result);
      file.close();
      expect(readFileSync(path, 'utf8')).toBe(line.toString().repeat(kept + 1));
    }
  });

  test('leaves any other file as it is', () => {
    writeFileSync(path, 'my only notes');
    expect(() => openResults(path)).toThrow('not a line of results');
    expect(readFileSync(path, 'utf8')).toBe('my only notes');
  });
});
