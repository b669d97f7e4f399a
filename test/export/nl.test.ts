// Derivatives are the reading solver's work. .ci/checks/nl compares them, with AMPL's own library.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { exportProblem, loadSif, model, range, sum } from 'cutegrad';
import { writeNl } from '../../src/export/nl/nl.js';
import { NL_MODELS } from './nl-models.js';
import { readNl } from './nl-reader.js';

const read = (name) => readNl(writeNl(NL_MODELS[name]().model).nl);
const expectClose = (a, b) => expect(a === b ? 0 : Math.abs(a - b) / Math.max(1, Math.abs(b))).toBeLessThan(1e-12);
const boundsIn = ([kind, a, b]) => [[a, b], [-Infinity, a], [a, Infinity], [-Infinity, Infinity], [a, a]][kind]; // prettier-ignore

const files = readdirSync('sif').filter((file) => file.endsWith('.SIF') && file !== 'KEPLER.SIF');

describe.each([...Object.entries(NL_MODELS), ...files.map((file) => [file, () => loadSif(`sif/${file}`)])])(
  '%s',
  (_, load) => {
    test('has its values, bounds, start point and sparsity in the file', () => {
      const p = load();
      const { nl, variables, constraints } = writeNl(p.model);
      const file = readNl(nl);
      const x = p.x0.map((value, j) => value + 0.01 * Math.cos(j));
      const { f, c } = file.valuesAt(Array.from(variables, (j) => x[j]));
      expectClose(file.maximizes ? -f : f, p.fx(x));

      const [ours, { J }] = [p.cx(x), p.cJx(x)];
      const listed = new Set(file.J.flatMap((row, k) => row.map(([j]) => `${constraints[k]} ${variables[j]}`)));
      expect(J.values.filter((value, k) => value !== 0 && !listed.has(`${J.rows[k]} ${J.cols[k]}`))).toHaveLength(0);
      constraints.forEach((i, k) => {
        const [lower, upper] = boundsIn(file.r[k]);
        expectClose(c[k] - lower, ours[i] - p.clower[i]);
        expectClose(c[k] - upper, ours[i] - p.cupper[i]);
      });
      expect(file.b.map(boundsIn)).toEqual(Array.from(variables, (j) => [p.xlower[j], p.xupper[j]]));
      expect(file.x).toEqual(Array.from(variables, (j, k) => [k, p.x0[j]]));
      expect(file.header[6]).toEqual([listed.size, file.G[0]?.length ?? 0]);
      expect(file.header[8].reduce((a, b) => a + b)).toBe(file.V.length);
    });
  },
);

test('variables and constraints are sorted into the classes that the header counts', () => {
  const { nl, row, col } = writeNl(NL_MODELS['every class of variable']().model);
  const { header, d, k } = readNl(nl);
  expect(col).toBe([8, 7, 6, 5, 4, 3, 2, 9, 1, 0].map((j) => `x[${j}]\n`).join(''));
  expect(row).toBe('curved\nflat\nband\nobjective\n');
  expect(header).toEqual([
    [10, 3, 1, 1, 1],
    [1, 1],
    [0, 0],
    [4, 6, 2],
    [0, 0, 0, 1],
    [1, 1, 1, 1, 1],
    [10, 6],
    [9, 4],
    [0, 0, 0, 0, 0],
  ]);
  expect(d.map(([, dual]) => dual)).toEqual([1, -2, 0]);
  expect(k.flat()).toEqual([2, 3, 4, 5, 6, 7, 8, 8, 9]);
});

test('a maximum is written as one, with duals of the same sign as the multipliers', () => {
  expect(read('a maximum')).toMatchObject({ maximizes: true, d: [[0, 0.5]] });
});

test('what is linear stays linear, in an element or through shared sums', () => {
  const affine = read('linear summands of an element');
  expect([affine.header[1], affine.header[3]]).toEqual([[1, 1], [1, 1, 1]]); // prettier-ignore
  expect(affine.J[1]).toEqual([[2, 2], [3, -2]]); // prettier-ignore
  expect(read('running sums').header[1]).toEqual([0, 1]);
});

test('an element that two groups use is one defined variable, and its linear summand is not part of it', () => {
  const { header, V, G } = read('a shared element');
  expect([header[8], V.length, G[0]]).toEqual([[1, 0, 0, 0, 0], 1, [[0, 0], [1, 3]]]); // prettier-ignore
});

test('a long sum that is a summand is repeated, which keeps its Hessian sparse', () => {
  expect(read('a long sum of squares in two rows').V).toEqual([]);
});

test('a recurrence takes space in proportion to its length', () => {
  const [short, long] = [50, 250].map((n) => {
    const m = model('CHAIN');
    let state = m.variable('s');
    const states = range(n).map((k) => (state = state.add(state.sin().mul(1 + k / 4096))));
    return writeNl(m.minimize(sum(states, (value) => value.square())).build().model).nl.length;
  });
  expect(long).toBeLessThan(6 * short);
});

test('the export has three files, and the objective a name of its own', () => {
  const m = model('NAMES');
  const x = m.variable('a b');
  m.minimize(x.square()).subjectTo('objective', x.ge(1));
  const { fileName, text, companions } = exportProblem(m.build(), { to: 'nl', name: 'P' });
  expect([fileName, readNl(text).header[0]]).toEqual(['P.nl', [1, 1, 1, 0, 0]]);
  expect(companions).toEqual([
    { fileName: 'P.row', text: 'objective\nobjective_\n' },
    { fileName: 'P.col', text: 'a b\n' },
  ]);
});

test('a routine that loops until it converges is refused by name', () => {
  expect(() => writeNl(loadSif('sif/KEPLER.SIF').model)).toThrow('it calls external code (ANOM)');
});
