import type { OperationName } from '../../../graph/operations.js';

type Template = (...args: string[]) => string;

const infix =
  (symbol: string): Template =>
  (a, b) =>
    `${a} ${symbol} ${b}`;
const math =
  (name: keyof Math & string): Template =>
  (...args) =>
    `Math.${name}(${args.join(', ')})`;

// prettier-ignore
export const TEMPLATES: Readonly<Record<OperationName, Template>> = {
  neg: (a) => `-${a}`, add: infix('+'), sub: infix('-'), mul: infix('*'), div: infix('/'), pow: math('pow'),
  quotient: (a, b) => `Math.trunc(${a} / ${b})`, mod: infix('%'), trunc: math('trunc'),
  round: (a) => `Math.sign(${a}) * Math.round(Math.abs(${a}))`, real: (a) => a,
  abs: math('abs'), sign: (a, b) => `${b} < 0 ? -Math.abs(${a}) : Math.abs(${a})`, min: math('min'), max: math('max'),
  select: (test, a, b) => `${test} ? ${a} : ${b}`,
  sqrt: math('sqrt'), exp: math('exp'), log: math('log'), log10: math('log10'),
  sin: math('sin'), cos: math('cos'), tan: math('tan'), asin: math('asin'), acos: math('acos'), atan: math('atan'),
  atan2: math('atan2'), sinh: math('sinh'), cosh: math('cosh'), tanh: math('tanh'),
  lt: infix('<'), le: infix('<='), gt: infix('>'), ge: infix('>='), eq: infix('==='), ne: infix('!=='),
  not: (a) => `!${a}`, and: infix('&&'), or: infix('||'), eqv: infix('==='),
};
