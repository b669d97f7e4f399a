import { execFileSync } from 'node:child_process';
import { describe, expect, test } from '@jest/globals';
import { LimitError, loadSif, model, range, sum } from 'cutegrad';

const vector = (...entries: number[]) => Float64Array.from(entries);
const NONE = vector();

describe('nlp', () => {
  test('gives HS71 as it comes out on paper', () => {
    const { nlp, x0 } = loadSif('HS71');
    const [g, c, jacobian, hessian] = [4, 2, nlp.nnzj, nlp.nnzh].map((length) => new Float64Array(length).fill(NaN));
    expect([nlp.objGrad(x0, g), ...g]).toEqual([16, 12, 1, 2, 11]);
    nlp.consJac(x0, c, jacobian);
    expect([...c, ...jacobian]).toEqual([12, 0, 2, 10, 10, 2, 25, 5, 5, 25]);
    nlp.hess(x0, vector(1, 10), 100, hessian);
    const { rows, cols } = nlp.hessStructure();
    expect([rows.join(''), cols.join('')]).toEqual(['0112223333', '0010120123']);
    expect([...hessian]).toEqual([202, 150, 2, 150, 10, 2, 1450, 150, 150, 2]);
  });

  test('leaves out structural zeros', () => {
    expect(loadSif('ARWHEAD', { params: { N: 100 } }).nlp.nnzh).toBe(199);
  });

  test('lets an output be an input', () => {
    const { nlp } = loadSif('ROSENBR');
    const [x, v] = [vector(2, 3), vector(1, 1)];
    nlp.hprod(x, NONE, 1, v, v);
    nlp.objGrad(x, x);
    expect([...x, ...v]).toEqual([802, -200, 2802, -600]);
  });

  test('keeps repeated products at their own points', () => {
    const { nlp, n } = loadSif('ARWHEAD', { params: { N: 400 } });
    const [x, v, direct, repeated] = [1, 1, 0, 0].map((entry) => new Float64Array(n).fill(entry));
    const atOne = nlp.hprodAt(x, NONE, 1);
    const atTwo = nlp.hprodAt(x.fill(2), NONE, 3);
    for (const [multiply, entry, weight] of [
      [atOne, 1, 1],
      [atTwo, 2, 3],
      [atOne, 1, 1],
    ] as const) {
      nlp.hprod(x.fill(entry), NONE, weight, v, direct);
      x.fill(NaN);
      multiply(v, repeated);
      expect(repeated[0]).toBe(24 * entry ** 2 * weight);
      expect(repeated).toEqual(direct);
    }
  });

  test('names an argument of the wrong length or kind', () => {
    const { nlp, x0 } = loadSif('HS71');
    expect(() => nlp.objGrad(x0, vector(0))).toThrow('g has length 1, but n is 4');
    expect(() => nlp.hess(x0, vector(1, 1), 1, vector(0))).toThrow('values has length 1, but nnzh is 10');
    expect(() => nlp.obj([1, 2, 3, 4] as never)).toThrow('x must be a Float64Array');
    expect(() => nlp.hprod(x0, vector(1, 1), x0 as never, x0, x0)).toThrow('objWeight must be a number');
  });

  test('refuses a dense Hessian that cannot fit, and points to the products', () => {
    const m = model('DENSE');
    const x = m.variables('x', 30_000).start(1);
    m.minimize(sum(range(30_000), (i) => x.at(i)).square());
    const p = m.build();
    expect(() => p.nlp.nnzh).toThrow(LimitError);
    expect(() => p.fgHx(p.x0)).toThrow(/450,015,000 nonzeros.*fHxv/);
    expect(p.fHxv(p.x0, p.x0)[0]).toBe(60_000);
  });

  test.each([10, 1000, 'KEPLER', 'deep', 'shallow'])('allocates nothing: %s', (problem) => {
    const script = new URL('allocation.js', import.meta.url).pathname;
    const bytes = execFileSync(process.execPath, ['--no-concurrent-recompilation', script, String(problem)]);
    // V8 may box the two numbers that are returned.
    expect(Number(bytes)).toBeLessThan(40);
  });
});
