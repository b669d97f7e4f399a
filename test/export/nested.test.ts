import { describe, expect, test } from '@jest/globals';
import { add, dot, exp, exportProblem, log, model, norm, parseSif, range, sqrt, sum, sumOfSquares } from 'cutegrad';
import { actionFacts, gap, given, pointOf, runTrials, type Fact } from './facts.js';
import { data, guarded, nested, regression, steep, tangled, trajectory } from './nested-problems.js';
import { quickLanguages } from './probe.js';
import { roundTripMisses } from './round-trip.js';

function softmaxFacts(): Fact[] {
  const [x, v] = [range(steep.n).map(() => 0), range(steep.n).map((i) => Number(i === 0))];
  const product = v.map((entry) => (entry - 1 / steep.n) / steep.n);
  const all: Fact = ['call fgHx x', [[500 + Math.log(steep.n)], x.map(() => 1 / steep.n), product]];
  return [given('x', x), given('v', v), ['call fHxv x v', [product]], all];
}

describe.each(quickLanguages())('a nested model exported to %s', (language) => {
  test('has all 22 actions, and a zero adjoint stops an infinite slope', () => {
    expect([tangled, guarded].map(({ model }) => model.intermediates !== undefined)).toEqual([true, true]);
    const point = { ...pointOf(guarded), x: [...guarded.x0], y: [2, 0] };
    const facts: Fact[] = actionFacts(guarded, point, ['fgHx x', 'fHxv x v', 'cJtxv x y']);
    expect(facts.flatMap(([, parts]) => parts.flatMap((part) => Array.from(part))).every(Number.isFinite)).toBe(true);
    const trials = [
      { problem: tangled },
      { problem: regression },
      { problem: guarded, facts },
      { problem: steep, facts: softmaxFacts() },
    ];
    expect(runTrials(language, trials, 1e-13).flat()).toEqual([]);
  }, 200_000);
});

describe('a nested model exported to SIF', () => {
  test.each([
    nested('FACTOR', 150, ([t, ...x]) => [t.sin().mul(sumOfSquares(x).add(2)), sum(x).div(t)]),
    nested('TWICE', 150, (x) => [sum(x), ...((total) => [total.add(x[0]), total.mul(2).sub(x[1])])(sumOfSquares(x))]),
    nested('LOGISTIC', 60, (x) => {
      const scores = range(5).map((k) => dot(data(60, k), x));
      return [sum(scores.map((s) => s.mul(0.5).sub(log(add(1, exp(s)))))), scores[0].mul(scores[0]).sub(1)];
    }),
    nested('CONE', 24, ([t, ...x]) => [t, sqrt(sumOfSquares(x)).sub(t)]),
    nested('SHORT', 4, (x) => [sumOfSquares(trajectory(x))]),
  ])('is the same problem if it can be written out: $name', (problem) => {
    // A function of one sum becomes an objective group of its own.
    expect(roundTripMisses(problem, 1e-13).filter((miss) => !miss.includes('nob'))).toEqual([]);
  });

  test('keeps a linear constraint linear, although its brackets made an element of it', () => {
    const problem = nested('AFFINE', 4, ([a, b, c, d]) => [
      a.sin(),
      a.sub(b.add(c)),
      a.sub(d).div(0.1).sub(1),
      a.mul(b),
    ]);
    expect(parseSif(exportProblem(problem, { to: 'sif' }).text).lincons).toHaveLength(2);
    expect(roundTripMisses(problem, 1e-14)).toEqual([]);
  });

  test('has the present values of changeable parameters, and one end of their range at 0', () => {
    const m = model('BOUNDED');
    const [x, low] = [m.variable('x').start(2), m.parameter('low', 1)];
    m.minimize(norm([x, low.mul(3)]));
    m.subjectTo('within', x.square().between(low, low.add(4)));
    const { text, warnings } = exportProblem(m.build().withParameters({ low: 0.5 }), { to: 'sif' });
    const copy = parseSif(text);
    const slacks = (c: number) => [c - copy.clower[0], copy.cupper[0] - c];
    expect([copy.fx([2]), ...slacks(copy.cx([2])[0])]).toEqual([2.5, 3.5, 0.5]);
    expect(warnings).toEqual([expect.stringContaining('one end of a range')]);
  });

  test('is refused if it cannot, with the name of the option that helps', () => {
    const long = nested('LONG', 1000, ([t, ...x]) => [t, sqrt(sumOfSquares(x)).sub(t)]);
    expect(() => exportProblem(long, { to: 'sif' })).toThrow(/--lift-intermediates.*liftIntermediates/);
    expect(exportProblem(long, { to: 'sif', liftIntermediates: true }).warnings[0]).toMatch('1 variable for nested');
  });

  test('on request has more variables, whose equations hold at the start', () => {
    const { text } = exportProblem(tangled, { to: 'sif', liftIntermediates: true });
    const lifted = parseSif(text, { keepConstraintOrder: true, strict: true });
    const extra = lifted.n - tangled.n;
    expect([extra > 0, lifted.m - tangled.m]).toEqual([true, extra]);
    expect(lifted.fx(lifted.x0)).toBeCloseTo(tangled.fx(tangled.x0), 12);
    expect(gap(lifted.cx(lifted.x0), [...tangled.cx(tangled.x0), ...new Float64Array(extra)])).toBeLessThan(1e-13);
  });
});
