import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import { exportProblem, loadSif, parseSif } from 'cutegrad';
import { cutegrad, refusalOf } from '../cli/cutegrad.js';
import { INTERPRETERS, inTemporaryFolder, quickLanguages } from './probe.js';
import { RESIZABLE } from './resizable-problem.js';

const EXTENSIONS = { python: '.py', matlab: '.m', julia: '.jl' };

for (const to of quickLanguages()) {
  test(`a folder for ${to} has S2MPJ's conventions`, () => {
    inTemporaryFolder((out) => {
      for (const problem of [loadSif('ROSENBR'), parseSif(RESIZABLE)]) exportProblem(problem, { to, out, s2mpj: true });
      const { command, run } = INTERPRETERS[to];
      execFileSync(command, [run[0], resolve(`test/export/clients/conventions${EXTENSIONS[to]}`)], {
        cwd: out,
        stdio: 'pipe',
      });
      expect(readFileSync(join(out, 'chosen'), 'utf8')).toBe(`ROSENBR${EXTENSIONS[to]}\n`);
    });
  }, 200_000);
}

test('the command takes globs, and lists all that the folder holds', () => {
  inTemporaryFolder((out) => {
    exportProblem(loadSif('ROSENBR'), { to: 'julia', out, s2mpj: true });
    expect(cutegrad('export HS?1 --to julia --s2mpj --out', out).stdout).toContain('2 problems written');
    expect(readdirSync(out)).toEqual(['julia_problems', 'list_of_julia_problems', 's2mpjlib.jl']);
    expect(readFileSync(join(out, 'list_of_julia_problems'), 'utf8')).toBe('HS21.jl\nHS71.jl\nROSENBR.jl\n');
  });
  expect(refusalOf('export HS71 --to sif --s2mpj')).toContain('(--s2mpj) is for python, matlab, julia');
});
