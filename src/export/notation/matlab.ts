import { PRECEDENCE, applied, infix, multiplicative, prefix, type Notation } from '../../graph/print.js';
import { COMMON_OPERATIONS, comparison, constants, noCall, numberText, onDomain, realPower } from './common.js';

const divide = multiplicative(' ./ ');

export const MATLAB_NOTATION: Notation = {
  constant: constants(numberText, 'false', 'true'),
  call: noCall,
  operations: {
    ...COMMON_OPERATIONS,
    mul: multiplicative(' .* '),
    div: divide,
    pow: realPower(' .^ '),
    quotient: (args, node) => applied('fix')([divide(args, node)]),
    mod: applied('remainder'),
    trunc: applied('fix'),
    round: applied('round'),
    min: applied('smaller'),
    max: applied('larger'),
    select: applied('choose'),
    sqrt: onDomain('sqrt', '0', 'Inf'),
    exp: applied('exp'),
    log: onDomain('log', '0', 'Inf'),
    log10: onDomain('log10', '0', 'Inf'),
    sin: applied('sin'),
    cos: applied('cos'),
    tan: applied('tan'),
    asin: onDomain('asin', '-1', '1'),
    acos: onDomain('acos', '-1', '1'),
    atan: applied('atan'),
    atan2: applied('atan2'),
    sinh: applied('sinh'),
    cosh: applied('cosh'),
    tanh: applied('tanh'),
    ne: comparison('~='),
    not: prefix('~', PRECEDENCE.negation),
    and: infix(' & ', PRECEDENCE.and),
    or: infix(' | ', PRECEDENCE.or),
  },
};
