import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { leastSquaresResiduals, LimitError, withoutFixedVariables } from 'cutegrad';
import { withTensors } from 'cutegrad/tfjs';
import * as dsl from '../../src/api/dsl.js';
import { expectClose } from './close.js';
import { jetsOf } from './jets.js';
import { graphs, N, POINT, problemOf, write } from './random-nested.js';

const { dot, max, mean, model, norm, range, sqrt, sum, sumOfSquares } = dsl;

const numbers = (values) => Array.from(values, Number);
const dense = (matrix) => matrix.toDense().flatMap(numbers);
const inner = (a, b) => a.reduce((total, entry, k) => total + entry * b[k], 0);
const times = (rows, v) => rows.map((row) => inner(row, v));
const V = POINT.map((_, j) => Math.cos(5 * j));

function reference(graph) {
  const jets = jetsOf(N);
  const [f, ...c] = write(jets, graph, jets.variables(POINT), graph.parameter);
  const y = c.map((_, i) => (i === 1 ? 0 : 0.7 - i));
  const rowsOf = ({ H }) => range(N).map((i) => [...H.subarray(N * i, N * i + N)]);
  return { jets, f, c, y, rowsOf };
}

function expectActions(p, graph) {
  const { jets, f, c, y, rowsOf } = reference(graph);
  const close = (actual, expected) => expectClose(numbers(actual), [...expected], 1e-11);
  const { f: value, g, H } = p.fgHx(POINT);
  close([value, p.fx(POINT), ...g], [f.f, f.f, ...f.g]);
  close(dense(H), f.H);
  close(p.fHxv(POINT, V), times(rowsOf(f), V));

  for (const I of [undefined, c.map((_, i) => (i * i) % c.length).slice(0, 3)]) {
    const act = (name, ...args) => (I ? p[name[0] + 'I' + name.slice(1)](POINT, ...args, I) : p[name](POINT, ...args));
    const chosen = I?.map((i) => c[i]) ?? c;
    const w = y.slice(0, chosen.length);
    const weighted = jets.dot(w, chosen);
    const L = jets.add(f, weighted);
    const constraints = act('cJHx');
    close(
      constraints.c,
      chosen.map((each) => each.f),
    );
    close(
      dense(constraints.J),
      chosen.flatMap((each) => [...each.g]),
    );
    close(
      constraints.H.flatMap(dense),
      chosen.flatMap((each) => [...each.H]),
    );
    close(
      act('cJxv', V),
      times(
        chosen.map((each) => each.g),
        V,
      ),
    );
    close(act('cJtxv', w), weighted.g);
    const lagrangian = act('LgHxy', w);
    close([act('Lxy', w), lagrangian.L, ...lagrangian.g, ...dense(lagrangian.H)], [L.f, L.f, ...L.g, ...L.H]);
    close(act('LHxyv', w, V), times(rowsOf(L), V));
  }
}

function expectNlp({ nlp, m }, graph) {
  const { jets, f, c, y: multipliers, rowsOf } = reference(graph);
  const [x, v, y] = [POINT, V, multipliers].map((list) => new Float64Array(list));
  const filled = (length, fill) => {
    const out = new Float64Array(length).fill(NaN);
    fill(out);
    return [...out];
  };
  const spread = ({ rows, cols }, values, height) =>
    filled(height * N, (out) =>
      values.forEach((value, k) => (out.fill(0, 0, k ? 0 : undefined)[N * rows[k] + cols[k]] = value)),
    );
  const L = jets.add(jets.mul(f, 0.5), jets.dot(multipliers, c));
  const multiply = nlp.hprodAt(x, y, 0.5);
  const close = (actual, expected) => expectClose(actual, [...expected], 1e-11);

  close(
    filled(N, (g) => nlp.objGrad(x, g)),
    f.g,
  );
  close([nlp.obj(x), ...filled(m, (out) => nlp.cons(x, out))], [f.f, ...c.map((each) => each.f)]);
  close(
    spread(
      nlp.jacStructure(),
      filled(nlp.nnzj, (J) => nlp.consJac(x, new Float64Array(m), J)),
      m,
    ),
    c.flatMap((each) => [...each.g]),
  );
  close(
    filled(m, (out) => nlp.jprod(x, v, out)),
    times(
      c.map((each) => each.g),
      V,
    ),
  );
  close(
    filled(N, (out) => nlp.jtprod(x, y, out)),
    jets.dot(multipliers, c).g,
  );
  close(
    spread(
      nlp.hessStructure(),
      filled(nlp.nnzh, (H) => nlp.hess(x, y, 0.5, H)),
      N,
    ),
    L.H.map((entry, k) => (k % N <= k / N ? entry : 0)),
  );
  close(
    filled(N, (out) => nlp.hprod(x, y, 0.5, v, out)),
    times(rowsOf(L), V),
  );
  nlp.objGrad(v, new Float64Array(N));
  close(
    filled(N, (out) => multiply(v, out)),
    times(rowsOf(L), V),
  );
}

