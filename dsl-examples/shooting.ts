// Steer a Van der Pol oscillator to rest, by single shooting: the controls are the only variables.
import { expr, formulas, model, parametric, sumOfSquares, vector, type Real, type Vector } from 'cutegrad';

const slope = ([a, b]: Vector, u: Real): Vector => vector([expr`(1 - ${b}^2) * ${a} - ${b} + ${u}`, a]);

function rungeKutta(x: Vector, u: Real, h: number): Vector {
  const k1 = slope(x, u);
  const k2 = slope(x.add(k1.mul(h / 2)), u);
  const k3 = slope(x.add(k2.mul(h / 2)), u);
  const k4 = slope(x.add(k3.mul(h)), u);
  return expr`${x} + ${h / 6} * (${k1} + 2 * ${k2} + 2 * ${k3} + ${k4})`;
}

export const shooting = parametric({ N: { type: 'integer', default: 20, min: 1 } }, ({ N }) => {
  const m = model('SHOOTING');
  const u = m.variables('u', N).bounds(-0.75, 1);
  let x = vector([0, 1]);
  const states = Array.from(u, (control) => (x = rungeKutta(x, control, 10 / N)));
  m.subjectTo('rest', x.eq(0));
  return m.minimize(sumOfSquares(vector([...states, u])));
});

export default shooting();

if (process.argv[1] === import.meta.filename) console.log(formulas(shooting(), { maxTerms: 4, maxRows: 4 }));
