// Below 0, log Γ and its slope keep their digits at the doubles nearest to their zeros.
import { expect, test } from '@jest/globals';
import { exportProblem, parseSif } from 'cutegrad';
import { withTensors } from 'cutegrad/tfjs';
import { only, op, problemOf, u } from '../conformance/build.js';
import { COMPILER, productsInC } from '../export/c/probes.js';
import { given, runTrials, type Fact } from '../export/facts.js';
import { isInstalled, quickLanguages } from '../export/probe.js';
import { ulps } from './accuracy/points.js';

/** a, log |Γ(a)| and ψ(a), from mpmath. */
const ROWS = [
  [-0.5040830082644554, 1.2654376221108656, 7.289763902976895e-17],
  [-2.4570247382208006, 5.619192358950097e-17, 1.5156034480216576],
  [-2.5, -0.056243716497674054, 1.103156640645243],
  [-2.7476826467274127, 1.733509244024501e-16, -1.9143501856116005],
  [-3.955294284858598, -4.14382750757705e-16, -20.725060845803696],
  [-9.99999972442663, 1.7719543958825935e-9, -3628795.302922807],
  [-100.8089, -365.7560132541758, 0.029654388781468095],
  [-1000.8641588557814, -5916.071572255802, 1.7752260239314121e-12],
  [0.5, 0.5723649429247001, -1.9635100260214235],
];
const [x, values, slopes] = [0, 1, 2].map((column) => ROWS.map((row) => row[column]));
const ones = x.map(() => 1);

const problem = (simd = false, x0 = x) =>
  problemOf({ x0, constraints: x0.map((_, k) => only(op('lgamma', u), [k], [])) }, { simd });

function expectAccurate(foundValues, foundSlopes) {
  const errors = x.map((a, k) => [a, ulps(foundValues[k], values[k]), ulps(foundSlopes[k], slopes[k])]);
  expect(errors.filter(([, ofValue, ofSlope]) => !(ofValue <= 4 && ofSlope <= 4))).toEqual([]);
}

test.each([
  ['JavaScript', () => problem()],
  ['WebAssembly', () => problem(true)],
  ['tfjs', () => withTensors(problem())],
])('in %s', async (_, make) => {
  const p = await make();
  expectAccurate(p.cx(x), p.cJxv(x, ones));
});

(isInstalled(COMPILER) ? test : test.skip)('in C', () => {
  const [c, Jv] = productsInC(problem(), x, ['-O0']);
  expectAccurate(c, Jv);
});

for (const language of quickLanguages()) {
  test(`in ${language}`, () => {
    // Each result is divided by its right value, since facts are compared by their largest entry.
    const facts: Fact[] = [
      given('x', x),
      given(
        'v',
        slopes.map((slope) => 1 / slope),
      ),
      ['call cJxv x v', [ones]],
    ];
    expect(runTrials(language, [{ problem: problem(), facts }], 2e-15).flat()).toEqual([]);
  }, 60_000);
}

test('a pole stays infinite', () => {
  const poles = [-1, -2, -31, -40];
  expect([...problem(false, poles).cx(poles)]).toEqual(poles.map(() => Infinity));
});

test('a SIF file has only the plain formula, and so stays short', () => {
  const { text } = exportProblem(problem(), { to: 'sif' });
  expect(text.length).toBeLessThan(20_000);
  expect(parseSif(text).cx(x)[1]).toBeCloseTo(0, 14);
});
