// For the type checker alone: each marked line must be an error, and the others must not.
import { cartesian, condition, elementType, expr, groupType, model, parametric, range, where } from 'cutegrad';
import { exp, matmul, sub, transpose, type Matrix, type Real, type Variables, type Vector } from 'cutegrad';

const m = model('TYPES');
const x = m.variable('x');
const u = m.grid('u', 3, 3).start((i, j) => i + j);

m.minimize(where(x.gt(0), expr`${x}^2`, 0));
m.subjectTo('one', condition`${x} <= 1`).multiplier(1);
m.subjectTo('pairs', cartesian(range(3), range(3)), ([i, j]) => u.at(i, j).le(x)).multiplier(([i, j]) => i * j);

// @ts-expect-error A condition is no objective.
m.minimize(x.le(1));
// @ts-expect-error A real expression is no constraint.
m.subjectTo('c', x.add(1));
// @ts-expect-error Nor is it a test.
where(x, 1, 0);
// @ts-expect-error Conditions do not add.
x.add(x.le(1));
// @ts-expect-error A grid takes two indices.
u.at(1);

const spring = elementType('SPRING', { variables: ['a'], parameters: ['k'] }, ({ a, k }) => a.square().mul(k));
spring({ a: x, k: 2 });
// @ts-expect-error An element binds variables.
spring({ a: x.add(1), k: 2 });
// @ts-expect-error It needs all its parameters.
spring({ a: x });

groupType('L2', {}, (a) => a.square())(x);
// @ts-expect-error So does a group.
groupType('SCALED', { parameters: ['p'] }, (a, { p }) => a.mul(p))(x);

const sized = parametric({ N: { type: 'integer', default: 3 } }, () => m);
sized({ N: 4 });
// @ts-expect-error There is no such parameter.
sized({ M: 4 });

const w = m.variables('w', 3);
const fit: Vector = sub(matmul([[1, 0, 1]], w), m.parameters('target', [1]));
const scalars: Real[] = [...w]
  .map(exp)
  .concat(w[0], exp(JSON.parse('1')), x.mul(JSON.parse('2')), [x.neg(), x].reduce(sub));
const table: Matrix = exp(u)
  .add(transpose(u))
  .mul([[1, 2, 3]]);
const row: Variables = u
  .row(0)
  .slice(1)
  .bounds(0, [1, m.parameter('cap', 2)]);
const masked: Vector = where(w.gt(0), expr`${w}^2`, 0).add(
  w.map((wi, i) => wi.mul(i)),
  x.mul(w),
);
const buy = m.variables('buy', ['corn', 'oats']).start({ corn: 1, oats: 2 });
const ship = m.grid('ship', ['north', 'south'], 2);
m.subjectTo(buy.at('corn').le(ship.row('north').at(0)));
const steps = m.subjectTo('steps', range(2), (k) => u.row(k + 1).eq(u.row(k)));
const built = m.build();
const positions: [number, number[], number[][]] = [
  built.indexOf(m.subjectTo(x.le(1))),
  built.indexOf(m.subjectTo(w.le(1))),
  built.indexOf(steps),
];
const values: [number, number[], number[][], number] = [
  built.evaluate(x),
  built.evaluate(w),
  built.evaluate(u),
  built.evaluate(buy).corn,
];
const anyShape: Variables<number[]>[] = [w, u];
export const used = [anyShape, fit, scalars, table, row, masked, positions, values];

// @ts-expect-error A vector is no objective.
m.minimize(w);
// @ts-expect-error A vector and a matrix do not add.
w.add(u);
// @ts-expect-error Conditions are no numbers.
w.add(w.le(1));
// @ts-expect-error A vector has no rows.
w.row(0);
// @ts-expect-error There is no such name.
buy.at('rye');
// @ts-expect-error Only variables have bounds.
w.add(1).bounds(0, 1);
