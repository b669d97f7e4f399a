import type { Application, Constant, Node } from '../../graph/node.js';
import { spelledIn } from '../../graph/operations.js';
import {
  PRECEDENCE,
  additive,
  applied,
  atom,
  infix,
  multiplicative,
  operand,
  prefix,
  signed,
  type Notation,
  type Operand,
  type Printed,
  type Rule,
} from '../../graph/print.js';
import { CutegradError } from '../../model/errors.js';

/** A real literal has a D exponent, without which a Fortran compiler would round it to single precision. */
function literal({ value, type, digits }: Constant): Printed {
  if (type === 'logical') return atom(value ? '.TRUE.' : '.FALSE.');
  if (!Number.isFinite(value)) throw new CutegradError(`SIF has no way to write the number ${value}`);
  if (type === 'integer') return signed(String(value));
  const [mantissa, exponent = '0'] = (digits ?? String(value)).split(/e/i);
  return signed(`${mantissa.includes('.') ? mantissa : `${mantissa}.0`}D${Number(exponent)}`);
}

/** For a place where it is made double anyway: `printed`, without the D0 of a literal that single precision holds. */
export function plainLiteral(node: Node, printed: Printed): Printed {
  const isExact = node.kind === 'constant' && !node.digits && Math.fround(node.value) === node.value;
  return isExact ? { ...printed, text: printed.text.replace(/^(-?[\d.]+)D0$/, '$1') } : printed;
}

function asReal(arg: Operand, node: Node): Operand {
  if (node.type !== 'integer') return arg;
  return operand(node.kind === 'constant' ? literal({ ...node, type: 'real' }) : applied('DBLE')([arg]), FORTRAN);
}

/** A binary operator, beside which a literal may go plain if the other operand is double. */
function mixed(rule: Rule): Rule {
  return (args, node) => {
    const isDouble = node.args.some((arg) => arg.type === 'real' && arg.kind !== 'constant');
    return rule(isDouble ? args.map((arg, k) => operand(plainLiteral(node.args[k], arg), FORTRAN)) : args, node);
  };
}

/** The arguments of an intrinsic must be of one type, which is the result's. */
function intrinsic(name: string): Rule {
  return (args, node) => applied(name)(node.type === 'real' ? args.map((arg, k) => asReal(arg, node.args[k])) : args);
}

const isIntegral = (node: Application): boolean => node.args.every((arg) => arg.type === 'integer');
const comparison = (symbol: string): Rule => mixed(infix(` ${symbol} `, PRECEDENCE.comparison, 'none'));
const slash = multiplicative(' / ');

const divide: Rule = ([a, b], node) => mixed(slash)([isIntegral(node) ? asReal(a, node.args[0]) : a, b], node);

/** A whole exponent is written as an integer, since Fortran forbids a real power of a negative number. */
const power: Rule = ([a, b], node) => {
  const [base, exponent] = node.args;
  const isWhole = exponent.kind === 'constant' && !exponent.digits && exponent.value === (exponent.value | 0);
  const written = isWhole ? operand(signed(String(exponent.value)), FORTRAN) : b;
  return infix('**', PRECEDENCE.power, 'none')([asReal(a, base), written], node);
};

/** INT and NINT overflow at 2³¹, so a whole number that is wanted as a real never passes through an integer. */
const toReal: Rule = ([a], { args: [arg] }) => {
  const isOfReal = arg.kind === 'operation' && arg.args[0].type === 'real';
  const isRounded = isOfReal && (arg.operation === 'trunc' || arg.operation === 'round') && /^N?INT\(/.test(a.text);
  return isRounded ? atom(`A${a.text}`) : applied('DBLE')([a]);
};

/** Fortran 77 expressions, as the ELEMENTS and GROUPS parts take them. */
export const FORTRAN: Notation = {
  constant: literal,
  call: (_, { external }) => {
    throw new CutegradError(`SIF cards cannot be written for the external function ${external.name}`);
  },
  operations: {
    ...spelledIn('fortran', intrinsic),
    neg: prefix('-', PRECEDENCE.negation),
    add: mixed(additive(' + ')),
    sub: mixed(additive(' - ')),
    mul: mixed(multiplicative(' * ')),
    div: divide,
    pow: power,
    quotient: (args, node) => (isIntegral(node) ? slash(args, node) : applied('INT')([slash(args, node)])),
    mod: intrinsic('MOD'),
    trunc: applied('INT'),
    round: ([a], node) => applied('NINT')([asReal(a, node.args[0])]),
    real: toReal,
    abs: intrinsic('ABS'),
    sign: intrinsic('SIGN'),
    min: intrinsic('MIN'),
    max: intrinsic('MAX'),
    select: () => {
      throw new Error('Fortran 77 has no conditional expression: give it a name, and I and E cards');
    },
    lt: comparison('.LT.'),
    le: comparison('.LE.'),
    gt: comparison('.GT.'),
    ge: comparison('.GE.'),
    eq: comparison('.EQ.'),
    ne: comparison('.NE.'),
    not: prefix('.NOT. ', PRECEDENCE.not),
    and: infix(' .AND. ', PRECEDENCE.and),
    or: infix(' .OR. ', PRECEDENCE.or),
    eqv: infix(' .EQV. ', PRECEDENCE.equivalence, 'none'),
  },
};
