import {
  REFINED_NAMES,
  refinementOf,
  spelledIn,
  tabulate,
  type Implementations,
  type OperationName,
  type RefinedName,
} from '../../../graph/operations.js';

type Template = (...args: string[]) => string;

const infix =
  (symbol: string): Template =>
  (a, b) =>
    `${a} ${symbol} ${b}`;
const math =
  (name: string): Template =>
  (...args) =>
    `Math.${name}(${args.join(', ')})`;
const refined =
  (name: RefinedName): Template =>
  (a, rough) =>
    `${a} < ${refinementOf(name).interval[1]} ? operations.${name}.evaluate(${a}, ${rough}) : ${rough}`;

// prettier-ignore
const IMPLEMENTED: Implementations<Template> = {
  ...spelledIn('javascript', math), ...tabulate(REFINED_NAMES, refined),
  neg: (a) => `-${a}`, add: infix('+'), sub: infix('-'), mul: infix('*'), div: infix('/'), pow: math('pow'),
  quotient: (a, b) => `Math.trunc(${a} / ${b})`, mod: infix('%'), trunc: math('trunc'),
  round: (a) => `Math.sign(${a}) * Math.round(Math.abs(${a}))`, real: (a) => a,
  abs: math('abs'), sign: (a, b) => `${b} < 0 ? -Math.abs(${a}) : Math.abs(${a})`, min: math('min'), max: math('max'),
  select: (test, a, b) => `${test} ? ${a} : ${b}`,
  lt: infix('<'), le: infix('<='), gt: infix('>'), ge: infix('>='), eq: infix('==='), ne: infix('!=='),
  not: (a) => `!${a}`, and: infix('&&'), or: infix('||'), eqv: infix('==='),
};

/** JavaScript for each operation that a kernel can hold. `KernelAlgebra` decomposes the others as it builds. */
export const TEMPLATES = IMPLEMENTED as Readonly<Record<OperationName, Template>>;
