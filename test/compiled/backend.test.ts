import { afterEach, expect, jest, test } from '@jest/globals';
import { exp, model, sin, sum } from '../../src/api/dsl.js';

/** Σ exp(k·x) over the first few whole numbers. */
function exponentials(count: number) {
  const m = model('EXPONENTIALS');
  const x = m.variable('x');
  m.minimize(sum(Array.from({ length: count }, (_, k) => exp(x.mul(k + 1)))));
  return m.build();
}

afterEach(() => void jest.restoreAllMocks());

test('WebAssembly is for repeated work, however few the variables, and not for one long formula', () => {
  const { Memory } = WebAssembly;
  const memories = jest.spyOn(WebAssembly, 'Memory').mockImplementation((size) => new Memory(size));
  const m = model('NESTED');
  m.minimize(Array.from({ length: 50 }).reduce<ReturnType<typeof sin>>((inner) => sin(inner), m.variable('x')));
  m.build().fgx([1]);
  exponentials(3).fgx([0]);
  expect(memories).toHaveBeenCalledTimes(0);
  expect([...exponentials(20).fgx([0]).g]).toEqual([210]);
  expect(memories).toHaveBeenCalledTimes(1);
});

test('a long plan goes to WebAssembly, though the problem is small', () => {
  const { Memory } = WebAssembly;
  const memories = jest.spyOn(WebAssembly, 'Memory').mockImplementation((size) => new Memory(size));
  const m = model('DENSE');
  const x = m.variables('x', 40);
  m.minimize(sum(x).pow(4));
  const p = m.build();
  const at = [1, ...new Array(39).fill(0)];
  expect(p.fgx(at).g[39]).toBe(4);
  expect(memories).toHaveBeenCalledTimes(0);
  expect(new Set(p.fgHx(at).H.values)).toEqual(new Set([12]));
  expect(memories).toHaveBeenCalledTimes(1);
});

test('a problem that is refused a memory runs in JavaScript without asking again, and leaves others to ask', () => {
  const memories = jest.spyOn(WebAssembly, 'Memory').mockImplementation(() => {
    throw new RangeError('could not allocate memory');
  });
  const p = exponentials(20);
  expect([p.fx([0]), p.fgx([0]).g[0], p.fHxv([0], [1])[0]]).toEqual([20, 210, 2870]);
  expect(memories).toHaveBeenCalledTimes(1);
  expect(exponentials(30).fgx([0]).g[0]).toBe(465);
  expect(memories).toHaveBeenCalledTimes(2);
});
