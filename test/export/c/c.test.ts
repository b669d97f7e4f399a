import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { expr, model, range, sum } from '../../../src/api/dsl.js';
import { loadSif } from '../../../src/api/sif-file.js';
import type { Problem } from '../../../src/problem/problem.js';
import { regression } from '../nested-problems.js';
import { inTemporaryFolder, isInstalled, numbersIn } from '../probe.js';
import { awkward, PROBLEMS } from '../problems.js';
import { cutestMisses, near, nlpMisses, wave } from './expected.js';
import { fit, guarded, mesh, recurrence } from './problems.js';
import { COMPILER, exportAs, gapBetween, Probes, run, STRICT } from './probes.js';

const QUICK = [COMPILER.command, '-O0', '-march=native'];
const withProbes = (problem: Problem, flags: string[], work: (probes: Probes) => void) =>
  inTemporaryFolder((folder) => work(new Probes(folder, [...QUICK, ...flags], problem)));

test('a C file does not grow with a mesh', () => {
  const membrane = (side: number) => {
    const m = model('MEMBRANE');
    const u = m.grid('u', side, side).start((i, j) => 0.3 * ((i * side + j + 1) / (side * side + 1)));
    const cells = range(side - 1).flatMap((i) =>
      range(side - 1).map((j) => [u.at(i, j), u.at(i + 1, j), u.at(i, j + 1)]),
    );
    m.minimize(sum(cells.map(([a, b, c]) => expr`sqrt(1 + (${a} - ${b})^2 + (${a} - ${c})^2)`)));
    return exportAs('P', m.build()).text.length;
  };
  expect(membrane(90) - membrane(30)).toBeLessThan(1500);
});

/** The Hessian's two diagonals are constant, and take turns in its list of entries. */
function gradedBand(n: number) {
  const m = model('BAND');
  const x = m.variables('x', n).start(1);
  m.minimize(
    sum(
      range(n - 1),
      (i) => expr`${(i + 1) / n} * ${x.at(i)}^2 + ${0.3 * ((i + 1) / n)} * ${x.at(i)} * ${x.at(i + 1)}`,
    ),
  );
  return m.build();
}

test('a C file does not grow with a band whose diagonals follow formulas', () => {
  const [short, long] = [500, 5000].map((n) => exportAs('P', gradedBand(n)).text.length);
  expect(long - short).toBeLessThan(1500);
});

test('a name that would clash with the runtime is refused', () => {
  expect(() => exportAs('new', awkward())).toThrow('the name new is already taken');
});

(isInstalled(COMPILER) ? describe : describe.skip)('a problem exported to C', () => {
  test.each([
    ['awkward names', awkward],
    ['no objective and no constraints', () => PROBLEMS.find(({ name }) => name === 'NOTHING')!],
    ['dense and sparse squares', fit],
    ['data that follow formulas', () => gradedBand(500)],
    ['intermediates', () => recurrence(400)],
    ['wide groups beside intermediates', () => regression],
    ['an infinite slope behind a branch', guarded],
  ])('with %s agrees with nlp', (_, build) => {
    const problem = build();
    withProbes(problem, ['-DCUTEGRAD_NO_CUTEST'], (probes) => {
      expect(nlpMisses(problem, probes, [problem.x0, near(problem.x0, 1)])).toEqual([]);
    });
  });

  test("on a mesh agrees through both interfaces, in each of CUTEst's orders", () => {
    const problem = mesh();
    withProbes(problem, [], (probes) => {
      expect(nlpMisses(problem, probes, [problem.x0])).toEqual([]);
      expect(cutestMisses(problem, probes.cutest([0, 0, 0], false))).toEqual([]);
      expect(cutestMisses(problem, probes.cutest([2, 1, 1], true))).toEqual([]);
    });
  });

  // The names and the counts are those that Fortran CUTEst 2.7.1 gives for this file.
  test('orders and counts as CUTEst does', () => {
    const problem = loadSif('test/export/c/ORDERS.SIF');
    withProbes(problem, [], (probes) => {
      const outcomes = [[0, 0, 0], [1, 0, 1], [2, 1, 2], [1, 2, 0]].map((orders) => probes.cutest(orders, false)); // prettier-ignore
      const names = outcomes.map((lines) =>
        lines
          .filter(({ routine, quantity }) => routine === 'cnames' && quantity.endsWith('names'))
          .map(({ words }) => words.join(' ').replaceAll('_', '')),
      );
      expect(names).toEqual([
        ['A B C D E', 'NG1 LE1 LL1 NE1 LG2 NE2 LE2'],
        ['B D C A E', 'LE2 LE1 NE2 NE1 LG2 LL1 NG1'],
        ['A E C D B', 'LG2 LL1 LE1 LE2 NG1 NE2 NE1'],
        ['A B C D E', 'NE1 NE2 NG1 LL1 LE2 LE1 LG2'],
      ]);
      const { values: calls } = outcomes[0].findLast(({ quantity }) => quantity === 'calls')!;
      expect(calls).toEqual([7, 12, 20, 11, 60 / 7, 121 / 7, 99 / 7]);
      expect(outcomes.flatMap((lines) => cutestMisses(problem, lines))).toEqual([]);
    });
  });

  test('keeps its products, and says so, where the Hessian is too large', () => {
    const m = model('DENSE');
    m.minimize(sum([...m.variables('x', 20_000).start(1)]).pow(3));
    const problem = m.build();
    expect(exportAs('P', problem).warnings).toEqual([expect.stringContaining('but not its entries')]);
    withProbes(problem, ['-DCUTEGRAD_NO_CUTEST'], (probes) => {
      const v = wave(problem.n, 4);
      const lines = probes.nlp([], v, [problem.x0]);
      expect(lines[0].values).toEqual([20_000, 0, 0, -1]);
      const product = lines.find(({ quantity }) => quantity === 'HLv')!.values;
      expect(gapBetween(product, problem.fHxv(problem.x0, v))).toBeLessThan(1e-10);
    });
  });

  test('links beside another, whatever its comments hold', () => {
    const m = model('A', { description: '*/ not C /* ??/\nnor this \\' });
    m.minimize(m.variable('x').start(3).square());
    const main = `#define CUTEGRAD_DECLARATIONS_ONLY
      #include "A.c"
      #include "B.c"
      int main(void) {
        const double x[] = {3, 10};
        return !(A_obj(A_create(), x) == 9 && B_obj(B_create(), x) == 104);
      }\n`;
    inTemporaryFolder((folder) => {
      const files = [
        exportAs('A', m.build()),
        exportAs('B', loadSif('sif/ROSENBR.SIF')),
        { fileName: 'main.c', text: main },
      ];
      for (const { fileName, text } of files) writeFileSync(join(folder, fileName), text);
      run(folder, [...QUICK, ...STRICT, '-DCUTEGRAD_NO_CUTEST', ...files.map(({ fileName }) => fileName), '-lm']);
      expect(run(folder, ['./a.out'])).toBe('');
    });
  });

  test.each([[[]], [['-march=native']]])(
    'has elementary functions within 4 units in the last place, with %j',
    (flags) => {
      const errors = inTemporaryFolder((folder) => {
        run(folder, [COMPILER.command, '-O1', ...flags, resolve('test/export/c/accuracy.c'), '-lm']);
        return numbersIn(run(folder, ['./a.out']));
      });
      expect(errors).toHaveLength(8);
      expect(Math.max(...errors)).toBeLessThanOrEqual(4);
    },
  );
});
