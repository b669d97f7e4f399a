import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from '@jest/globals';
import { CLI, jsonOf, refusalOf } from '../cli/cutegrad.js';

const folder = mkdtempSync(join(tmpdir(), 'cutegrad-report-'));
const [page, results, sif] = ['new/page.html', 'results.txt', 'MINE.SIF'].map((name) => join(folder, name));
copyFileSync('test/solver/fixtures/version-1.jsonl', results);
copyFileSync('sif/ROSENBR.SIF', sif);
afterAll(() => rmSync(folder, { recursive: true }));

describe('cutegrad report', () => {
  test('writes the page of a problem', () => {
    const facts = jsonOf('report sif/ARWHEAD.SIF --param N=7 --out', page);
    expect(facts).toEqual({ out: page, name: 'ARWHEAD', n: 7, m: 0, derivatives: 'correct' });
    expect(readFileSync(page, 'utf8')).toContain('<h1>ARWHEAD</h1>');
  });

  test('knows a results file by its contents', () => {
    expect(jsonOf('report --out', page, results)).toMatchObject({
      solvers: [
        { name: 'newton', solved: 1 },
        { name: 'simplex', solved: 0 },
      ],
      omitted: ['ARWHEAD N=100', 'BROKEN 3 4 start=FAR fortranCompatible'],
    });
    expect(readFileSync(page, 'utf8')).toContain('Performance profiles');
  });

  test('keeps the old page, and names it, when the new one cannot be written whole', () => {
    const old = join(folder, 'old.html');
    writeFileSync(old, 'old');
    const limited = ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, CLI, 'report', results, '--out', old];
    const { status, stderr } = spawnSync('sh', limited, { encoding: 'utf8' });
    expect([status, stderr]).toEqual([2, expect.stringContaining(`cannot write ${old}`)]);
    expect(readFileSync(old, 'utf8')).toBe('old');
    expect(readdirSync(folder).filter((name) => name.startsWith('.'))).toEqual([]);
  });

  test.each([
    ['a problem among results', ['ROSENBR', results], 'ROSENBR is not a results file'],
    ['to overwrite results', ['ROSENBR', '--out', results], 'would put the page in place of'],
    ['to overwrite a problem', ['MINE', '--sif-path', folder, '--out', sif], 'would put the page in place of'],
    ['a tolerance for a problem', ['ROSENBR', '--tolerance', '0.1', '--out', page], 'apply only to results'],
  ])('refuses %s', (_, args, message) => expect(refusalOf('report', ...args)).toContain(message));
});
