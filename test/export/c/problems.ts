// Problems that reach the parts of the C runtime which the small ones of the other targets do not.
import { expr, model, range, sin, sqrt, sum, sumOfSquares, where, type Real } from '../../../src/api/dsl.js';
import { interpolant, interpolate } from '../../../src/graph/interpolate.js';
import { Graph } from '../../../src/graph/graph.js';
import { Problem } from '../../../src/problem/problem.js';
import { operations } from '../problems.js';

/** Long runs and short ones, strides, tables, neighbouring entries, all kinds of constraint, and mesh data. */
export function mesh(side = 15): Problem {
  const m = model('MESH');
  const u = m.grid('u', side, side).start((i, j) => (i * side + j + 1) / (side * side + 1));
  const slack = m.variables('s', 3).bounds(0, 2);
  const inner = range(side - 2).flatMap((i) => range(side - 2).map((j) => [i + 1, j + 1]));
  const triangle = inner.filter(([i, j]) => j <= i).concat(inner.filter(([i, j]) => j <= i + 2));
  const scattered = (k: number) => u.at((k * k) % side, (7 * k) % side);
  m.minimize(
    sum([
      ...triangle.map(([i, j]) => expr`cos(${u.at(i, j)} - ${u.at(i, j + 1)}^2)`),
      ...range(21).map((k) => expr`exp(${scattered(k)} * ${scattered(k + 1)})`),
    ]),
  );
  m.subjectTo('top', range(3), (k) => slack.at(k).add(u.at(0, k)).ge(1));
  m.subjectTo('pde', range(inner.length), (k) => {
    const [i, j] = inner[k];
    return expr`4 * ${u.at(i, j)} - ${u.at(i - 1, j)} * ${u.at(i, j - 1)} - ${u.at(i + 1, j)}^2.5 - log(${u.at(i, j + 1)})`.eq(
      0,
    );
  });
  m.subjectTo('cap', range(2), (k) => slack.at(k).mul(u.at(1, k)).le(3));
  m.subjectTo('tie', slack.at(0).sub(slack.at(2)).eq(0));
  return m.build();
}

/** Least squares whose Hessian has a dense block of 70 rows, and squares that share only some variables. */
export function fit(): Problem {
  const m = model('FIT');
  const x = m.variables('x', 200).start((j) => Math.cos(j));
  const residual = (i: number, columns: number[]) => sum(columns.map((j) => x.at(j).mul(Math.sin(i * j + 1))));
  const dense = range(70).map((i) => residual(i, [...range(41)]));
  const sparse = range(5).map((i) =>
    residual(
      i,
      [...range(40)].map((j) => 3 * i + j * (i % 2 ? 1 : 4)),
    ),
  );
  m.minimize(sum([...dense, ...sparse].map((r) => r.pow(4))));
  return m.build();
}

/** A recurrence, whose states are intermediates. Its Jacobian is swept by rows if they are few, and else by columns. */
export function recurrence(rows: number): Problem {
  const m = model('RECURRENCE');
  const u = m.variables('u', 70).start(0.3);
  const states: Real[] = [u.at(0)];
  for (let k = 0; k < 12; k++) {
    states.push(sum([sin(states[k]), ...range(70).map((j) => u.at(j).mul(Math.cos(j * k) / 70)), sin(u.at(k))]));
  }
  m.minimize(sumOfSquares(states).mul(states[3]));
  m.subjectTo('c', range(rows), (i) => sin(states[12].mul(u.at(i % 70)).add(i)).le(0.9));
  return m.build();
}

/** At its start, an infinite slope lies behind a branch that is not taken. */
export function guarded(): Problem {
  const m = model('GUARDED');
  const x = m.variables('x', 300);
  const t = m.variable('t').start(2);
  const root = sqrt(sum([...x]));
  const far = sumOfSquares([...x].map((each) => each.sub(where(t.lt(0), root, t))));
  m.minimize(far.mul(t));
  m.subjectTo('c', where(t.lt(0), root.mul(far), far).le(1));
  return m.build();
}

/** Each operation in a loop of vectors, at usual arguments and at those that the C library must take over. */
export function vectorised(): Problem {
  return operations(
    'LANES',
    range(9).map((k) => [0.11 + 0.097 * k, 0.93 - 0.089 * k] as const),
  );
}

export function interpolated(): Problem {
  const g = new Graph();
  const base = operations(
    'TABLE',
    range(9).map((k) => [0.1 * k, 1] as const),
  ).model;
  const value = interpolate(g, interpolant([0, 0.3, 0.5, 1], [1, 4, 2, 3], 'cubic'), g.variable(0));
  const elements = { ...base.elements, type: base.elements.type.map((_, k) => Number(k > 2)) };
  return new Problem({ ...base, elementTypes: [0, 1].map(() => ({ ...base.elementTypes[0], value })), elements });
}
