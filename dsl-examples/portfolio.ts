// The long-only portfolio with the best expected return whose standard deviation is within a limit: a cone constraint.
import { dot, formulas, matmul, model, norm, sum } from 'cutegrad';

const returns = [0.03, 0.06, 0.09, 0.12];
// The covariance of the returns is FᵀF.
const F = [
  [0.02, 0.03, 0.04, 0.08],
  [0, 0.1, 0.05, 0.06],
  [0, 0, 0.15, 0.07],
  [0, 0, 0, 0.22],
];

const m = model('PORTFOLIO');
export const w = m.variables('w', ['bills', 'bonds', 'shares', 'ventures']).bounds(0, 1).start(0.25);
m.maximize(dot(returns, w));
m.subjectTo('budget', sum(w).eq(1));
export const risk = m.subjectTo('risk', norm(matmul(F, w)).le(m.parameter('limit', 0.1)));

const problem = m.build();
export default problem;

if (process.argv[1] === import.meta.filename) console.log(formulas(problem));