describe('random nested graphs agree with dense forward-mode AD', () => {
  const options = (numRuns) => ({ seed: 1974, numRuns });

  test('on the compiled engine', () => {
    let nested = 0;
    const property = fc.property(graphs, (graph) => {
      const p = problemOf(graph);
      nested += Number(p.model.intermediates.count > 1);
      expectActions(p, graph);
      expectNlp(p, graph);
    });
    fc.assert(property, options(16));
    expect(nested).toBeGreaterThan(10);
  });

  test('on the decimal engine', () => {
    fc.assert(
      fc.property(graphs, (graph) => expectActions(problemOf(graph).withDigits(20), graph)),
      options(4),
    );
  });

  test('on the tfjs engine', async () => {
    await fc.assert(
      fc.asyncProperty(graphs, async (graph) => expectActions(await withTensors(problemOf(graph)), graph)),
      options(3),
    );
  });
});

function problem(n, objective, constraints = () => []) {
  const m = model('TEST');
  const x = m.variables('x', n);
  m.minimize(objective(x)).subjectTo('c', constraints(x), (body) => body.le(0));
  return m.build();
}

function states(u) {
  let state = u.at(0).sin();
  return [...u].map((control) => (state = state.add(state.mul(control).sin().mul(0.01))));
}

const ENGINES = { compiled: (p) => p, decimal: (p) => p.withDigits(20), tfjs: withTensors };

describe.each(Object.entries(ENGINES))('on the %s engine', (_, onEngine) => {
  const zeros = new Array(30).fill(0);
  const ones = new Array(30).fill(1);

  test('a flat branch hides the infinite slopes of a long sum', async () => {
    const hinge = (x) => max(0, sum(x, sqrt).sub(1)).square();
    const p = await onEngine(
      problem(
        30,
        (x) => hinge(x).add(x[0].square()),
        (x) => [hinge(x)],
      ),
    );
    const first = [2, ...zeros.slice(1)];
    const { g, H } = p.fgHx(zeros);
    const { J } = p.cJx(zeros);
    const results = [g, H.multiply(ones), p.fHxv(zeros, ones), J.values, p.cJxv(zeros, ones)];
    expect(results.map((values) => numbers(values).map(Math.abs))).toEqual([zeros, first, first, zeros, [0]]);
  });

  test("a constraint's infinite slopes do not reach the objective", async () => {
    const p = await onEngine(problem(30, sum, (x) => [sum(x, sqrt).mul(x[0])]));
    expect(numbers(p.fgx(zeros).g)).toEqual(ones);
  });

  test('each matrix has its own sparsity', async () => {
    const p = await onEngine(problem(60, sumOfSquares, (x) => [0, 30].map((k) => norm(x.slice(k, k + 30)).sub(1))));
    const x = range(1, 61);
    const { J, H } = p.cJHx(x);
    const matrices = [p.fgHx(x).H, J, ...H, p.LgHxy(x, [1, 1]).H, p.LIgHxy(x, [1], [1]).H];
    expect(matrices.map(({ values }) => values.length)).toEqual([60, 60, 900, 900, 1800, 930]);
  });
});

test('tfjs takes batches, and gives the objective as a function of a tensor', async () => {
  const p = problem(
    40,
    (u) => sumOfSquares(states(u)),
    (u) => [norm(u).sub(u[0])],
  );
  const tensors = await withTensors(p);
  const points = [1, 2].map((k) => range(40).map((j) => Math.cos(j * k)));
  const flat = (lists) => lists.flatMap(numbers);
  expectClose(flat(tensors.fgxBatch(points).g), flat(points.map((x) => p.fgx(x).g)));
  expectClose(flat(tensors.cJxBatch(points).J.map(dense)), flat(points.map((x) => dense(p.cJx(x).J))));
  expectClose(
    numbers(tensors.objective(tensors.toTensor(points)).dataSync()),
    points.map((x) => p.fx(x)),
    1e-5,
  );
});

