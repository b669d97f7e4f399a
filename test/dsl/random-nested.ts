// Random nested graphs, written once for both the DSL and the reference.
import fc from 'fast-check';
import * as dsl from '../../src/api/dsl.js';

export const N = 10;
export const POINT = Array.from({ length: N }, (_, j) => Math.sin(3 * j + 1));

const datum = (k) => (k % 7 === 3 ? 0 : Math.cos(k * k));
const row = (seed) => Array.from({ length: N }, (_, j) => datum(seed + j) / 3);

/** Each makes N values from the last N, an earlier N, a seed and a parameter. All stay of ordinary size. */
const STAGES = {
  centred(l, v) {
    const mean = l.div(l.dot(row(1), v), 2);
    return v.map((a) => l.sub(a, mean));
  },
  normalised(l, v, u) {
    const length = l.sqrt(l.add(l.sum([...v, ...u, ...v].map(l.square)), 1));
    return v.map((a) => l.div(a, length));
  },
  layer: (l, v, _, seed) => v.map((_, i) => l.tanh(l.add(l.dot(row(seed + 5 * i), v), 0.1))),
  recurrence(l, v, u, seed) {
    let state = v[seed % N];
    return u.map((a) => (state = l.add(l.mul(l.sin(l.mul(state, a)), 0.7), l.mul(state, 0.5))));
  },
  runningSum(l, v) {
    let total = l.dot(row(2), v);
    return v.map((a) => l.mul((total = l.add(total, a)), 0.25));
  },
  softmax(l, v) {
    const total = l.log(l.dot(new Array(N).fill(1), v.map(l.exp)));
    return v.map((a) => l.sub(a, total));
  },
  branches(l, v, u, seed) {
    // The roots are NaN wherever their branch is not taken.
    const level = l.dot(row(seed), u);
    const roots = l.dot(
      row(seed + 1),
      v.map((a) => l.sqrt(l.mul(level, l.add(l.square(a), 1)))),
    );
    return v.map((a, i) => (i % 2 ? l.above(level, 0.05, roots, a) : l.max(a, l.sub(u[i], 0.123))));
  },
  weighted: (l, v, u, _, p) => v.map((a, i) => l.add(l.mul(a, p), l.mul(l.sqrt(l.mul(p, l.exp(l.sin(u[i])))), 0.5))),
  skip: (l, v, u) => v.map((a, i) => l.mul(l.add(a, u[(i + 1) % N]), 0.5)),
};

export const graphs = fc.record({
  stages: fc.array(fc.record({ name: fc.constantFrom(...Object.keys(STAGES)), seed: fc.nat(9) }), {
    minLength: 1,
    maxLength: 4,
    size: 'max',
  }),
  constraints: fc.array(fc.tuple(fc.nat(4), fc.nat(N - 1)), { maxLength: 6, size: 'max' }),
  parameter: fc.constantFrom(0.5, 2),
});

/** The objective and then the constraints. */
export function write(l, { stages, constraints }, x, parameter) {
  const layers = [x];
  for (const { name, seed } of stages)
    layers.push(STAGES[name](l, layers.at(-1), layers[seed % layers.length], seed, parameter));
  const objective = l.add(l.sum(layers.at(-1).map(l.square)), l.mul(layers.at(-1)[0], layers[1][1]));
  return [objective, ...constraints.map(([depth, i]) => layers.at(-1 - (depth % layers.length))[i])];
}

const DSL = { ...dsl, above: (a, level, whenAbove, otherwise) => dsl.where(a.gt(level), whenAbove, otherwise) };

/** It is built for another value of its parameter. */
export function problemOf(graph) {
  const m = dsl.model('NESTED');
  const [objective, ...bodies] = write(DSL, graph, [...m.variables('x', N)], m.parameter('p', 0));
  m.minimize(objective).subjectTo('c', bodies, (body) => body.le(0));
  return m.build().withParameters({ p: graph.parameter });
}
