// Models that reach the corners of the .nl writer. test/export/nl-against-asl.ts gives them to AMPL's own library too.
import * as cutegrad from 'cutegrad';
import { BINARY_NAMES, OPERATIONS, UNARY_NAMES } from '../../src/graph/operations.js';
import { Random } from '../../src/check/random.js';
import { card } from '../../src/sif/write/cards.js';
import { sifText } from '../check/sif-text.js';

const { condition, dot, elementType, expr, model, range, sum, sumOfSquares, where } = cutegrad;

function built(name, n, define) {
  const m = model(name);
  const x = m.variables('x', n).start((j) => 0.3 + 0.4 * Math.sin(j + 1) ** 2);
  define(m, [...x]);
  return m.build();
}

/** A formula long enough that it is not written twice, and that fails for t ≤ 0. */
const longLog = (t) => range(40).reduce((s, k) => expr`${s} + sin(${t} * ${k + 1}) * log(${t})`, t);

export const NL_MODELS = {
  'every class of variable': () =>
    built('CLASSES', 10, (m, [linearInteger, binary, linear, oi, o, ci, c, bi, b, unused]) => {
      for (const variable of [linearInteger, oi, ci, bi]) variable.integer();
      binary.binary();
      linear.bounds(-1, Infinity);
      o.bounds(-Infinity, 5);
      unused.fix(2);
      m.minimize(expr`${oi} * ${o} + ${bi}^3 * ${b} + 2 * ${c} + ${linear} + 7`);
      m.subjectTo('flat', expr`${linearInteger} + 3 * ${binary} - ${o} + 4`.le(0)).multiplier(2);
      m.subjectTo('curved', expr`exp(${ci} * ${c}) + ${bi} / ${b} + ${oi}`.eq(3)).multiplier(-1);
      m.subjectTo('band', condition`1 <= ${linear} + ${b} <= 4`);
    }),
  'a maximum': () =>
    built('MAXIMUM', 2, (m, [a, b]) => {
      m.maximize(expr`log(${a}) + 2 * ${b} - 1`);
      m.subjectTo('disc', expr`${a}^2 + ${b}^2`.le(1)).multiplier(0.5);
    }),
  'no objective': () => built('EQUATIONS', 2, (m, [a, b]) => m.subjectTo('c', expr`${a} * ${b}`.eq(1))),
  'linear summands of an element': () =>
    built('AFFINE', 4, (m, [a, b, c, d]) => {
      const mixed = elementType('MIXED', { variables: ['u', 'v'] }, ({ u, v }) => expr`3 * (${u}^2 - ${v} / 4 + 1)`);
      const slope = elementType('SLOPE', { variables: ['u', 'v'] }, ({ u, v }) => expr`(${u} - ${v} - 1) / 0.5`);
      const shared = mixed({ u: a, v: b });
      m.minimize(shared);
      m.subjectTo('again', shared.add(c).le(9));
      m.subjectTo('slope', slope({ u: c, v: d }).eq(0));
    }),
  'a shared element': () =>
    cutegrad.parseSif(
      sifText({ element: ['F = P * SIN(X) + 3.0 * Y'] })
        .replace(card('N', 'OBJ'), `$&\n${card('E', 'CON')}`)
        .replace(card('E', 'OBJ', 'E0'), `$&\n${card('E', 'CON', 'E0')}`),
    ),
  'every function': () =>
    built('FUNCTIONS', 2, (m, [a, b]) => {
      for (const name of UNARY_NAMES) {
        const inputs = OPERATIONS[name].domain ? [a.mul(b)] : [a.mul(b), a.mul(b).mul(-9.3)];
        const shift = OPERATIONS[name].domain?.[0] === 1 ? 1 : 0;
        m.subjectTo(name, inputs, (t) => cutegrad[name](t.add(shift)).mul(a).le(0));
      }
      for (const name of [...BINARY_NAMES, 'min', 'max']) {
        m.subjectTo(name, [b, b.mul(-0.7)], (t) => cutegrad[name](a.exp(), t).mul(a).le(0));
      }
    }),
  conditions: () =>
    built('CONDITIONS', 2, (m, [a, b]) => {
      const tests = [a.lt(b), a.le(b), a.gt(b), a.ge(b), a.eq(b), a.ne(b), a.lt(b).not(), a.lt(b).eqv(b.gt(0))];
      const all = [...tests, a.lt(0).and(a.neg().log().lt(1)), a.gt(0).or(a.neg().log().lt(1))];
      m.subjectTo('c', all, (test) => where(test, a.mul(b), a.exp()).le(0));
    }),
  'shared parts of branches not taken': () =>
    built('BRANCHES', 2, (m, [a, b]) => {
      const branches = elementType('BRANCHES', { variables: ['t'] }, ({ t }) => {
        const [long, short] = [longLog(t), expr`log(${t}) * sqrt(${t}) + ${t}^3`];
        return where(t.gt(0), long.mul(long.sin()), t.square()).add(
          where(t.gt(0.01), short, t).mul(where(t.gt(0.02), short, t)),
        );
      });
      b.start(-1);
      m.minimize(branches({ t: a }).add(branches({ t: b })));
    }),
  'a linear sum in a test': () =>
    built('TESTED', 6, (m, x) => {
      const excess = sum(x).sub(2);
      m.minimize(where(excess.ge(0.1), excess.pow(-1), excess.mul(-100)));
    }),
  'summands in the same variables, the second with a shared part': () =>
    built('MERGED', 3, (m, [u, v, w]) => {
      const merged = elementType('MERGED', { variables: ['u', 'v', 'w'] }, ({ u, v, w }) => {
        const gap = expr`${u}^2 + ${v}^2 + ${w}^2 - 10`;
        return expr`exp(${u} * ${v} * ${w}) + 10 * ${gap} * ${gap}`;
      });
      m.minimize(merged({ u, v, w }));
    }),
  'a long sum of squares in two rows': () =>
    built('TWICE', 41, (m, [t, ...x]) => {
      const size = sumOfSquares(x);
      m.minimize(size.add(t.square())).subjectTo('inside', size.le(t));
    }),
  'a deep formula': () =>
    built('DEEP', 1, (m, [a]) => {
      const deep = elementType('DEEP', { variables: ['t'] }, ({ t }) =>
        range(150).reduce((s) => s.mul(1.001).sin().add(0.01), t),
      );
      m.minimize(deep({ t: a }));
    }),
  'a norm and a mean': () =>
    built('SPREAD', 41, (m, [t, ...x]) => {
      const mean = sum(x).div(x.length);
      m.minimize(sumOfSquares(x, (value) => value.sub(mean)).add(t));
      m.subjectTo('ball', sumOfSquares(x).sqrt().le(t));
      m.subjectTo('centre', mean.add(t).le(5));
    }),
  'norms, log-sum-exp, interpolation and parameters': () =>
    built('ARRAYS', 40, (m, x) => {
      const radius = m.parameter('radius', 3);
      const curve = cutegrad.interpolate([0, 0.4, 0.5, 1], [1, 3, 2, 5]);
      m.minimize(cutegrad.logSumExp(x).add(curve(x[0])));
      m.subjectTo('ball', cutegrad.norm(x).le(x[1].mul(radius)));
      m.subjectTo('scaled', x[2].mul(radius).le(radius));
    }).withParameters({ radius: 2 }),
  'running sums': () =>
    built('RUNNING', 40, (m, x) => {
      let total = x[0];
      const totals = x.map((value) => (total = total.mul(0.9).add(value).add(1)));
      m.minimize(sum(totals, (value) => value.cos()));
      m.subjectTo('stock', totals, (value) => value.le(50));
    }),
  'single shooting': () =>
    built('SHOOTING', 20, (m, u) => {
      let [p, q] = [cutegrad.constant(1), cutegrad.constant(0)];
      const path = u.map((force) => {
        [p, q] = [p.add(q.mul(0.1)), q.add(force.sub(p.sin()).sub(q.mul(p)).mul(0.1))];
        return p;
      });
      m.minimize(sumOfSquares(path).add(sumOfSquares(u)));
      m.subjectTo('path', path.slice(5), (value) => value.le(2));
    }),
  'a layer': () =>
    built('LAYER', 24, (m, w) => {
      const loss = (k) => {
        const features = range(5).map((j) => Math.cos(k * j + 1));
        const hidden = range(4).map((h) => dot(features, w.slice(5 * h, 5 * h + 5)).tanh());
        return dot(hidden, w.slice(20)).exp().add(1).log();
      };
      m.minimize(sum(range(6), loss));
    }),
};

