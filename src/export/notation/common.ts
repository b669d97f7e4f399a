import type { Constant } from '../../graph/node.js';
import type { Operation, OperationName } from '../../graph/operations.js';
import {
  PRECEDENCE,
  additive,
  applied,
  atom,
  infix,
  prefix,
  signed,
  type Printed,
  type Rule,
} from '../../graph/print.js';

export const comparison = (symbol: string): Rule => infix(` ${symbol} `, PRECEDENCE.comparison, 'none');

/** The operations that Python, MATLAB and Julia spell alike, given that each runtime has a `copy_sign`. */
export const COMMON_OPERATIONS = {
  neg: prefix('-', PRECEDENCE.negation),
  add: additive(' + '),
  sub: additive(' - '),
  real: ([a]) => a,
  abs: applied('abs'),
  sign: applied('copy_sign'),
  lt: comparison('<'),
  le: comparison('<='),
  gt: comparison('>'),
  ge: comparison('>='),
  eq: comparison('=='),
  eqv: comparison('=='),
} satisfies Partial<Record<OperationName, Rule>>;

/** The shortest text that reads back as the same double, in any of the three languages' parsers of numbers. */
export function numberText(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value).replace('Infinity', 'Inf');
}

/** The same with a point or an exponent, for languages that would otherwise take it for an integer. */
export function floatText(value: number): string {
  return numberText(value).replace(/^-?\d+$/, '$&.0');
}

/** Integers are written as floats too: every value in a kernel is a double or a logical. */
export function constants(number: (value: number) => string, no: string, yes: string): (node: Constant) => Printed {
  return ({ type, value }) => (type === 'logical' ? atom(value ? yes : no) : signed(number(value)));
}

/** `name(a)`, with a turned into NaN outside the domain, for languages that would throw or turn complex. */
export function onDomain(name: string, { domain }: Operation): Rule {
  return domain ? ([a]) => atom(`${name}(within(${a.text}, ${domain.map(numberText).join(', ')}))`) : applied(name);
}

/** A power, which is left to the language's own operator only where the exponent is a small whole number. */
export function realPower(symbol: string): Rule {
  return (args, node) => {
    const [, exponent] = node.args;
    const isWhole = exponent.kind === 'constant' && exponent.value === (exponent.value | 0);
    if (!isWhole) return applied('real_power')(args);
    const text = exponent.value < 0 ? `(${exponent.value})` : String(exponent.value);
    return { text: args[0].at(PRECEDENCE.atom) + symbol + text, precedence: PRECEDENCE.power };
  };
}

export function noCall(): never {
  throw new Error('a model that calls external functions should have been refused');
}
