// Softmax regression with a ridge penalty: which third of the circle is a point in?
import { formulas, logSumExp, matmul, mean, model, range, sumOfSquares } from 'cutegrad';

export const features = range(60).map((i) => [Math.cos(i), Math.sin(i), 1]);
export const classes = range(60).map((i) => Math.floor((3 * i) / (2 * Math.PI)) % 3);

const m = model('SOFTMAX');
const W = m.grid('W', 3, 3);
const loss = mean(matmul(features, W).rows(), (scores, i) => logSumExp(scores).sub(scores[classes[i]]));
m.minimize(loss.add(sumOfSquares(W).mul(0.01)));

const problem = m.build();
export default problem;

if (process.argv[1] === import.meta.filename) console.log(formulas(problem, { maxTerms: 2 }));
