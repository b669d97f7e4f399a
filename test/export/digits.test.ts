import { describe, expect, test } from '@jest/globals';
import { exportProblem, loadSif, type Problem } from 'cutegrad';
import { INTERPRETERS, isInstalled, probe } from './probe.js';
import { mixed } from './problems.js';
import { tangled } from './nested-problems.js';
import { decimalFacts } from './digits.js';
import { misses } from './facts.js';

(isInstalled(INTERPRETERS.matlab) ? describe : describe.skip)('reduced precision in MATLAB', () => {
  test('gives the digits of the decimal engine, until the next plain set-up', () => {
    const problems: Problem[] = [loadSif('ROSENBR'), loadSif('HS71'), mixed, loadSif('ARWHEAD')];
    const files = problems.map((problem) => exportProblem(problem, { to: 'matlab' }));
    const facts = problems.flatMap((problem) => [1, 3, 7].flatMap((ndigits) => decimalFacts(problem, ndigits)));
    facts.push(['setup ROSENBR', []], ['let x -1.2 1', []], ['call fx x', [[problems[0].fx([-1.2, 1])]]]);
    const requests = facts.map(([request]) => request);
    expect(misses(facts, probe('matlab', files, requests), 1e-15)).toEqual([]);
  }, 100_000);

  test('rounds nested formulas too, whose sums run in another order', () => {
    const facts = decimalFacts(tangled, 5);
    const answers = probe(
      'matlab',
      [exportProblem(tangled, { to: 'matlab' })],
      facts.map(([request]) => request),
    );
    expect(misses(facts, answers, 1e-3)).toEqual([]);
    const results = answers.slice(-6).flat(2) as number[];
    expect(results.map((value) => Number(value.toPrecision(5)))).toEqual(results);
  }, 100_000);
});
