import { describe, expect, test } from '@jest/globals';
import { element, only, op, problemOf, u, v, type GroupSpec } from '../conformance/build.js';

const EITHER = [false, true];
const PATHS = EITHER.flatMap((fuse) => EITHER.flatMap((simd) => EITHER.map((unroll) => ({ fuse, simd, unroll }))));
const COPIES = 17;

/** Each has infinite or NaN slopes at (0, −1). */
const BROKEN: Record<string, GroupSpec> = {
  element: only(op('mul', op('sqrt', u), op('sqrt', v)), [0, 1]),
  'group function': { formula: op('sqrt', u), linear: { 0: 1, 1: 2 } },
  'element of a group': { formula: op('mul', u, u), elements: [[element(op('sqrt', u), [0]), 1]], linear: { 1: 1 } },
};
/** x₀²x₁ has the gradient 0 and the Hessian [−2 0; 0 0] there. */
const SOUND = only(op('mul', op('mul', u, u), v), [0, 1]);

describe.each(Object.entries(BROKEN))('a broken %s', (_, broken) => {
  const copies = new Array<GroupSpec>(COPIES).fill(broken);

  test.each(PATHS)('adds nothing when its weight is 0, with %j', (path) => {
    const p = problemOf({ x0: [0, -1], objective: copies, constraints: [...copies, SOUND] }, path);
    const { nlp, x0: x } = p;
    const y = Float64Array.of(...copies.map(() => 0), 3);
    const direction = Float64Array.of(1, 5);
    const written = (length: number, write: (out: Float64Array) => void) => {
      const out = new Float64Array(length);
      write(out);
      return [...out].map((entry) => entry + 0);
    };
    expect(written(nlp.nnzh, (out) => nlp.hess(x, y, 0, out))).toEqual([-6, 0, 0]);
    expect(written(2, (out) => nlp.hprod(x, y, 0, direction, out))).toEqual([-6, 0]);
    expect(written(2, (out) => nlp.hprodAt(x, y, 0)(direction, out))).toEqual([-6, 0]);
    expect(written(2, (out) => nlp.jtprod(x, y, out))).toEqual([0, 0]);
    expect(written(2, (out) => nlp.hprod(x, y, 1, direction, out)).every(Number.isFinite)).toBe(false);
    y[0] = 1;
    expect(written(2, (out) => nlp.jtprod(x, y, out)).every(Number.isFinite)).toBe(false);
  });

  test('adds nothing to an action on some constraints', () => {
    const p = problemOf({ x0: [0, -1], constraints: [broken, SOUND] });
    const { g, H } = p.LIgHxy(p.x0, [0, 3], [0, 1]);
    expect([...g, ...H.values].map((entry) => entry + 0)).toEqual([0, 0, -6, 0, 0, 0]);
    expect([...p.LIHxyv(p.x0, [0, 3], [1, 5], [0, 1])].map((entry) => entry + 0)).toEqual([-6, 0]);
  });
});
