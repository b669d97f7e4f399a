/** Models that need intermediates, or nearly do. peers/nested_peer.py has the same ones in CasADi. */
import { add, div, dot, exp, log, matmul, mean, model, mul, range, sqrt, sub, sum, sumOfSquares, tanh } from 'cutegrad';
import type { Problem, Real, RealLike, Vector } from 'cutegrad';

interface Kind {
  variables(size: number): number;
  /** The objective, and then what must be 0. */
  write(x: Vector, size: number): Real[];
}

const table = (rows: number, columns: number): number[][] =>
  range(rows).map((i) => range(columns).map((j) => Math.sin(1 + 1.3 * i + 0.7 * i * j + 0.3 * j) / 2));

/** One Runge-Kutta step of a Van der Pol oscillator. */
function step(x: readonly RealLike[], u: Real, h: number): Real[] {
  const slope = ([a, b]: readonly RealLike[]): RealLike[] => [sub(1, mul(b, b)).mul(a).sub(b).add(u), a];
  const along = (k: readonly RealLike[], length: number): Real[] => x.map((xi, i) => add(xi, mul(k[i], length)));
  const k1 = slope(x);
  const k2 = slope(along(k1, h / 2));
  const k3 = slope(along(k2, h / 2));
  const k4 = slope(along(k3, h));
  return along(
    x.map((_, i) => add(k1[i], mul(k2[i], 2), mul(k3[i], 2), k4[i])),
    h / 6,
  );
}

function shoot(u: Vector, chosen: (states: Real[][]) => Real[]): Real[] {
  let x: RealLike[] = [0, 1];
  const states = Array.from(u, (control): Real[] => (x = step(x, control, 10 / u.length)));
  return [sumOfSquares([...states.flat(), ...u]), ...chosen(states)];
}

const same = (size: number): number => size;

const KINDS = {
  cone: { variables: same, write: (x) => [x[0], sqrt(sumOfSquares(x.slice(1))).sub(x[0])] },
  variance: { variables: same, write: (x, n) => [sumOfSquares(x.sub(mean(x))).div(n)] },
  rayleigh: { variables: same, write: (x, n) => [dot(x, matmul(table(n, n), x)).div(dot(x, x))] },
  shooting: { variables: same, write: (u, n) => shoot(u, (states) => states[n - 1]) },
  path: { variables: same, write: (u) => shoot(u, (states) => states.map(([a]) => a)) },
  multiple: {
    variables: (steps) => 3 * steps + 2,
    write: (w, steps) => [
      sumOfSquares(w),
      ...range(0, 3 * steps, 3).flatMap((k) =>
        step([w.at(k), w.at(k + 1)], w.at(k + 2), 0.005).map((next, i) => next.sub(w.at(k + 3 + i))),
      ),
    ],
  },
  fraction: { variables: same, write: (x) => [[...x].reduce((tail, v) => v.add(div(1, tail)))] },
  classifier: {
    variables: () => 260,
    write(w, samples) {
      const units = range(20).map((h) => w.slice(13 * h, 13 * h + 13));
      const [weights, biases] = [units.map((unit) => unit.slice(0, 10)), units.map((unit) => unit.at(10))];
      const outputs = [11, 12].map((k) => units.map((unit) => unit.at(k)));
      const loss = (sample: number[], i: number): Real => {
        const scores = matmul(outputs, tanh(matmul(weights, sample).add(biases)));
        return log(sum(exp(scores))).sub(scores.at(i % 2));
      };
      return [sum(table(samples, 10), loss)];
    },
  },
  logistic: { variables: () => 100, write: (w, samples) => [sum(log(exp(matmul(table(samples, 100), w)).add(1)))] },
} satisfies Record<string, Kind>;

export type KindName = keyof typeof KINDS;

export function nestedModel(name: KindName, size: number): Problem {
  const kind: Kind = KINDS[name];
  const m = model(`${name} ${size}`);
  const x = m.variables('x', kind.variables(size)).start((i) => Number(name === 'fraction') + Math.sin(i + 1) / 4);
  const [objective, ...equations] = kind.write(x, size);
  m.minimize(objective).subjectTo(equations, (body) => body.eq(0));
  return m.build();
}
