import { describe, expect, test } from '@jest/globals';
import { Printer } from '../../src/engines/compiled/run/javascript.js';
import { PlanBuilder } from '../../src/engines/compiled/loops/builder.js';
import { split } from '../../src/engines/compiled/optimise/split.js';
import { regionsOf, type Loop } from '../../src/engines/compiled/loops/plan.js';
import { sequence } from '../../src/engines/compiled/structure/columns.js';
import { constraintSystem, objectiveSystem } from '../../src/engines/compiled/structure/gather.js';
import { simdBackend } from '../../src/engines/compiled/wasm/backend.js';
import { traverse } from '../../src/engines/compiled/wasm/traversal.js';
import { modelOf } from '../conformance/build.js';
import { chain } from '../conformance/problems.js';

const COUNT = 20;

/** total += exp(data[k])·x[2k + 1]³ + data[k], where only x varies. */
function example(operation?: 'add' | 'mod') {
  const x = { length: 2 * COUNT };
  const plan = new PlanBuilder({ x, v: { length: 0 }, y: { length: 0 }, weight: { length: 1 } });
  const total = plan.accumulator(1);
  const first = new Int32Array(COUNT);
  const loop = plan.loop(first);
  const { graph } = loop;
  const data = loop.data(Float64Array.from(sequence(COUNT)));
  const odd = sequence(COUNT).map((k) => 2 * k + 1);
  const cube = graph.apply('pow', loop.load(x, odd), graph.constant(3));
  loop.add(total, first, graph.mul(operation ? graph.apply(operation, data, cube) : graph.apply('exp', data), cube));
  loop.add(total, first, data);
  return { x, passes: plan.finish({ total }).run };
}

describe('a loop', () => {
  test('prints with strides, products for powers, a running sum, and nothing that is fixed', () => {
    const { x, passes } = example();
    const [reset, loop] = split(passes, [x]).late;
    expect(reset).toHaveProperty('from');
    expect(new Printer([...new Set(regionsOf(loop))]).kernel(loop as Loop)).toMatchInlineSnapshot(`
     "(function (from, to) {
       const a0 = arrays[0];
       const a1 = arrays[1];
       const a2 = arrays[2];
       let sum0 = 0;
       for (let k = from; k < to; k++) {
         const t0 = a0[k];
         const t1 = a1[1 + 2 * k];
         const t2 = t1 * t1;
         const t3 = t1 * t2;
         const t4 = t0 * t3;
         sum0 += t4;
       }
       a2[0] += sum0;
     })"
    `);
  });

  test('goes to WebAssembly unless an operation is missing there', () => {
    const compiled = (['add', 'mod'] as const).map((operation) => {
      const loop = example(operation).passes[1] as Loop;
      return simdBackend()([loop], [...new Set(regionsOf(loop))]) !== undefined;
    });
    expect(compiled).toEqual([true, false]);
  });
});

test("a grid's interior is walked a line at a time, with a table only for irregular indices", () => {
  const centre = sequence(60).map((k) => 23 + (k % 20) + 22 * Math.floor(k / 20));
  const [north, line, scattered] = [centre.map((i) => i - 22), centre.map((i) => i / 22), centre.map((i) => i * i)];
  const { starts, cursors, cursorOf } = traverse(60, [centre, north, line, scattered]);
  expect(starts).toEqual([0, 20, 40, 60]);
  expect(cursors.map((cursor) => cursor.stride)).toEqual([1, 0, undefined]);
  expect(cursorOf.get(centre)?.index).toBe(north);
});

test('the number of kernels does not grow with the problem', () => {
  const [small, large] = [100, 1000].map((n) => {
    const model = modelOf(chain(n));
    return [objectiveSystem(model, true), constraintSystem(model, true)].map((system) => system.batches.length);
  });
  expect(large).toEqual(small);
  expect(Math.max(...large)).toBeLessThan(5);
});
