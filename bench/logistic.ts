/** Logistic regression on dense data, beside CasADi. peers/casadi_peer.py has the same model. */
import { matmul, model, range, softplus, sum } from 'cutegrad';
import { timePython } from './peers/python.js';
import { formatTime, tabulate } from './table.js';
import { secondsOf } from './timing.js';
import { EVALUATIONS, versus } from './workload.js';

const [SAMPLES, FEATURES] = [10_000, 100];

const samples = range(SAMPLES).map((i) => range(FEATURES).map((j) => Math.sin(1 + 1.3 * i + 0.7 * i * j)));
const labels = range(SAMPLES).map((i) => (i % 2 ? 1 : -1));

const started = performance.now();
const m = model('LOGISTIC');
const w = m.variables('w', FEATURES).start(0.01);
const problem = m.minimize(sum(softplus(matmul(samples, w).mul(labels)))).build();
console.log(`Writing and building: ${formatTime((performance.now() - started) / 1000)}`);

console.log(`The first Hessian, with its planning: ${formatTime(secondsOf(() => problem.fgHx(problem.x0)))}`);
tabulate("CasADi's time as MX over ours (and ours)", EVALUATIONS, [problem], () =>
  versus(problem, timePython('casadi', ['LOGISTIC', FEATURES, 'MX'], problem)),
);
