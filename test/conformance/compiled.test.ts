import { describe, test } from '@jest/globals';
import fc from 'fast-check';
import type { Problem } from '../../src/problem/problem.js';
import { only, op, problemOf, u, v, type ModelSpec } from './build.js';
import { expectClose, expectConformance, probe, selectionsOf } from './compare.js';
import { DELICATE_CASES, OPERATION_CASES } from './formulas.js';
import { PROBLEMS } from './problems.js';
import { randomModels } from './random.js';
import { referenceAt, weightedSum } from './reference.js';

const TOLERANCE = 1e-12;

/** The engine has several paths, and by itself would take only one of them on problems this small. */
const EITHER = [false, true];
const PATHS = EITHER.flatMap((fuse) => EITHER.flatMap((simd) => EITHER.map((unroll) => ({ fuse, simd, unroll }))));

/** The interface for solvers must overwrite whatever its arrays held. */
function expectNlpConformance({ nlp, model, n, m, x0: x }: Problem) {
  const { f, c } = referenceAt(model, x);
  const y = Float64Array.from(probe(m, 5));
  const zeros = (length: number) => new Array<number>(length).fill(0);
  const written = (length: number, write: (out: Float64Array) => unknown) => {
    const out = new Float64Array(length).fill(NaN);
    write(out);
    return out;
  };
  const dense = (height: number, { rows, cols }: { rows: Int32Array; cols: Int32Array }, values: Float64Array) => {
    const matrix = zeros(height).map(() => zeros(n));
    values.forEach((value, k) => (matrix[rows[k]][cols[k]] += value));
    return matrix;
  };
  const timesX = (rows: number[][]) => rows.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0));

  const J = c.map((jet) => jet.gradient ?? zeros(n));
  const first = {
    f: nlp.obj(x),
    g: written(n, (out) => nlp.objGrad(x, out)),
    c: written(m, (out) => nlp.cons(x, out)),
    J: dense(
      m,
      nlp.jacStructure(),
      written(nlp.nnzj, (out) => nlp.consJac(x, new Float64Array(m), out)),
    ),
    Jv: written(m, (out) => nlp.jprod(x, x, out)),
    Jtw: written(n, (out) => nlp.jtprod(x, y, out)),
  };
  const Jtw = weightedSum(c, y).gradient ?? zeros(n);
  expectClose(
    first,
    { f: f.value, g: f.gradient ?? zeros(n), c: c.map((jet) => jet.value), J, Jv: timesX(J), Jtw },
    TOLERANCE,
  );

  for (const objWeight of [0, -2.5]) {
    const H = weightedSum([f, ...c], [objWeight, ...y]).hessian ?? zeros(n).map(() => zeros(n));
    const second = {
      lower: dense(
        n,
        nlp.hessStructure(),
        written(nlp.nnzh, (out) => nlp.hess(x, y, objWeight, out)),
      ),
      Hv: written(n, (out) => nlp.hprod(x, y, objWeight, x, out)),
    };
    expectClose(
      second,
      { lower: H.map((row, i) => row.map((entry, j) => (j <= i ? entry : 0))), Hv: timesX(H) },
      TOLERANCE,
    );
  }
}

describe.each(PATHS)('the compiled engine with %j', (path) => {
  const conforms = (spec: ModelSpec) => {
    const p = problemOf(spec, path);
    expectConformance(p, spec.x0, selectionsOf(p.m).slice(-1), TOLERANCE);
    expectNlpConformance(p);
  };

  test.each(Object.entries(PROBLEMS))('gives every action and nlp call on %s', (_, spec) => conforms(spec));

  test('gives them on random models', () => fc.assert(fc.property(randomModels, conforms), { seed: 4, numRuns: 15 }));

  test.each(Object.entries({ ...OPERATION_CASES, ...DELICATE_CASES }))(
    'loops over instances of %s',
    (_, [formula, ...points]) => {
      const product = op('mul', formula, op('add', op('sin', u), v));
      const objective = points.map((_, k) => only(product, [2 * k, 2 * k + 1]));
      const p = problemOf({ x0: points.flat(), objective }, path);
      const { value, gradient, hessian } = referenceAt(p.model, p.x0).f;
      expectClose(p.fgHx(p.x0), { f: value, g: gradient, H: hessian }, TOLERANCE);
    },
  );
});
