// Prints the bytes allocated by one round of every nlp call, once V8 has optimised them.
import { getHeapStatistics } from 'node:v8';
import { expr, loadSif, model, norm, range, sum, sumOfSquares, vector } from 'cutegrad';

const ROUNDS = 500;

function chain(n) {
  const m = model('CHAIN');
  const z = m.variables('z', n).start((i) => 1 + i / n);
  m.minimize(sum(range(n - 1), (i) => expr`(${z.at(i + 1)} - ${z.at(i)}^2)^2 + atan(${z.at(i)})`));
  m.subjectTo('link', range(n - 1), (i) => expr`sin(${z.at(i)}) * ${z.at(i + 1)}^1.7`.le(1));
  return m.build();
}

/** A deep one goes through the tape, and a shallow one through stages. */
function nested(depth) {
  const m = model('NESTED');
  const u = m.variables('u', depth ? 3 : 40).start((i) => 1 + i / 40);
  let state = u.div(norm(u)).mul(m.parameter('p', 1));
  for (let k = 0; k < depth; k++) state = state.add(state.mul(u[k % 3]).sin());
  m.minimize(sumOfSquares(state)).subjectTo(vector([state.slice(0, 2), depth ? u : []]).le(1));
  return m.build();
}

const NESTED = { deep: 40, shallow: 0 };

// The argument is a size, a kind of nested model, or the name of a problem.
const [wanted] = process.argv.slice(2);
const { nlp, x0, n, m } = Number(wanted)
  ? chain(Number(wanted))
  : wanted in NESTED
    ? nested(NESTED[wanted])
    : loadSif(wanted);
const points = [x0, x0.map((value) => value + 0.01)];

const [g, c, y, J, H] = [n, m, m, nlp.nnzj, nlp.nnzh].map((length) => new Float64Array(length).fill(0.5));
const multiply = nlp.hprodAt(x0, y, 1);

function bytesPerRound() {
  const before = getHeapStatistics().used_heap_size;
  for (let round = 0; round < ROUNDS; round++) {
    const x = points[round % 2];
    nlp.obj(x);
    nlp.objGrad(x, g);
    nlp.cons(x, c);
    nlp.consJac(x, c, J);
    nlp.jprod(x, x, c);
    nlp.jtprod(x, y, g);
    nlp.hess(x, y, 1, H);
    nlp.hprod(x, y, 1, x, g);
    multiply(x, g);
  }
  return (getHeapStatistics().used_heap_size - before) / ROUNDS;
}

for (let work = 0; work < 40; work += 1 + n / 100) bytesPerRound();
// A collection during a measurement makes it too low, so the median is taken.
console.log(Array.from({ length: 5 }, bytesPerRound).sort((a, b) => a - b)[2]);
