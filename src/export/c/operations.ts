/** The graph's operations in C, for one iteration and for several lanes. Arguments are names or literals. */
import type { Application, Constant } from '../../graph/node.js';
import { OPERATIONS, type OperationName } from '../../graph/operations.js';
import { doubleLiteral } from './syntax.js';

type Template = (...args: string[]) => string;
type Templates = Readonly<Partial<Record<OperationName, Template>>>;

export interface Dialect {
  /** The types of a number and of a logical. */
  readonly types: readonly [string, string];
  constant(node: Constant): string;
  apply(node: Application, args: readonly string[]): string;
  lookUp(table: string, index: string): string;
}

const infix =
  (symbol: string): Template =>
  (a, b) =>
    `${a} ${symbol} ${b}`;
const call =
  (name: string): Template =>
  (...args) =>
    `${name}(${args.join(', ')})`;
const comparisons = (template: (symbol: string) => Template): Templates =>
  Object.fromEntries(
    Object.entries({ lt: '<', le: '<=', gt: '>', ge: '>=', eq: '==', ne: '!=' }).map(([name, symbol]) => [
      name,
      template(symbol),
    ]),
  );

// prettier-ignore
const ARITHMETIC: Templates = {
  neg: (a) => `-${a}`, add: infix('+'), sub: infix('-'), mul: infix('*'), div: infix('/'), real: (a) => a,
  and: infix('&'), or: infix('|'),
};

// prettier-ignore
const ON_DOUBLES: Templates = {
  ...ARITHMETIC, ...comparisons(infix),
  quotient: (a, b) => `trunc(${a} / ${b})`, abs: call('fabs'), min: call('minimum'), max: call('maximum'),
  sign: (a, b) => `${b} < 0 ? -fabs(${a}) : fabs(${a})`, select: (test, a, b) => `${test} ? ${a} : ${b}`,
  not: (a) => `!${a}`, eqv: infix('=='),
};

// prettier-ignore
const ON_LANES: Templates = {
  ...ARITHMETIC, ...comparisons((symbol) => (a, b) => `(Mask)(${a} ${symbol} ${b})`),
  ...Object.fromEntries(
    ['abs', 'min', 'max', 'sqrt', 'exp', 'log', 'pow', 'sinh', 'cosh', 'tanh'].map((name) => [name, call(`lanes_${name}`)]),
  ),
  quotient: (a, b) => `each(trunc, ${a} / ${b})`, select: call('choose'),
  sign: (a, b) => `choose((Mask)(${b} < all(0)), -lanes_abs(${a}), lanes_abs(${a}))`,
  not: (a) => `${a} ^ truth(1)`, eqv: (a, b) => `${a} ^ ${b} ^ truth(1)`,
};

/** These take the pair that `sine_and_cosine` gives for their argument. */
export const CIRCULAR: Templates = {
  sin: (pair) => `${pair}.first`,
  cos: (pair) => `${pair}.second`,
  tan: (pair) => `${pair}.first / ${pair}.second`,
};

/** Every other operation of a plan is a function of the C library, or a refinement that the file defines. */
function libraryName(operation: OperationName): string {
  return operation === 'mod' ? 'fmod' : (OPERATIONS[operation].spelling?.c ?? operation);
}

export const SCALAR: Dialect = {
  types: ['double', 'bool'],
  constant: ({ type, value }) =>
    type === 'logical' ? String(value !== 0) : doubleLiteral(value).replace(/^-.*/, '($&)'),
  apply: ({ operation }, args) => (ON_DOUBLES[operation] ?? call(libraryName(operation)))(...args),
  lookUp: (table, index) => `(${table})[(ptrdiff_t)${index}]`,
};

export const VECTOR: Dialect = {
  types: ['Lanes', 'Mask'],
  constant: ({ type, value }) => (type === 'logical' ? `truth(${value})` : `all(${doubleLiteral(value)})`),
  apply({ operation, type }, args) {
    const [test, a, b] = args;
    if (operation === 'select' && type === 'logical') return `(${test} & ${a}) | (~${test} & ${b})`;
    const template = ON_LANES[operation] ?? CIRCULAR[operation];
    return template ? template(...args) : call(args.length > 1 ? 'each2' : 'each')(libraryName(operation), ...args);
  },
  lookUp: call('look_up'),
};