test('nlp hides the infinite slopes under a flat branch', () => {
  const { nlp } = problem(30, (x) => max(0, sum(x, sqrt).sub(1)).square().add(x[0].square()));
  const [x, v, out, H] = [30, 30, 30, nlp.nnzh].map((length) => new Float64Array(length));
  nlp.hprod(x, new Float64Array(0), 3, v.fill(1), out);
  nlp.hess(x, new Float64Array(0), 3, H);
  expect([inner(out, out), inner(H, H), out[0], H[0]]).toEqual([36, 36, 6, 6]);
});

test('the steps of a recurrence share their types, and users never see its intermediates', () => {
  const [short, long] = [20, 500].map((n) => problem(n, (u) => sumOfSquares(states(u))));
  expect(long.model.elementTypes).toHaveLength(short.model.elementTypes.length);
  expect([long.n, long.m, long.xnames.length, long.fgx(long.x0).g.length]).toEqual([500, 0, 500, 500]);
});

test('a Jacobian with many rows and one deep column is right', () => {
  const chain = (x) => range(300).reduce((inner) => inner.sin(), x[0]);
  const p = problem(2, sum, (x) => chain(x).mul(range(400)).mul(x[1]));
  let [value, slope] = [1, 1];
  for (let k = 0; k < 300; k++) [value, slope] = [Math.sin(value), slope * Math.cos(value)];
  expectClose(
    dense(p.cJx([1, 3]).J),
    range(400).flatMap((k) => [3 * k * slope, k * value]),
  );
});

test('a long chain of conditions is cut too', () => {
  const allPositive = (x) => Array.from(x, (v) => v.gt(0)).reduce((a, b) => a.and(b));
  const p = problem(200, (x) => dsl.where(allPositive(x), sum(x), -1));
  expect([p.fx(range(1, 201)), p.fgx(range(1, 201)).g[7], p.fx(range(200))]).toEqual([20100, 1, -1]);
});

test('a constraint is linear if its intermediates are', () => {
  const p = problem(50, sum, (x) => {
    const centred = x.sub(mean(x));
    return [centred[0], centred[1].square(), x[1].sub(x[0]).div(0.1).sub(1)];
  });
  expect([...p.lincons]).toEqual([0, 2]);
});

test('a matrix above the limit is refused, and its products work', () => {
  const m = model('TEST', { limits: { nonzeros: 5000 } });
  const x = m.variables('x', 200);
  const p = m.minimize(sumOfSquares(x.sub(mean(x)))).build();
  expect(() => p.nlp.nnzh).toThrow(LimitError);
  expectClose(
    p.fHxv(p.x0, range(200)),
    range(200).map((j) => 2 * (j - 99.5)),
  );
});

describe('views', () => {
  test('withoutFixedVariables folds the intermediates that are fixed', () => {
    const m = model('TEST');
    const [a, b] = [m.variables('a', 30).fix(0), m.variables('b', 30).start((j) => j + 1)];
    m.minimize(
      sqrt(sumOfSquares(a))
        .mul(b[0])
        .add(sumOfSquares(b).div(sum(b).add(m.parameter('p', 35)))),
    );
    const p = m.build();
    const reduced = withoutFixedVariables(p);
    const { f, g } = reduced.fgx(reduced.x0);
    expectClose([f, ...g], [9455 / 500, ...range(1, 31).map((bj) => (2 * bj) / 500 - 9455 / 500 ** 2)]);
    expect(numbers(reduced.fHxv(reduced.x0, g)).every(Number.isFinite)).toBe(true);
  });

  test('leastSquaresResiduals takes nested residuals, and weights that are parameters', () => {
    const m = model('TEST');
    const u = m.variables('u', 40).start((j) => Math.cos(j));
    m.minimize(sumOfSquares(states(u), (s) => s.sub(1)).add(sumOfSquares(u).mul(m.parameter('weight', 1))));
    const p = m.build().withParameters({ weight: 4 });
    const residuals = leastSquaresResiduals(p);
    const r = residuals.cx(p.x0);
    expect(residuals.m).toBe(80);
    expectClose([inner(r, r), ...residuals.cJtxv(p.x0, r).map((slope) => 2 * slope)], [p.fx(p.x0), ...p.fgx(p.x0).g]);
  });
});

test('a dot of data and variables is a row of numbers', () => {
  const p = problem(100, (x) => dot(range(100), x).sin().mul(x[0]));
  expect([p.model.elements.count, p.model.groups.linear.items.length]).toEqual([1, 99]);
});
