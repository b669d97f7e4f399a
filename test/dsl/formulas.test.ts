import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import katex from 'katex';
import hs71 from '../../dsl-examples/hs71.js';
import { condition, elementType, expr, formulas, model, norm, product, range, sum } from '../../src/api/dsl.js';
import { loadSif } from '../../src/api/sif-file.js';
import { packageRoot } from '../../src/platform/package-root.js';
import { Graph, resultType } from '../../src/graph/graph.js';
import { OPERATIONS } from '../../src/graph/operations.js';
import { LATEX } from '../../src/graph/print-latex.js';
import { printGraph } from '../../src/graph/print.js';
import { expectClose } from './close.js';
import { buildProblem, recipes } from './random-model.js';
import { readFormulas } from './read-formulas.js';

const SIF_FOLDER = join(packageRoot(), 'sif');
const WHOLE = { maxTerms: Infinity, maxRows: Infinity };
const typeset = (latex) => katex.renderToString(latex, { displayMode: true, strict: 'error', output: 'mathml' });
const lines = (...parts) => parts.join('\n');

test('HS71 as text', () => {
  expect(formulas(hs71)).toBe(
    lines(
      'minimize',
      '  x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]',
      'subject to',
      '  sphere: x[0]^2 + x[1]^2 + x[2]^2 + x[3]^2 - 40 = 0',
      '  volume: x[0] * x[1] * x[2] * x[3] - 25 >= 0',
      'bounds',
      '  1 <= x[0], ..., x[3] <= 5',
    ),
  );
});

test("a SIF file's products and scales read as powers and weights", () => {
  expect(formulas(loadSif('ROSENBR'))).toBe('minimize\n  100 * (X2 - X1^2)^2 + (X1 - 1)^2');
  const m = model('TEST');
  const [x, y] = m.variables('x', 2);
  m.minimize(expr`${y} * ${x} * ${x} * ${x} + 2 * (1 / ${y}) + 3 * (${x} * ${y})`);
  expect(formulas(m.build())).toBe('minimize\n  x[1] * x[0]^3 + 2 / x[1] + 3 * x[0] * x[1]');
});

test.each(readdirSync(SIF_FOLDER).filter((file) => file.endsWith('.SIF')))('KaTeX accepts %s', (file) => {
  expect(typeset(formulas(loadSif(join(SIF_FOLDER, file)), { format: 'latex' }))).toContain('<mtable');
});

test('a maximum, a range and an integer as LaTeX', () => {
  const m = model('TEST');
  const [x, k] = [m.variables('x', 1).at(0), m.variable('k').integer().bounds(0, Infinity)];
  m.maximize(expr`sqrt(${x}) / ${k} - ${k} / 3`).subjectTo('band', condition`0 <= ${x}^2 <= 1e-7`);
  expect(formulas(m.build(), { format: 'latex' })).toBe(
    lines(
      String.raw`\begin{aligned}`,
      String.raw`\text{maximize} \quad & \frac{\sqrt{x_{0}}}{k} - \frac{k}{3} \\`,
      String.raw`\text{subject to} \quad & \text{band}\colon\ 0 \le x_{0}^{2} \le 10^{-7} \\`,
      String.raw`\text{bounds} \quad & k \ge 0\text{ (integer)}`,
      String.raw`\end{aligned}`,
    ),
  );
});

test('long sums and lists are abridged, but each family shows', () => {
  const m = model('TEST');
  const x = m.variables('x', 1000);
  m.subjectTo('low', range(500), (i) => x.at(i).le(1));
  m.subjectTo('total', sum(x).le(1));
  m.subjectTo('high', range(500), (i) => x.at(i).ge(0));
  expect(formulas(m.build(), { maxTerms: 2, maxRows: 4 })).toBe(
    lines(
      'subject to',
      '  low[0]: x[0] - 1 <= 0',
      '  low[1]: x[1] - 1 <= 0',
      '  ... (498 more constraints)',
      '  total: x[0] + ... (998 more terms) + x[999] - 1 <= 0',
      '  ... (499 more constraints)',
      '  high[499]: x[499] >= 0',
    ),
  );
});

test('a function too long to read is named', () => {
  const m = model('TEST');
  const variables = range(1000).map((k) => `v${k}`);
  const long = elementType('LONG', { variables }, (inputs) => product(Object.values(inputs)));
  const x = m.variables('x', 1000);
  const problem = m.minimize(long(Object.fromEntries(variables.map((name, k) => [name, x.at(k)])))).build();
  expect(formulas(problem)).toBe('minimize\n  LONG(a long function of 1,000 variables)');
});

test('intermediates and parameters are defined under where', () => {
  const m = model('TEST');
  const [t, x] = [m.variable('t'), m.variables('x', 30)];
  m.minimize(t).subjectTo('cone', norm(x).le(t.mul(m.parameter('k', 2))));
  expect(formulas(m.build(), { maxTerms: 2 }).split('\n')).toEqual([
    'minimize',
    '  t',
    'subject to',
    '  cone: sqrt(z[2]) - t * k <= 0',
    'where',
    '  k = 2',
    '  z[2] = x[0]^2 + ... (28 more terms) + x[29]^2',
  ]);
});

test('read back, the text has the values of the problem, and KaTeX accepts the LaTeX', () => {
  const x = [0.8731, -0.4127, 0.2903, 1.1549, -0.9377];
  const property = fc.property(recipes, (recipe) => {
    const problem = buildProblem(recipe);
    const { f, c } = readFormulas(formulas(problem, WHOLE), problem.xnames, x);
    expectClose([f, ...c], [problem.fx(x), ...problem.cx(x)], 1e-11);
    typeset(formulas(problem, { format: 'latex', maxTerms: 3 }));
  });
  fc.assert(property, { seed: 1981, numRuns: 100 });
});

test.each(Object.keys(OPERATIONS))('KaTeX accepts %s', (operation) => {
  const g = new Graph();
  const [real, logical] = [g.constant(-2.5e-9), g.constant(1, 'logical')];
  const { arity } = OPERATIONS[operation];
  const candidates = [new Array(arity).fill(real), new Array(arity).fill(logical), [logical, real, real]];
  const args = candidates.find((nodes) =>
    resultType(
      operation,
      nodes.map((node) => node.type),
    ),
  );
  const { results } = printGraph([g.apply(operation, ...args)], LATEX, { name: () => undefined, temporary: String });
  expect(typeset(results[0].text)).toContain(args.includes(real) ? '<mn>2.5</mn>' : '<mtext>true</mtext>');
});

test('a name stays a name', () => {
  const m = model('TEST');
  const names = ['2', 'a+b', '}\\href{x}{y}', '$%&#_^~', 'θ', 'if', 'Infinity'];
  const problem = m.minimize(sum(names, (name, k) => m.variable(name).mul(k + 1))).build();
  expect(readFormulas(formulas(problem), names, new Array(7).fill(1)).f).toBe(28);
  expect(typeset(formulas(problem, { format: 'latex' }))).toContain('href{x}{y}');
});

test('bad options are refused', () => {
  expect(() => formulas(hs71, { format: 'html' })).toThrow("The format must be 'text' or 'latex', not 'html'");
  expect(() => formulas(hs71, { maxRows: 0 })).toThrow('maxRows must be a positive integer or Infinity, not 0');
});
