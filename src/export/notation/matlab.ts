import { spelledIn } from '../../graph/operations.js';
import { PRECEDENCE, applied, infix, multiplicative, prefix, type Notation } from '../../graph/print.js';
import { COMMON_OPERATIONS, comparison, constants, noCall, numberText, onDomain, realPower } from './common.js';

const divide = multiplicative(' ./ ');

export const MATLAB_NOTATION: Notation = {
  constant: constants(numberText, 'false', 'true'),
  call: noCall,
  operations: {
    ...spelledIn('matlab', onDomain),
    ...COMMON_OPERATIONS,
    mul: multiplicative(' .* '),
    div: divide,
    pow: realPower(' .^ '),
    quotient: (args, node) => applied('fix')([divide(args, node)]),
    mod: applied('remainder'),
    trunc: applied('fix'),
    min: applied('smaller'),
    max: applied('larger'),
    select: applied('choose'),
    ne: comparison('~='),
    not: prefix('~', PRECEDENCE.negation),
    and: infix(' & ', PRECEDENCE.and),
    or: infix(' | ', PRECEDENCE.or),
  },
};
