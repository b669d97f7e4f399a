// Models that reach the corners of the .nl writer. bench/nl/compare.ts gives them to AMPL's own library too.
import * as cutegrad from 'cutegrad';
import { BINARY_NAMES, OPERATIONS, UNARY_NAMES } from '../../src/graph/operations.js';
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
