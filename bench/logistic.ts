/**
 * Logistic regression on dense data, beside CasADi: npx tsx bench/logistic.ts [FORM]. All forms are one function, which
 * peers/casadi_peer.py has too.
 */
import { log, matmul, model, range, sigmoid, softplus, sub, sum, type Real, type Vector } from 'cutegrad';
import { timePython } from './peers/python.js';
import { formatTime, tabulate } from './table.js';
import { secondsOf } from './timing.js';
import { EVALUATIONS, versus } from './workload.js';

const [SAMPLES, FEATURES] = [10_000, 100];

const samples = range(SAMPLES).map((i) => range(FEATURES).map((j) => Math.sin(1 + 1.3 * i + 0.7 * i * j)));
const signs = range(SAMPLES).map((i) => (i % 2 ? 1 : -1));
const labels = signs.map((sign) => (1 - sign) / 2);
const opposites = labels.map((label) => 1 - label);

const FORMS: Record<string, (scores: Vector) => Real> = {
  signs: (z) => sum(softplus(z.mul(signs))),
  labels: (z) => sum(softplus(z).sub(z.mul(labels))),
  entropy(z) {
    const p = sigmoid(z);
    return sum(
      log(p)
        .mul(labels)
        .add(log(sub(1, p)).mul(opposites)),
    ).neg();
  },
  entries: (z) => sum(z, (score, i) => softplus(score).sub(score.mul(labels[i]))),
};
const [form = 'signs'] = process.argv.slice(2);
if (!Object.hasOwn(FORMS, form)) throw new Error(`The forms are ${Object.keys(FORMS).join(', ')}`);

const started = performance.now();
const m = model('LOGISTIC');
const w = m.variables('w', FEATURES).start(0.01);
const problem = m.minimize(FORMS[form](matmul(samples, w))).build();
console.log(`Writing and building: ${formatTime((performance.now() - started) / 1000)}`);

console.log(`The first Hessian, with its planning: ${formatTime(secondsOf(() => problem.fgHx(problem.x0)))}`);
tabulate("CasADi's time as MX over ours (and ours)", EVALUATIONS, [problem], () =>
  versus(problem, timePython('casadi', ['LOGISTIC', FEATURES, 'MX'], problem)),
);
