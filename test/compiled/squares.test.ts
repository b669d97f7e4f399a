import { expect, test } from '@jest/globals';
import type { Squares } from '../../src/engines/compiled/loops/plan.js';
import { Planner } from '../../src/engines/compiled/planner.js';
import { findDenseBlocks } from '../../src/engines/compiled/sparsity/blocks.js';
import { op, problemOf, u } from '../conformance/build.js';
import { expectClose, probe } from '../conformance/compare.js';

const N = 45;
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, k) => from + k);

/** The variables of each group, and the height and width of each block that they should make. */
const CASES: Record<string, [number[][], number[][]]> = {
  'the same variables, in several panels': [range(0, 150).map(() => range(3, 30)), [[150, 27]]],
  'nearly the same variables': [range(0, 9).map((i) => range(0, N).filter((j) => (j + i) % 9 > 1)), [[9, N]]],
  'two families and some others': [
    range(0, 70).map((i) => (i % 7 === 0 ? [i % N, 44] : i % 2 ? range(0, 9) : range(10, 22).map((j) => 2 * j))),
    [
      [30, 9],
      [30, 12],
    ],
  ],
  'a band, and rows with gaps': [[range(0, 6), range(2, 9), range(20, 31), [1, 5, 25, 26, 40], [7]], []],
};

test.each(Object.entries(CASES))('the Hessian of groups with %s', (_, [lists, shapes]) => {
  const rows = lists.map((list, i) => Object.fromEntries(list.map((j) => [j, Math.sin(i + 3.1 * j * j) / 5])));
  const x0 = probe(N, 1);
  const objective = rows.map((linear) => ({ formula: op('exp', u), linear }));
  const H = range(0, N).map(() => new Array(N).fill(0));
  for (const row of rows) {
    const entries = Object.entries(row).map(([j, a]) => [Number(j), a]);
    const weight = Math.exp(entries.reduce((sum, [j, a]) => sum + a * x0[j], 0));
    for (const [i, a] of entries) for (const [j, b] of entries) H[i][j] += weight * a * b;
  }

  for (const simd of [false, true]) {
    const p = problemOf({ x0, objective }, { simd, fuse: false, unroll: false });
    p.fgHx(probe(N, 2));
    expectClose({ H: p.fgHx(x0).H }, { H }, 1e-13);
  }
  const { run } = new Planner(problemOf({ x0, objective }).model, { fuse: false }).hessian(false);
  const { blocks } = findDenseBlocks(run.find((pass) => pass.kind === 'squares') as Squares);
  expect(blocks.map(({ cliques, variables }) => [cliques.length, variables.length])).toEqual(shapes);
});
