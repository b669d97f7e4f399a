import { PRECEDENCE, applied, infix, multiplicative, prefix, type Rule, type Notation } from '../../graph/print.js';
import { COMMON_OPERATIONS, comparison, constants, floatText, noCall } from './common.js';

const numpy = (name: string): ReturnType<typeof applied> => applied(`np.${name}`);
const divide = multiplicative(' / ');

/** NumPy's logical operators bind more tightly than comparisons. */
const bitwise = (symbol: string): Rule => infix(symbol, PRECEDENCE.comparison + 0.25, 'none');

export function pythonNumber(value: number): string {
  return floatText(value).replace('Inf', 'np.inf').replace('NaN', 'np.nan');
}

export const PYTHON_NOTATION: Notation = {
  constant: constants(pythonNumber, 'False', 'True'),
  call: noCall,
  operations: {
    ...COMMON_OPERATIONS,
    mul: multiplicative(' * '),
    div: divide,
    pow: infix(' ** ', PRECEDENCE.power, 'none'),
    quotient: (args, node) => numpy('trunc')([divide(args, node)]),
    mod: numpy('fmod'),
    trunc: numpy('trunc'),
    round: applied('round_away'),
    min: numpy('minimum'),
    max: numpy('maximum'),
    select: numpy('where'),
    sqrt: numpy('sqrt'),
    exp: numpy('exp'),
    log: numpy('log'),
    log10: numpy('log10'),
    sin: numpy('sin'),
    cos: numpy('cos'),
    tan: numpy('tan'),
    asin: numpy('arcsin'),
    acos: numpy('arccos'),
    atan: numpy('arctan'),
    atan2: numpy('arctan2'),
    sinh: numpy('sinh'),
    cosh: numpy('cosh'),
    tanh: numpy('tanh'),
    ne: comparison('!='),
    not: prefix('~', PRECEDENCE.negation),
    and: bitwise(' & '),
    or: bitwise(' | '),
  },
};
