import { expect, test } from '@jest/globals';
import { checkDerivatives, model, problemReport, sum, sumOfSquares } from 'cutegrad';
import { withTensors } from 'cutegrad/tfjs';

const n = 40;

/** The variance of x, with ‖x‖ − x₀ ≤ 0. Both hold long sums, which become intermediates. */
function nestedProblem() {
  const m = model('SPREAD');
  const x = m.variables('x', n).start((j) => Math.cos(j));
  const mean = sum(x).div(n);
  m.minimize(sumOfSquares(x, (value) => value.sub(mean)));
  m.subjectTo('cone', sumOfSquares(x).sqrt().le(x.at(0)));
  return m.build();
}

const problem = nestedProblem();
const dot = (a, b) => a.reduce((total, value, j) => total + value * b[j], 0);
const centred = (x) => x.map((value) => value - x.reduce((a, b) => a + b) / n);
const right = {
  gradient: (x) => centred(x).map((value) => 2 * value),
  jacobian: (x) => [x.map((value, j) => value / Math.hypot(...x) - Number(j === 0))],
  lagrangianHessianProduct(x, [y], v) {
    const [size, along] = [Math.hypot(...x), dot(x, v)];
    return centred(v).map((value, j) => 2 * value + y * (v[j] / size - (x[j] * along) / size ** 3));
  },
};

test('code is checked against a problem with intermediates, which the result never mentions', () => {
  expect(problem.model.intermediates?.count).toBeGreaterThan(0);
  expect(checkDerivatives({ problem, ...right })).toMatchObject({ verdict: 'correct', entries: 3 * n });
  const jacobian = (x) => [right.jacobian(x)[0].map((value, j) => (j === 7 ? -value : value))];
  expect(checkDerivatives({ problem, jacobian }).findings).toMatchObject([
    { entry: 'cone, x[7]', point: { names: problem.xnames } },
  ]);
});

test('the tfjs engine vouches for its AD', async () => {
  const secondOpinion = await withTensors(problem);
  const result = checkDerivatives({ problem, gradient: right.gradient }, { secondOpinion });
  expect(result.secondOpinion).toMatchObject({ agrees: true, points: 3 });
});

test("its report's Taylor tests have the right slopes", () => {
  const html = problemReport(problem);
  expect(html).toContain('no cards');
  expect(html).toMatch(/slope 2(\.0+)?, expected 2.*slope 3(\.0+)?, expected 3/s);
});
