import { describe, expect, test } from '@jest/globals';
import { loadSif } from 'cutegrad';

describe('a problem', () => {
  test("gives Rosenbrock's function as it comes out on paper", () => {
    const { f, g, H } = loadSif('ROSENBR').fgHx([2, 3]);
    expect([f, ...g]).toEqual([101, 802, -200]);
    expect([H.shape, [...H.rows], [...H.cols], [...H.values]]).toEqual([
      [2, 2],
      [0, 0, 1, 1],
      [0, 1, 0, 1],
      [3602, -800, -800, 200],
    ]);
    expect([...H.toCsr().rowStart]).toEqual([0, 2, 4]);
    expect([...H.multiply([1, 2])]).toEqual([2002, -400]);
  });

  test('has empty vectors, not absent ones, without constraints', () => {
    const p = loadSif('ROSENBR');
    const { c, J, H } = p.cJHx(p.x0);
    expect([p.y0, p.clower, p.cupper, p.lincons, p.cnames, c, H].map((list) => list.length)).toEqual(Array(7).fill(0));
    expect(J.shape).toEqual([0, 2]);
    expect(p.Lxy([2, 3], [])).toBe(101);
  });

  test('gives a very long list of constraint Hessians that reads as a short one does', () => {
    const p = loadSif('HS71');
    const short = p.cJHx(p.x0).H;
    const selection = Array.from({ length: 40_000 }, (_, k) => k % 2);
    const long = p.cIJHx(p.x0, selection).H;
    p.cIJHx([2, 3, 4, 5], selection);

    expect(long).toHaveLength(selection.length);
    for (const k of [39_999, 0, 1, 0]) {
      const { shape, rows, cols, values } = long[k];
      expect({ shape, rows, cols, values }).toEqual({ ...short[k % 2] });
      expect(long[k].toDense()).toEqual(short[k % 2].toDense());
      expect(JSON.stringify(long[k])).toBe(JSON.stringify(short[k % 2]));
    }
    long[2].values[0] = 7;
    expect([long[0].values[0], long[2].values[0]]).toEqual([short[0].values[0], 7]);
    expect(() => structuredClone(long[0])).toThrow('could not be cloned');
  });

  test('can be open at several sizes at once', () => {
    const problems = [3, 1000, 10].map((N) => loadSif('ARWHEAD', { params: { N } }));
    expect([...problems, ...problems].map((p) => p.fx(p.x0))).toEqual([6, 2997, 27, 6, 2997, 27]);
  });

  test('refuses an unknown source of derivatives', () => {
    expect(() => loadSif('ROSENBR', { derivatives: 'auto' as never })).toThrow("is 'ad' or 'sif', not \"auto\"");
  });
});
