// A reader of .nl text that shares nothing with the writer. It throws where AMPL's library would report an error.
import { expect } from '@jest/globals';

// prettier-ignore
const OPERATORS = {
  0: (a, b) => a + b, 1: (a, b) => a - b, 2: (a, b) => a * b, 3: (a, b) => a / b, 5: (a, b) => a ** b,
  11: Math.min, 12: Math.max, 13: Math.floor, 14: Math.ceil, 15: Math.abs, 16: (a) => -a,
  22: (a, b) => +(a < b), 23: (a, b) => +(a <= b), 24: (a, b) => +(a === b), 28: (a, b) => +(a >= b),
  29: (a, b) => +(a > b), 30: (a, b) => +(a !== b), 34: (a) => +!a,
  37: Math.tanh, 38: Math.tan, 39: Math.sqrt, 40: Math.sinh, 41: Math.sin, 42: Math.log10, 43: Math.log, 44: Math.exp,
  45: Math.cosh, 46: Math.cos, 47: Math.atanh, 48: Math.atan2, 49: Math.atan, 50: Math.asinh, 51: Math.asin,
  52: Math.acosh, 53: Math.acos, 54: (...args) => args.reduce((a, b) => a + b),
};
const LAZY = {
  20: (a, b) => (x) => +!!(a(x) || b(x)),
  21: (a, b) => (x) => +!!(a(x) && b(x)),
  35: (test, a, b) => (x) => (test(x) ? a(x) : b(x)),
};

export function readNl(text) {
  const lines = text.trimEnd().split('\n');
  const numbersIn = (line) => line.split('#')[0].trim().split(' ').map(Number);
  const header = lines.slice(1, 10).map(numbersIn);
  const [[n, m]] = header;
  let next = 10;
  const take = (count) => Array.from({ length: count }, () => numbersIn(lines[next++]));

  function expression() {
    const [letter, value] = [lines[next][0], Number(lines[next++].slice(1))];
    if (letter === 'n') return () => value;
    if (letter === 'v') return (x) => x[value];
    const count = [11, 12, 54].includes(value) ? Number(lines[next++]) : (LAZY[value] ?? OPERATORS[value]).length;
    if (value === 54) expect(count).toBeGreaterThan(2);
    const args = Array.from({ length: count }, expression);
    if (LAZY[value]) return LAZY[value](...args);
    return (x) => {
      const result = OPERATORS[value](...args.map((arg) => arg(x)));
      if (!Number.isFinite(result)) throw new Error(`o${value} gives ${result}`);
      return result;
    };
  }

  const file = { header, V: [], C: [], O: [], J: [], G: [], x: [], d: [], r: [], b: [], k: [], maximizes: false };
  while (next < lines.length) {
    const [letter, [first, second]] = [lines[next][0], numbersIn(lines[next++].slice(1))];
    if (letter === 'V') file.V[first - n] = { linear: take(second), rest: expression() };
    else if ('CO'.includes(letter)) file[letter][first] = expression();
    else if ('JG'.includes(letter)) file[letter][first] = take(second);
    else file[letter] = take({ r: m, b: n }[letter] ?? first);
    if (letter === 'O') file.maximizes = second === 1;
  }

  function valuesAt(variables) {
    const x = [...variables];
    const total = (linear = [], rest) => linear.reduce((sum, [j, weight]) => sum + weight * x[j], rest(x));
    for (const { linear, rest } of file.V) x.push(total(linear, rest));
    return { f: file.O.length ? total(file.G[0], file.O[0]) : 0, c: file.C.map((rest, i) => total(file.J[i], rest)) };
  }
  return { ...file, valuesAt };
}
