// Model-predictive control of a pendulum. The measured state is a parameter, so a new one needs no rebuild.
import { expr, formulas, model, range, sumOfSquares, vector } from 'cutegrad';

export const [N, h] = [50, 0.05];

const m = model('MPC');
export const X = m.grid('X', N + 1, 2);
export const u = m.variables('u', N).bounds(-2, 2);
m.subjectTo('now', X.row(0).eq(m.parameters('state', [1, 0])));
m.subjectTo('step', range(N), (k) => {
  const [angle, speed] = X.row(k);
  return X.row(k + 1).eq(expr`${X.row(k)} + ${h} * ${vector([speed, u[k].add(angle.sin())])}`);
});
m.minimize(sumOfSquares(X).add(sumOfSquares(u).mul(0.1)));

const problem = m.build();
export default problem;

if (process.argv[1] === import.meta.filename) {
  console.log(formulas(problem.withParameters({ state: [0.5, -0.2] }), { maxTerms: 4, maxRows: 4 }));
}
