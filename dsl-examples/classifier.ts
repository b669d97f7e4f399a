// A neural network with one hidden layer that tells the points inside a circle from those outside.
import { formulas, matmul, mean, model, range, softplus, tanh } from 'cutegrad';

export const points = range(100).map((i) => [Math.sin(i), Math.cos(3 * i), 1]);
export const labels = points.map(([x, y]) => (x * x + y * y < 1 ? 1 : -1));

const m = model('CLASSIFIER');
const hidden = m.grid('hidden', 3, 10).start((i, j) => Math.sin(10 * i + j));
const output = m.variables('output', 10).start(0.1);
const scores = matmul(tanh(matmul(points, hidden)), output);
m.minimize(mean(softplus(scores.mul(labels).neg())));

const problem = m.build();
export default problem;

if (process.argv[1] === import.meta.filename) console.log(formulas(problem, { maxTerms: 2 }));
