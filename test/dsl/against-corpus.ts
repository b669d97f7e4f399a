// Compares dsl-examples with their SIF files, and reads back and typesets the formulas of all the files in a folder.
// Usage: npx tsx test/dsl/against-corpus.ts FOLDER [examples|formulas]
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import katex from 'katex';
import { formulas, loadSif } from 'cutegrad';
import { bratu } from '../../dsl-examples/bratu.js';
import fit from '../../dsl-examples/data-fit.js';
import hs71 from '../../dsl-examples/hs71.js';
import control from '../../dsl-examples/optimal-control.js';
import equations from '../../dsl-examples/rosenbrock-equations.js';
import groups from '../../dsl-examples/rosenbrock-groups.js';
import oneElement from '../../dsl-examples/rosenbrock-one-element.js';
import twoElements from '../../dsl-examples/rosenbrock-two-elements.js';
import { externalsOf } from '../../src/graph/walk.js';
import { gap } from './gap.js';
import { readFormulas } from './read-formulas.js';

const TOLERANCE = 1e-10;
/** Larger problems are typeset abridged, but not read back whole. */
const MAX_TERMS_READ = 20_000;
const [corpus, only] = process.argv.slice(2);

/** BRATU2D lists its variables by columns but its equations by rows. */
const transposed = (side) => (i) => (i % side) * side + Math.floor(i / side);

const EXAMPLES = [
  ['ROSENBR', groups],
  ['ROSENBR', twoElements],
  ['ROSENBR', oneElement],
  ['RSNBRNE', equations],
  ['HS71', hs71],
  ['MISRA1ALS', fit],
  ['DTOC5', control],
  ['BRATU2D', bratu(), transposed(5)],
  ['BRATU2D', bratu({ P: 72 }), transposed(70)],
];

function report(name, error) {
  if (!(error <= TOLERANCE)) process.exitCode = 1;
  console.log(`${name}: ${error.toExponential(1)}`);
}

function compareExample(name, p, position = (i) => i) {
  const file = loadSif(join(corpus, `${name}.SIF`), { params: name === 'BRATU2D' ? p.params : {} });
  const reordered = (values) => values.map((_, i) => values[position(i)]);
  const [v, y] = [p.x0.map((_, j) => Math.sin(j + 1)), p.y0.map((_, i) => Math.cos(i))];
  const pairs = ['x0', 'xlower', 'xupper', 'clower', 'cupper'].map((field) => [p[field], file[field]]);
  for (const x of [p.x0, p.x0.map((value, j) => value * (1 + 0.1 * v[j]) + 1e-5 * v[j])]) {
    pairs.push([[p.fx(x)], [file.fx(x)]], [p.cx(x), reordered(file.cx(x))], [p.cJxv(x, v), reordered(file.cJxv(x, v))]);
    const [ours, theirs] = [p.LgHxy(x, reordered(y)), file.LgHxy(x, y)];
    pairs.push([ours.g, theirs.g], [ours.H.multiply(v), theirs.H.multiply(v)]);
  }
  report(`${p.name} against ${name}`, Math.max(...pairs.map(([ours, theirs]) => gap(ours, theirs))));
}

/** How far the text, read back, is from the problem. Undefined if it is too large or calls external functions. */
function readBackError(p) {
  const { elementTypes, groupTypes, groups, objective } = p.model;
  const terms = groups.linear.items.length + groups.elements.items.length + objective.quadratic.values.length;
  const externals = externalsOf([...elementTypes, ...groupTypes].map((type) => type.value));
  if (terms > MAX_TERMS_READ || externals.length) return undefined;
  const x = p.x0.map((value, j) => value + 0.01 * (1.5 + Math.sin(j)) * (Math.abs(value) || 1));
  const read = readFormulas(formulas(p, { maxTerms: Infinity, maxRows: Infinity }), p.xnames, x);
  const bounds = gap([...read.clower, ...read.cupper], [...p.clower, ...p.cupper]);
  return Math.max(gap([read.f], [p.fx(x)]), gap(read.c, p.cx(x)), bounds);
}

function checkFormulas() {
  const files = readdirSync(corpus).filter((file) => file.endsWith('.SIF'));
  const counts = { files: files.length, typeset: 0, read: 0, agree: 0 };
  for (const file of files) {
    try {
      const p = loadSif(join(corpus, file));
      katex.renderToString(formulas(p, { format: 'latex' }), { displayMode: true, strict: 'error', output: 'mathml' });
      counts.typeset++;
      const error = readBackError(p);
      if (error === undefined) continue;
      counts.read++;
      if (error <= TOLERANCE) counts.agree++;
      else report(file, error);
    } catch (error) {
      process.exitCode = 1;
      console.log(`${file}: ${error.message.slice(0, 200)}`);
    }
  }
  console.log(counts);
}

if (only !== 'formulas') for (const example of EXAMPLES) compareExample(...example);
if (only !== 'examples') checkFormulas();
