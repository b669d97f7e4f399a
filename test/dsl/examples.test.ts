import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { expectClose } from './close.js';

const folder = new URL('../../dsl-examples/', import.meta.url);
const sum = (terms) => terms.reduce((a, b) => a + b, 0);
const dot = (a, b) => sum(a.map((entry, k) => entry * b[k]));
const indices = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);

const rosenbrock = { start: [24.2], at: ([x, y]) => [100 * (y - x * x) ** 2 + (1 - x) ** 2] };

/** f and then c: at the start point, and in plain JavaScript where that is short. */
const EXPECTED = {
  'rosenbrock-groups.ts': { ...rosenbrock, counts: { groups: 2, elements: 1 } },
  'rosenbrock-two-elements.ts': { ...rosenbrock, counts: { groups: 1, elements: 2 } },
  'rosenbrock-one-element.ts': { ...rosenbrock, counts: { groups: 1, elements: 1 } },
  'rosenbrock-equations.ts': {
    start: [0, -4.4, -2.2],
    at: ([x, y]) => [0, 10 * (y - x * x), x - 1],
    counts: { groups: 2, elements: 1 },
  },
  'hs71.ts': {
    start: [16, 12, 0],
    at: ([a, b, c, d]) => [a * d * (a + b + c) + c, a * a + b * b + c * c + d * d - 40, a * b * c * d - 25],
    counts: { groups: 3, elements: 6 },
  },
  'data-fit.ts': { start: [10780.190163909727], counts: { groups: 14, elements: 14 } },
  'optimal-control.ts': {
    start: [0.1, 1.1, ...new Array(8).fill(0)],
    at: (x) => {
      const [u, y, steps] = [x.slice(0, 9), x.slice(9), indices(0, 9)];
      const cost = sum(steps.map((t) => y[t] ** 2 + u[t] ** 2)) / 10;
      return [cost, ...steps.map((t) => y[t] + (y[t] ** 2 - u[t]) / 10 - y[t + 1])];
    },
    counts: { groups: 27, elements: 9 },
  },
  'bratu.ts': {
    start: [0, ...new Array(25).fill(-1 / 9)],
    at: (u) => {
      const inner = indices(1, 6).flatMap((i) => indices(1, 6).map((j) => 7 * i + j));
      return [0, ...inner.map((k) => 4 * u[k] - sum([-7, -1, 1, 7].map((d) => u[k + d])) - Math.exp(u[k]) / 9)];
    },
    counts: { groups: 25, elements: 50 },
  },
  'shooting.ts': {
    at: (u) => {
      const along = (x, k, step) => x.map((value, i) => value + step * k[i]);
      let [x, cost] = [[0, 1], 0];
      for (const control of u) {
        const slope = ([a, b]) => [(1 - b * b) * a - b + control, a];
        const k1 = slope(x);
        const k2 = slope(along(x, k1, 0.25));
        const k3 = slope(along(x, k2, 0.25));
        const k4 = slope(along(x, k3, 0.5));
        x = along(along(along(along(x, k1, 1 / 12), k2, 1 / 6), k3, 1 / 6), k4, 1 / 12);
        cost += dot(x, x) + control ** 2;
      }
      return [cost, ...x];
    },
  },
  'classifier.ts': {
    at: (w, { points, labels }) => {
      const score = (point) =>
        dot(
          w.slice(30),
          indices(0, 10).map((j) => Math.tanh(dot(point, [w[j], w[10 + j], w[20 + j]]))),
        );
      return [sum(points.map((point, i) => Math.log(1 + Math.exp(-labels[i] * score(point))))) / 100];
    },
  },
  'mpc.ts': {
    at: (w) => {
      const [x, u] = [w.slice(0, 102), w.slice(102)];
      const step = (k) =>
        [x[2 * k + 1], u[k] + Math.sin(x[2 * k])].map((slope, i) => x[2 * k + 2 + i] - x[2 * k + i] - 0.05 * slope);
      return [dot(x, x) + 0.1 * dot(u, u), x[0] - 1, x[1], ...indices(0, 50).flatMap(step)];
    },
  },
  'portfolio.ts': {
    at: ([a, b, c, d]) => {
      const risk = Math.hypot(2 * a + 3 * b + 4 * c + 8 * d, 10 * b + 5 * c + 6 * d, 15 * c + 7 * d, 22 * d) / 100;
      return [-0.03 * (a + 2 * b + 3 * c + 4 * d), risk - 0.1, a + b + c + d - 1];
    },
  },
  'softmax.ts': {
    at: (w, { features, classes }) => {
      const weights = (row) => [0, 1, 2].map((j) => Math.exp(dot(row, [w[j], w[3 + j], w[6 + j]])));
      return [
        sum(features.map((row, i) => -Math.log(weights(row)[classes[i]] / sum(weights(row))))) / 60 + 0.01 * dot(w, w),
      ];
    },
  },
  'power-flow.ts': {
    // In polar form, which the example does not use.
    at: (w, { G, B }) => {
      const buses = [0, 1, 2];
      const [V, angle] = [buses.map((i) => Math.hypot(w[i], w[3 + i])), buses.map((i) => Math.atan2(w[3 + i], w[i]))];
      const flow = (i, turn) =>
        sum(
          buses.map(
            (k) =>
              V[i] *
              V[k] *
              (G[i][k] * Math.cos(angle[i] - angle[k] - turn) + B[i][k] * Math.sin(angle[i] - angle[k] - turn)),
          ),
        );
      return [
        2 * w[6] ** 2 + 10 * w[6] + 5 * w[7] ** 2 + 8 * w[7],
        ...buses.map((i) => w[6 + i] - [0, 0.4, 1.2][i] - flow(i, 0)),
        ...buses.map((i) => w[9 + i] - [0, 0.1, 0.4][i] - flow(i, Math.PI / 2)),
        ...V.map((size) => size ** 2 - 0.95 ** 2),
      ];
    },
  },
};

const script = process.argv[1];
afterEach(() => {
  process.argv[1] = script;
  jest.restoreAllMocks();
});

describe.each(readdirSync(folder))('%s', (file) => {
  const path = fileURLToPath(new URL(file, folder));

  test('runs as a script, and exports the problem that it describes', async () => {
    const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
    process.argv[1] = path;
    const { default: problem, ...data } = await import(path);
    expect(log.mock.calls[0][0]).toMatch(/^(minimize|maximize|subject to)\n/);

    const { start, at, counts } = EXPECTED[file];
    const valuesAt = (x) => [problem.fx(x), ...problem.cx(x)];
    expectClose(valuesAt(problem.x0), start ?? at([...problem.x0], data));
    const elsewhere = [...problem.x0].map((x, j) => x + Math.sin(j + 1));
    if (at) expectClose(valuesAt(elsewhere), at(elsewhere, data));
    const { groups, elements } = problem.model;
    if (counts) expect({ groups: groups.count, elements: elements.count }).toEqual(counts);
  });
});

test("the fit has NIST's certified residual at the certified solution", async () => {
  const { default: fit } = await import('../../dsl-examples/data-fit.js');
  expectClose([fit.fx([2.3894212918e2, 5.5015643181e-4])], [1.2455138894e-1], 1e-10);
});
