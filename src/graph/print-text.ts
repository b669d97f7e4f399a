import { OPERATION_NAMES, tabulate } from './operations.js';
import {
  PRECEDENCE,
  additive,
  applied,
  associative,
  infix,
  multiplicative,
  prefix,
  signed,
  type Notation,
  type Rule,
} from './print.js';

const comparison = (symbol: string): Rule => infix(` ${symbol} `, PRECEDENCE.comparison, 'none');

/** Plain text for people. */
export const TEXT: Notation = {
  constant: ({ value, type, digits }) => signed(type === 'logical' ? String(value !== 0) : (digits ?? String(value))),
  call: (args, { external, partials }) => applied(partials.map((k) => `d${k + 1} `).join('') + external.name)(args),
  operations: {
    ...tabulate(OPERATION_NAMES, applied),
    neg: prefix('-', PRECEDENCE.negation),
    add: associative(additive(' + '), PRECEDENCE.sum),
    sub: additive(' - '),
    mul: associative(multiplicative(' * '), PRECEDENCE.product),
    div: multiplicative(' / '),
    pow: infix('^', PRECEDENCE.power, 'none'),
    quotient: (args, node) => applied('trunc')([multiplicative(' / ')(args, node)]),
    real: ([a]) => a,
    detach: ([a]) => a,
    flatSqrt: applied('sqrt'),
    select: ([test, a, b]) => ({
      text: `if ${test.at(PRECEDENCE.equivalence)} then ${a.at(PRECEDENCE.equivalence)} else ${b.text}`,
      precedence: PRECEDENCE.choice,
    }),
    lt: comparison('<'),
    le: comparison('<='),
    gt: comparison('>'),
    ge: comparison('>='),
    eq: comparison('=='),
    ne: comparison('!='),
    not: prefix('not ', PRECEDENCE.not),
    and: infix(' and ', PRECEDENCE.and),
    or: infix(' or ', PRECEDENCE.or),
    eqv: infix(' iff ', PRECEDENCE.equivalence, 'none'),
  },
};
