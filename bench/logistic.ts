/** The Hessian of logistic regression on dense data, beside CasADi. peers/casadi_peer.py has the same model. */
import { dot, exp, log, model, range, sum } from 'cutegrad';
import { timePython } from './peers/python.js';
import { formatTime, tabulate } from './table.js';
import { secondsOf } from './timing.js';
import { EVALUATIONS, versus } from './workload.js';

const [SAMPLES, FEATURES] = [10_000, 100];

const m = model('LOGISTIC');
const w = m.variables('w', FEATURES).start(0.01);
const sample = (i: number): number[] => Array.from({ length: FEATURES }, (_, j) => Math.sin(1 + 1.3 * i + 0.7 * i * j));
m.minimize(sum(range(SAMPLES), (i) => log(exp(dot(sample(i), w)).add(1))));
const problem = m.build();

console.log(`The first Hessian, with its planning: ${formatTime(secondsOf(() => problem.fgHx(problem.x0)))}`);
tabulate("CasADi's time as MX over ours (and ours)", EVALUATIONS, [problem], () =>
  versus(problem, timePython('casadi', ['LOGISTIC', FEATURES, 'MX'], problem)),
);
