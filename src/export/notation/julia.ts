import { spelledIn } from '../../graph/operations.js';
import {
  PRECEDENCE,
  applied,
  atom,
  infix,
  multiplicative,
  prefix,
  type Rule,
  type Notation,
} from '../../graph/print.js';
import { COMMON_OPERATIONS, comparison, constants, floatText, noCall, onDomain, realPower } from './common.js';

const divide = multiplicative(' / ');

/** These throw at infinity. */
function periodic(name: string): Rule {
  return ([a]) => atom(`${name}(finite(${a.text}))`);
}

export const JULIA_NOTATION: Notation = {
  constant: constants(floatText, 'false', 'true'),
  call: noCall,
  operations: {
    ...spelledIn('julia', onDomain),
    ...COMMON_OPERATIONS,
    mul: multiplicative(' * '),
    div: divide,
    pow: realPower('^'),
    quotient: (args, node) => applied('trunc')([divide(args, node)]),
    mod: applied('rem'),
    trunc: applied('trunc'),
    round: applied('round_away'),
    min: applied('min'),
    max: applied('max'),
    select: applied('ifelse'),
    sin: periodic('sin'),
    cos: periodic('cos'),
    tan: periodic('tan'),
    ne: comparison('!='),
    not: prefix('!', PRECEDENCE.negation),
    and: infix(' && ', PRECEDENCE.and),
    or: infix(' || ', PRECEDENCE.or),
  },
};
