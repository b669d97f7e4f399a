// AC optimal power flow on a made-up grid of three buses, in rectangular voltages e + jf and per-unit values.
import { expr, formulas, matmul, model, sum } from 'cutegrad';

// The admittance matrix G + jB.
export const G = [
  [3, -1, -2],
  [-1, 2.5, -1.5],
  [-2, -1.5, 3.5],
];
export const B = G.map((row) => row.map((conductance) => -8 * conductance));

const m = model('POWERFLOW');
const [e, f] = [m.variables('e', 3).start(1), m.variables('f', 3)];
export const P = m.variables('P', 3).bounds(0, [1.5, 1, 0]);
const Q = m.variables('Q', 3).bounds([-1, -1, 0], [1, 1, 0]);
f[0].fix(0);

const [real, imaginary] = [matmul(G, e).sub(matmul(B, f)), matmul(G, f).add(matmul(B, e))];
export const active = m.subjectTo('active', P.sub([0, 0.4, 1.2]).eq(expr`${e} * ${real} + ${f} * ${imaginary}`));
m.subjectTo('reactive', Q.sub([0, 0.1, 0.4]).eq(expr`${f} * ${real} - ${e} * ${imaginary}`));
m.subjectTo('voltage', expr`${e}^2 + ${f}^2`.between(0.95 ** 2, 1.05 ** 2));
m.minimize(sum(expr`${[2, 5, 0]} * ${P}^2 + ${[10, 8, 0]} * ${P}`));

const problem = m.build();
export default problem;

if (process.argv[1] === import.meta.filename) console.log(formulas(problem));
