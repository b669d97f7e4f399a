import { createRequire } from 'node:module';
import { beforeAll, describe, expect, test } from '@jest/globals';
import * as tf from '@tensorflow/tfjs-core';
import { withTensors } from '../../src/tfjs.js';
import { problemOf, problemOfFormula } from '../conformance/build.js';
import { expectClose, expectConformance, selectionsOf } from '../conformance/compare.js';
import { DELICATE_CASES, OPERATION_CASES } from '../conformance/formulas.js';
import { HS71, PROBLEMS } from '../conformance/problems.js';
import { referenceAt } from '../conformance/reference.js';
import { useBackend } from './support.js';

const TOLERANCE = 1e-5;
const ZEROS = [0, 0];

function isInstalled(name: string) {
  try {
    return Boolean(createRequire(import.meta.url).resolve(name));
  } catch {
    return false;
  }
}
const hasTfjsNode = process.env.CUTEGRAD_REQUIRE?.includes('tfjs-node') || isInstalled('@tensorflow/tfjs-node');

beforeAll(() => useBackend('cpu'));

(hasTfjsNode ? test.skip : test)("without tfjs-node, the 'tensorflow' backend says how to get it", async () => {
  const opening = withTensors(problemOf(HS71), { backend: 'tensorflow' });
  await expect(opening).rejects.toThrow('npm install @tensorflow/tfjs-node');
  expect(tf.getBackend()).toBe('cpu');
});

for (const backend of ['cpu', 'tensorflow'] as const) {
  (backend === 'cpu' || hasTfjsNode ? describe : describe.skip)(`the ${backend} backend`, () => {
    test.each(Object.entries(PROBLEMS))('gives all 22 actions on %s, and leaks nothing', async (_, spec) => {
      const { numTensors } = tf.memory();
      const t = await withTensors(problemOf(spec), { backend });
      expectConformance(t, spec.x0, selectionsOf(t.m).slice(-1), TOLERANCE);
      expect([tf.getBackend(), tf.memory().numTensors]).toEqual(['cpu', numTensors]);
    });

    test('differentiates every operation twice', async () => {
      for (const [name, [formula, ...points]] of Object.entries({ ...OPERATION_CASES, ...DELICATE_CASES })) {
        const t = await withTensors(problemOfFormula(formula, points[0]), { backend });
        for (const x of points) {
          const { value, gradient = ZEROS, hessian = [ZEROS, ZEROS] } = referenceAt(t.model, x).f;
          expectClose(t.fgHx(x), { f: value, g: gradient, H: hessian }, TOLERANCE, `${name} at ${x}`);
        }
      }
    });

    test('computes in float32', async () => {
      const f = (await withTensors(problemOf(HS71), { backend })).fx([0.1, 0.2, 0.3, 0.4]);
      expect(f).toBe(Math.fround(f));
      expect(f).toBeCloseTo(0.324, 6);
    });
  });
}
