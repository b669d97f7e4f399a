import {
  add,
  dot,
  exp,
  interpolate,
  log,
  matmul,
  max,
  model,
  range,
  sqrt,
  sum,
  sumOfSquares,
  tanh,
  type Real,
} from 'cutegrad';

type Write = (x: Real[]) => [objective: Real, ...constraints: Real[]];

export function nested(name: string, n: number, write: Write) {
  const m = model(name);
  const x = m.variables('x', n).start((i) => 0.3 + 0.2 * Math.sin(i));
  const [objective, ...constraints] = write(range(n).map((i) => x.at(i)));
  m.minimize(objective);
  constraints.forEach((body, k) => m.subjectTo(`c${k}`, k % 2 ? body.eq(0) : body.le(0)));
  return m.build();
}

export const data = (n: number, seed = 0) => range(n).map((j) => Math.cos(seed + 3 * j) / 4);

export function trajectory(controls: readonly Real[]): Real[] {
  let state = controls[0];
  return controls.map((u) => (state = add(state, tanh(state.mul(u)).mul(0.1))));
}

/** Layers that feed one another, a mean and a norm. */
export const tangled = nested('TANGLED', 24, (x) => {
  const mean = sum(x).div(x.length);
  let state = mean;
  const states = range(4).map((k) => (state = tanh(dot(data(x.length, k), x).add(state.mul(x[k])))));
  const spread = sumOfSquares(x.map((v) => v.sub(mean)));
  return [
    add(sumOfSquares(states), spread, log(add(exp(dot(data(4), states)), exp(mean)))),
    sqrt(sumOfSquares(x)).sub(x[0]),
    states[states.length - 1],
    mean.add(x[1]),
    interpolate([0, 0.2, 0.5, 1], [1, 3, 2, 5], { method: 'cubic' })(x[2]),
    states[1].mul(spread),
  ];
});

/** The root's slope is infinite or NaN at the start, where only the second constraint depends on it. */
export const guarded = nested('GUARDED', 40, (x) => {
  const root = sqrt(sum(x.map((v, i) => v.sub(0.3 + 0.2 * Math.sin(i)).square())));
  return [add(max(root.mul(sum(x)), 5), sumOfSquares(x)), sum(x).square().add(x[0]), log(root.sub(1)).mul(sum(x))];
});

/** The logarithm's second derivative, alone, underflows. */
export const steep = nested('STEEP', 30, (x) => [log(sum(x.map((v) => exp(v.add(500)))))]);

/** Wide groups beside a long recurrence, with labels of 0 and 1. */
export const regression = nested('REGRESSION', 30, (x) => {
  const rows = range(40).map((i) => range(30).map((j) => Math.sin(1 + i * j) / 4));
  const labels = range(40).map((i) => Number(Math.sin(i * i) > 0));
  const z = matmul(rows, x);
  return [sum(log(exp(z).add(1)).mul(labels).sub(z.square())).add(sumOfSquares(trajectory(x))), sqrt(sumOfSquares(x))];
});
