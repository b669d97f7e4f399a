import { describe, expect, test } from '@jest/globals';
import type { Node } from '../../src/graph/node.js';
import { withAlignedKinks } from '../../src/model/kinks.js';
import { Problem } from '../../src/problem/problem.js';
import {
  element,
  g,
  modelOf,
  only,
  op,
  p,
  problemOf,
  problemOfFormula,
  u,
  v,
  type ElementSpec,
  type ModelSpec,
} from '../conformance/build.js';
import { expectClose, plain } from '../conformance/compare.js';
import { ENGINES } from '../conformance/engines.js';

const { abs, add, atan, atan2, cosh, div, exp, ge, gt, le, log, lt, max, min, mul, neg, pow } = g.maths;
const { select, sign, sin, sqrt, sub, tanh, asin, and, flatSqrt, detach, hypot } = g.maths;
const tail = (a: Node) => log(add(1, exp(neg(abs(a)))));

/** A formula, a point, and the gradient there. */
const TIES: Record<string, [Node, number[], number[]]> = {
  'max(0, x) and |x|': [add(max(0, u), tail(u)), [0], [0.5]],
  'max(x, 0) and |−x|': [add(max(u, 0), tail(neg(u))), [0], [0.5]],
  'min(x, 0) and |x|': [sub(min(u, 0), tail(u)), [0], [0.5]],
  'x > 0 and |x|': [add(select(gt(u, 0), u, 0), tail(u)), [0], [0.5]],
  '|x| before x ≤ 0': [add(tail(u), select(le(u, 0), 0, u)), [0], [0.5]],
  'max(a, b) and |a − b|': [add(max(u, v), tail(sub(u, v))), [3, 3], [0.5, 0.5]],
  'max(b, a) and |a − b|': [add(max(v, u), tail(sub(u, v))), [3, 3], [0.5, 0.5]],
  'max and min': [add(max(u, v), min(u, v)), [3, 3], [1, 1]],
  'multiples of a quantity': [sub(max(mul(0.1, u), 0.3), mul(0.05, abs(sub(3, u)))), [3], [0.05]],
  'a nonlinear quantity': [add(max(0, sin(u)), min(0, sin(u))), [0], [1]],
  'two strict tests': [add(select(gt(u, 0), u, 0), select(lt(u, 0), u, 0)), [0], [1]],
  'two tests that both hold': [add(select(ge(u, 0), u, 0), select(and(le(u, 0), gt(u, -1)), u, 0)), [0], [1]],
  'a sign and |−x|': [mul(sign(1, u), abs(neg(u))), [0], [1]],
  'tests in front of roots': [add(select(gt(u, 0), sqrt(u), 0), select(lt(u, 0), sqrt(neg(u)), 0)), [0], [0]],
  'kinks on different quantities': [add(max(0, u), abs(v)), [0, 0], [0, 1]],
  'a root behind its only test': [select(gt(u, 0), sqrt(u), 0), [0], [0]],
  'a lone |−x|': [abs(neg(u)), [0], [-1]],
  'a root that a flat factor switches off': [mul(pow(max(0, sub(u, 1)), 2), sqrt(u)), [0], [0]],
  'a root times an indicator': [mul(sqrt(u), select(gt(v, 0), 1, 0)), [0, -1], [0, 0]],
  'a flat root at 0': [flatSqrt(add(mul(u, u), mul(v, v))), [0, 0], [0, 0]],
  'hypot at the origin': [hypot(u, v), [0, 0], [0, 0]],
  'a detached factor': [mul(u, detach(u)), [3], [3]],
};

const E = Math.exp;
const onePlusExp = add(1, exp(u));

/** A formula, a point, both derivatives, and the error allowed where terms of that size cancel. */
const TAILS: Record<string, [Node, number, number, number, number?]> = {
  'log(1 + eˣ)': [log(onePlusExp), 400, 1, 0, 1e-15],
  'log cosh x': [log(cosh(u)), -700, -1, 0, 1e-15],
  'log eˣ': [log(exp(u)), -400, 1, 0, 1e-15],
  '√(1 + eˣ)': [sqrt(onePlusExp), 700, E(350) / 2, E(350) / 4],
  'eˣ/(1 + eˣ)': [div(exp(u), onePlusExp), 400, 0, 0, 1e-15],
  'tanh x': [tanh(u), 30, 4 * E(-60), -8 * E(-60)],
  'tanh x near 0': [tanh(u), 1e-9, 1, -2e-9],
  'asin x near 0': [asin(u), 1e-9, 1, 1e-9],
  'atan2 of two exponentials': [atan2(exp(u), mul(2, exp(mul(2, sub(u, 200))))), 400, -0.4, 0.24],
};