/** Sums, products, functions and branches of each other, much shared. Odd seeds hide them inside one declared type. */
export function randomModel(seed) {
  const random = new Random(seed);
  const pick = (items) => items[Math.floor(random.between(0, items.length))];
  function grow(inputs) {
    const pool = [...inputs];
    const any = () => pick(pick([pool, pool.slice(-4)]));
    const mix = (count) => sum(range(count), () => any().mul(random.signed() / Math.sqrt(count)));
    const ways = [
      () => mix(pick([2, 3, 9])).add(random.signed()),
      () => any().sub(any().mul(0.5)),
      () => any().mul(any().sin()),
      () => any().cos(),
      () => mix(3).square().div(4).tanh(),
      () => any().div(any().square().add(1.5)),
      () => where(any().gt(random.signed()), any(), any().sin()),
      () => cutegrad.max(any(), any().add(0.123)),
    ];
    for (let count = pick([5, 15, 40]); count > 0; count--) pool.push(pick(ways)());
    return () => pick([() => mix(4), () => mix(4).square(), () => mix(3).sin().add(mix(3))])();
  }
  return built('RANDOM', pick([3, 6]), (m, x) => {
    // ASL sizes a hash table by the number of variables, and its Hessian can go wrong if that table has to grow.
    m.variables('idle', 600);
    const declared = (k) =>
      elementType(`T${k}`, { variables: ['u', 'v', 'w'] }, (inputs) => grow(Object.values(inputs))())({
        u: x[0],
        v: x[1],
        w: x.at(-1),
      });
    const next = seed % 2 ? (k) => declared(k).add(declared(k + 10)) : grow(x);
    m.minimize(next(0).add(x[0]));
    m.subjectTo('c', [1, 2, 3], (k) => next(k).add(x[1]).le(1));
  });
}
