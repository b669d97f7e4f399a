import { spelledIn } from '../../graph/operations.js';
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
    ...spelledIn('python', applied),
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
    ne: comparison('!='),
    not: prefix('~', PRECEDENCE.negation),
    and: bitwise(' & '),
    or: bitwise(' | '),
  },
};
