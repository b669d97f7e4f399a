import { expect, test } from '@jest/globals';
import { optimise } from '../../src/engines/compiled/loops/optimise.js';
import { printPlan } from '../../src/engines/compiled/loops/print.js';
import { Planner } from '../../src/engines/compiled/planner.js';
import { Executable } from '../../src/engines/compiled/run/executable.js';
import { element, modelOf, op, p, u, v } from '../conformance/build.js';

const N = 20;
const indices = (length: number) => Array.from({ length }, (_, k) => k);

/** Σ exp(k)·xₖ·sin(xₖ₊₁) */
const chain = modelOf({
  x0: indices(N),
  objective: indices(N - 1).map((k) => ({
    elements: [[element(op('mul', op('mul', op('exp', p), u), op('sin', v)), [k, k + 1], [k]), 1]],
  })),
});

/** (Σ xₖ)², which is too wide to fuse. */
const wide = modelOf({
  x0: indices(28),
  objective: [{ formula: op('mul', u, u), linear: Object.fromEntries(indices(28).map((k) => [k, 1])) }],
});

test('a gradient is planned as one loop, with what depends on parameters alone set up ahead', () => {
  expect(printPlan(optimise(new Planner(chain).objectiveGradient()))).toMatchInlineSnapshot(`
   "set up:
     for k < 19:
       w0[k] = exp(d0[k])
   run:
     f = 0
     result = 0
     for k < 19:
       t0 = w0[k] * x[k]
       t1 = sin(x[k + 1])
       f[0] += t0 * t1
       result[k] += w0[k] * t1
       result[k + 1] += t0 * cos(x[k + 1])"
  `);
});

test('repeated products prepare all that does not depend on v', () => {
  const plan = { ...new Planner(chain).hessianProduct(false), repeats: true };
  expect(printPlan(optimise(plan))).toMatchInlineSnapshot(`
   "set up:
     for k < 19:
       w0[k] = exp(d0[k])
   prepare:
     for k < 19:
       w1[k] = w0[k] * cos(x[k + 1])
       w2[k] = sin(x[k + 1]) * w0[k] * x[k]
   run:
     result = 0
     for k < 19:
       result[k] += v[k + 1] * w1[k]
       result[k + 1] += v[k] * w1[k] - v[k + 1] * w2[k]
     result *= weight"
  `);
});

test("a wide group's Hessian is a square", () => {
  expect(printPlan(new Planner(wide).hessian(false))).toMatchInlineSnapshot(`
   "run:
     w0 = 0
     w1 = 0
     values = 0
     for k < 7:
       w0[0] += x[4k] + x[4k + 1] + x[4k + 2] + x[4k + 3]
       w1[4k] += 1
       w1[4k + 1] += 1
       w1[4k + 2] += 1
       w1[4k + 3] += 1
     for k < 1:
       w2[k] = 2 * w0[k]
       w3[k] = 2
     values += 1 squares of w1 by w3
     values *= weight"
  `);
});

test('a plan is data: a copy of it runs', () => {
  const plan = structuredClone(optimise(new Planner(chain).objectiveValue()));
  const executable = new Executable(plan);
  executable.supply(plan.inputs.x, Float64Array.from(indices(N)));
  executable.run();
  const f = indices(N - 1).reduce((sum, k) => sum + Math.exp(k) * k * Math.sin(k + 1), 0);
  expect(executable.results.f[0] / f).toBeCloseTo(1, 13);
});
