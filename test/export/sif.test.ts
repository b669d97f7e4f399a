import { readdirSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { model, range, sum } from '../../src/api/dsl.js';
import { exportProblem } from '../../src/api/export.js';
import { parseSif } from '../../src/api/sif.js';
import type { Problem } from '../../src/problem/problem.js';
import { FORTRAN_TOOLS, fortranGaps } from './fortran.js';
import { isInstalled } from './probe.js';
import { PROBLEMS, chained, everyOperation, mixed } from './problems.js';
import { roundTripMisses } from './round-trip.js';

const SEEDED = { seed: 7, numRuns: 40 };

const examples: (readonly [string, Problem])[] = [];
// The simulation needs an option, and the two networks make elements that take long to compile.
const DEEP = ['shooting.ts', 'classifier.ts', 'softmax.ts'];
for (const file of readdirSync('dsl-examples').filter((name) => name.endsWith('.ts') && !DEEP.includes(name))) {
  examples.push([file, (await import(`../../dsl-examples/${file}`)).default]);
}

const named = (problems: readonly Problem[]) => problems.map((problem) => [problem.name, problem] as const);
const sifOf = (problem: Problem) => exportProblem(problem, { to: 'sif' });
const copyOf = (problem: Problem) => parseSif(sifOf(problem).text, { strict: true });

test.each([...examples, ...named(PROBLEMS)])('%s keeps its values, within the columns of SIF', (_, problem) => {
  expect(roundTripMisses(problem, 1e-13)).toEqual([]);
  expect(sifOf(problem).text.match(/^[^*\n].{65}.*/gm)).toBeNull();
});

(isInstalled(FORTRAN_TOOLS) ? describe : describe.skip)('the Fortran tools', () => {
  test.each([...examples, ...named([everyOperation, mixed, chained()])])('give the values of %s', (_, problem) => {
    // The Fortran decoder keeps 11 digits of the data.
    expect(Object.entries(fortranGaps(problem)).filter(([, gap]) => gap > 1e-9)).toEqual([]);
  });
});

test('a simulation of twenty steps is already too large to write out in place', async () => {
  const { default: shooting } = await import('../../dsl-examples/shooting.js');
  expect(() => sifOf(shooting)).toThrow('--lift-intermediates');
  const lifted = parseSif(exportProblem(shooting, { to: 'sif', liftIntermediates: true }).text);
  expect(lifted.fx(lifted.x0)).toBeCloseTo(shooting.fx(shooting.x0), 12);
});

test('every double comes back to the last bit', () => {
  const doubles = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 50, maxLength: 50 });
  const roundTrip = (values: number[]) => {
    const m = model('DIGITS');
    m.variables('x', values.length).start(values);
    expect([...copyOf(m.build()).x0].map((x) => x + 0)).toEqual(values.map((x) => x + 0));
  };
  roundTrip([1 / 3, -Math.PI * 1e-200, 0.1 + 0.2, 2 ** 53 - 1, Number.MAX_VALUE, -Number.MAX_VALUE, Number.MIN_VALUE]);
  fc.assert(fc.property(doubles, roundTrip), SEEDED);
});

test('bounds come back as they were, whatever the default', () => {
  const interval = fc
    .tuple(fc.constantFrom(-Infinity, -1, 0, 1 / 3), fc.constantFrom(-1, 0, 1 / 3, Infinity))
    .filter(([lower, upper]) => lower <= upper);
  const roundTrip = (intervals: [number, number][]) => {
    const m = model('BOUNDS');
    intervals.forEach(([lower, upper], k) => m.variable(`X${k}`).bounds(lower, upper));
    const { xlower, xupper } = copyOf(m.build());
    expect(Array.from(xlower, (lower, k) => [lower, xupper[k]])).toEqual(intervals);
  };
  fc.assert(fc.property(fc.array(interval, { minLength: 1, maxLength: 6 }), roundTrip), { ...SEEDED, numRuns: 200 });
});

test('regular cards become loops, so the file does not grow with the problem', () => {
  const [small, large] = [100, 1000].map((N) => sifOf(chained({ N })).text);
  expect(large.split('\n').length).toBeLessThanOrEqual(small.split('\n').length);
  expect(large).toMatch(/^ ZV E\(I\) .* X\(I-1\)$/m);
});

test('loops over long names and several indices keep the values', () => {
  const m = model('GRID');
  const [u, w] = [m.grid('flow', 12, 30), m.variables('longest', 100)];
  m.subjectTo('c', range(25), (j) =>
    u
      .at(11, 29 - j)
      .mul(w.at(3 * j + 20))
      .add(u.at(10, j))
      .eq(1),
  );
  m.minimize(sum(range(12), (i) => u.at(i, 2 * i + 1).sin()));
  expect(roundTripMisses(m.build(), 1e-13)).toEqual([]);
});

test('names with a blank in them survive where a loop could be', () => {
  const m = model('BLANKS');
  const x = range(20).map((i) => m.variable(`X ${i}`));
  for (const i of range(20)) m.subjectTo(`N ${i}`, x[i].eq(1));
  expect(copyOf(m.build()).cnames).toEqual(m.build().cnames);
});

test.each([
  [['X1', 'low'], ['X1', 'low'], undefined],
  [['x[1,2]', 'y'], ['X1,2', 'Y'], undefined],
  [['temperature[9]', 'temperature[10]'], ['TEMPERAT9', 'TEMPERAT10'], 'temperature[9] is TEMPERAT9'],
  [['temperature_in', 'temperature_out'], ['X1', 'X2'], 'temperature_in is X1'],
  [['a[1]', 'A1'], ['X1', 'X2'], 'a[1] is X1'],
])('the variables %j are written as %j', (names, written, warning) => {
  const m = model('NAMES');
  for (const name of names) m.variable(name);
  expect(copyOf(m.build()).xnames).toEqual(written);
  expect(sifOf(m.build()).warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test('a classification is kept, or else worked out', () => {
  const stated = model('STATED', { classification: 'NUR2-MN-1-0' });
  stated.variable('x');
  expect(copyOf(stated.build()).pbclass).toBe('NUR2-MN-1-0');
  expect(copyOf(chained()).pbclass).toBe('OQR2-AN-40-21');
  expect(copyOf(everyOperation).pbclass).toMatch(/^.OI2/);
});

test('a constraint with no bound is written against 1e20, with a warning', () => {
  const m = model('FREEROW');
  m.subjectTo('c', m.variable('x').le(Infinity));
  const { text, warnings } = exportProblem(m.build(), { to: 'sif' });
  const copy = parseSif(text);
  expect([...copy.cx(copy.x0), ...copy.clower, ...copy.cupper]).toEqual([-1e20, -Infinity, 0]);
  expect(warnings).toEqual([expect.stringContaining('subtracted from 1 constraint')]);
});
