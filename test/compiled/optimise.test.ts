// The rewrites only come into play on long loops over bands and grids. Plans as the planner made them are the reference.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { optimise } from '../../src/engines/compiled/loops/optimise.js';
import type { Plan } from '../../src/engines/compiled/loops/plan.js';
import { printPlan } from '../../src/engines/compiled/loops/print.js';
import { Planner } from '../../src/engines/compiled/planner.js';
import { Executable } from '../../src/engines/compiled/run/executable.js';
import { simdBackend } from '../../src/engines/compiled/wasm/backend.js';
import { element, modelOf, op, p, u, v, type GroupSpec } from '../conformance/build.js';
import { probe } from '../conformance/compare.js';

const SIDE = 29;
const COUNT = SIDE * SIDE;
const N = 2 * COUNT + 100;
const indices = (length: number) => Array.from({ length }, (_, k) => k);

/** The first variable of each group: along a band, in steps, over a grid either way, in pairs, and scattered. */
const WALKS: ((k: number) => number)[] = [
  (k) => k,
  (k) => 2 * k,
  (k) => (k % SIDE) + (SIDE + 2) * Math.floor(k / SIDE),
  (k) => (SIDE + 2) * (k % SIDE) + Math.floor(k / SIDE),
  (k) => (k >> 1) + 1 - (k % 2),
  (k) => (7 * k) % COUNT,
];
/** From the first variable to the others. Without one, the variable is the last of all. */
const offset = fc.constantFrom(0, 1, 2, 3, SIDE + 2, SIDE + 3, undefined);
const ELEMENTS = [
  op('mul', u, v),
  op('mul', op('sin', op('mul', p, u)), v),
  op('div', u, op('add', op('mul', v, v), 2)),
];
const OUTERS = [undefined, op('mul', u, u), op('cos', u)];

const family = fc
  .record({
    walk: fc.constantFrom(...WALKS),
    formula: fc.constantFrom(...OUTERS),
    elements: fc.array(fc.tuple(fc.constantFrom(...ELEMENTS), offset, offset), { maxLength: 2 }),
    linear: fc.array(offset, { maxLength: 3 }),
    period: fc.constantFrom(1, 2, 3, 7),
  })
  .map(({ walk, formula, elements, linear, period }) =>
    indices(COUNT).map((k): GroupSpec => {
      const at = (shift?: number) => (shift === undefined ? N - 1 : walk(k) + shift);
      const datum = 0.5 + (k % period) / 8;
      return {
        formula,
        elements: elements.map(([value, a, b]) => [element(value, [at(a), at(b)], [datum]), 1.5]),
        linear: Object.fromEntries(linear.map((shift, j) => [at(shift), datum + j])),
      };
    }),
  );
const groups = fc.array(family, { minLength: 1, maxLength: 2 }).map((families) => families.flat());

/** The outputs of several runs in a row, with other inputs and weights in each. */
function resultsOf(plan: Plan, simd: boolean) {
  const executable = new Executable(plan, simd ? simdBackend() : undefined);
  const { x, v: direction, y, weight } = plan.inputs;
  return [1, -2, 0, 1].flatMap((factor, turn) => {
    [x, direction, y].forEach((input, k) => executable.supply(input, Float64Array.from(probe(input.length, turn + k))));
    executable.supply(weight, Float64Array.of(factor));
    executable.prepare();
    executable.run();
    return Object.values(executable.results).map((values) => values.slice());
  });
}

test('optimised plans give what plain ones do, run after run, on both back ends', () => {
  const agrees = fc.property(groups, groups, (objective, constraints) => {
    const planner = new Planner(modelOf({ x0: indices(N), objective, constraints }));
    const product = planner.hessianProduct(true);
    const first = [planner.objectiveGradient(), planner.jacobian(), planner.transposedProduct()];
    for (const plan of [...first, planner.hessian(true), product, { ...product, repeats: true }] as Plan[]) {
      const [expected, optimised] = [resultsOf(plan, false), optimise(plan)];
      for (const simd of [false, true]) {
        const isWrong = resultsOf(optimised, simd).some((values, r) =>
          values.some((value, k) => !(Math.abs(value - expected[r][k]) <= 1e-10 * (1 + Math.abs(value)))),
        );
        if (isWrong) throw new Error(`With simd ${simd}:\n${printPlan(optimised)}`);
      }
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 6, endOnFailure: true });
});

const gradientOf = (objective: GroupSpec[], n: number) =>
  printPlan(optimise(new Planner(modelOf({ x0: indices(n), objective })).objectiveGradient()));

test('a band is gathered, so that each entry is written once', () => {
  const band = indices(300).map((k) => ({ formula: op('exp', u), linear: { [k]: 1, [k + 1]: 2, [k + 2]: 3 } }));
  expect(gradientOf(band, 302)).toMatchInlineSnapshot(`
   "run:
     f = 0
     for k < 4:
       result[0 1 300 301] = 0
     for k < 300:
       t0 = exp(x[k] + 2 * x[k + 1] + 3 * x[k + 2])
       f[0] += t0
       w0[k] = t0
     for k < 298:
       result[k + 2] = 0 + w0[k + 2] + 2 * w0[k + 1] + 3 * w0[k]
     for k < 2:
       result[k] += w0[k]
       result[299k + 1] += 2 * w0[299k]
       result[k + 300] += 3 * w0[k + 298]"
  `);
});

test('loops over the same variables are merged, and a grid is walked along its lines in memory', () => {
  const cells = indices(COUNT).map((k) => SIDE * (k % SIDE) + Math.floor(k / SIDE));
  const objective = [op('sin', u), op('cos', u)].flatMap((formula) =>
    cells.map((k) => ({ formula, linear: { [k]: 1 } })),
  );
  expect(gradientOf(objective, COUNT)).toMatchInlineSnapshot(`
   "run:
     f = 0
     for k < 841:
       t0 = sin(x[k])
       t1 = cos(x[k])
       f[0] += t0 + t1
       result[k] = 0 + t1 - t0"
  `);
});

test('the cases of a pattern that repeats share one loop, with their data as literals', () => {
  const pairs = indices(2 * 500 + 1).map((k): GroupSpec => {
    const first = k - (k % 2);
    return {
      formula: op('mul', u, u),
      linear: k % 2 ? { [first + 1]: 1, [first]: -3 } : { [first]: 1, [first + 1]: 10 },
    };
  });
  expect(gradientOf(pairs, 1002)).toMatchInlineSnapshot(`
   "run:
     f = 0
     for k < 500:
       t0 = x[2k] + 10 * x[2k + 1]
       t1 = x[2k + 1] + (-3 * x[2k])
       f[0] += t0 * t0 + t1 * t1
       result[2k] = 0 + 2 * t0 + (-6 * t1)
       result[2k + 1] = 0 + 20 * t0 + 2 * t1
     for k < 1:
       t0 = x[1000] + 10 * x[1001]
       f[k] += t0 * t0
       result[1000] = 0 + 2 * t0
       result[1001] = 0 + 20 * t0"
  `);
});

test('a group that uses few variables many times is fused with its elements', () => {
  const stencil = indices(20).map((k) => ({
    formula: op('exp', u),
    elements: indices(13).map((j): [ReturnType<typeof element>, number] => [
      element(ELEMENTS[0], [k + (j % 2), k + 2], [0]),
      1,
    ]),
  }));
  expect(gradientOf(stencil, 22).match(/for k </g)).toHaveLength(1);
});
