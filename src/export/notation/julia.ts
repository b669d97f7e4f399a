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
    sqrt: onDomain('sqrt', '0', 'Inf'),
    exp: applied('exp'),
    log: onDomain('log', '0', 'Inf'),
    log10: onDomain('log10', '0', 'Inf'),
    sin: periodic('sin'),
    cos: periodic('cos'),
    tan: periodic('tan'),
    asin: onDomain('asin', '-1', '1'),
    acos: onDomain('acos', '-1', '1'),
    atan: applied('atan'),
    atan2: applied('atan'),
    sinh: applied('sinh'),
    cosh: applied('cosh'),
    tanh: applied('tanh'),
    ne: comparison('!='),
    not: prefix('!', PRECEDENCE.negation),
    and: infix(' && ', PRECEDENCE.and),
    or: infix(' || ', PRECEDENCE.or),
  },
};