/** tfjs's own AD has no room for a division that is put off. */
const GRAPH_TAILS: typeof TAILS = {
  '1/(1 + eˣ)': [div(1, onePlusExp), 400, -E(-400), E(-400)],
  '1/eˣ': [div(1, exp(u)), -400, -E(400), E(400)],
  '(1 + eˣ)⁻¹': [pow(onePlusExp, -1), 300, -E(-300), E(-300)],
  '(1 + eˣ)^¼': [pow(onePlusExp, 0.25), 600, E(150) / 4, E(150) / 16],
  'atan eˣ': [atan(exp(u)), 300, E(-300), -E(-300)],
};

describe.each(ENGINES)('the %s engine', (engine, open) => {
  test.each(Object.entries(TIES))('has the right slope with %s', async (_, [formula, x, slopes]) => {
    const { g, H } = plain((await open(problemOfFormula(formula, x))).fgHx(x)) as { g: number[]; H: number[][] };
    expect(g).toEqual(slopes.map((slope) => expect.closeTo(slope, 14)));
    expect(H.flat().every(Number.isFinite)).toBe(true);
  });

  test.each(Object.entries({ ...TAILS, ...(engine === 'tfjs' ? {} : GRAPH_TAILS) }))(
    'keeps the derivatives of %s in range',
    async (_, [formula, x, slope, curvature, allowed = 0]) => {
      const { g, H } = plain((await open(problemOfFormula(formula, [x]))).fgHx([x])) as { g: number[]; H: number[][] };
      expect(Math.abs(g[0] - slope)).toBeLessThanOrEqual(allowed + 1e-14 * Math.abs(slope));
      expect(Math.abs(H[0][0] - curvature)).toBeLessThanOrEqual(allowed + 1e-14 * Math.abs(curvature));
    },
  );
});

describe.each(ENGINES)('on the %s engine, the logarithm of a group of exponentials', (_, open) => {
  test.each([
    [3, 500],
    [3, -500],
    [40, 500],
    [40, -500],
  ])('has its Hessian with %d of them at %d', async (count, at) => {
    const x = Array<number>(count).fill(at);
    const elements = x.map((_, k): [ElementSpec, number] => [element(exp(u), [k]), 1]);
    const problem = await open(problemOf({ x0: x, objective: [{ formula: log(u), elements }] }));
    const H = x.map((_, i) => x.map((_, j) => (Number(i === j) - 1 / count) / count));
    expectClose(problem.fgHx(x).H, H, 1e-15);
    expectClose(
      problem.fHxv(
        x,
        x.map((_, k) => Number(k === 0)),
      ),
      H[0],
      1e-15,
    );
  });
});

describe('kinks in different parts of a model', () => {
  const aligned = (spec: ModelSpec) => new Problem(withAlignedKinks(modelOf(spec)));

  test('take one side, with each element by its own data', () => {
    const objective = [0, 1].flatMap((j) => [only(max(0, mul(p, u)), [j], [j ? -1 : 1]), only(tail(u), [j])]);
    expect([...aligned({ x0: [0, 0], objective }).fgx([0, 0]).g]).toEqual([0.5, -0.5]);
  });

  test('take one side between a group and an element', () => {
    const objective = [only(max(v, u), [0, 1]), { formula: tail(u), linear: { 0: 1, 1: -1 } }];
    expect([...aligned({ x0: [2, 2], objective }).fgx([2, 2]).g]).toEqual([0.5, 0.5]);
  });

  test('take one side on a sum of elements', () => {
    const sum = { elements: [[element(sin(u), [0]), 1]], linear: { 1: 1 } } as ModelSpec['objective'] & object;
    const objective = [max(0, u), min(0, u)].map((formula) => ({ ...sum, formula }));
    expect([...aligned({ x0: [0, 0], objective }).fgx([0, 0]).g]).toEqual([1, 1]);
  });

  test('keep their own sides in different constraints', () => {
    const model = modelOf({
      x0: [0],
      constraints: [max(0, u), op('abs', u), min(u, 0)].map((kink) => only(kink, [0])),
    });
    expect(withAlignedKinks(model)).toBe(model);
  });
});
