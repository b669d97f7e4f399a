import type { Card, Field } from '../../../grammar/sif/tree.js';
import { LARGEST_INTEGER } from '../../graph/procedure.js';
import { grouped } from '../../model/counted.js';
import type { Name, Value } from './name.js';
import { plainName } from './parameters.js';
import { given, type Setup, type CompiledCard } from './setup.js';

/** The functions that SIF defines for parameters, each with the name that most languages give it. */
// prettier-ignore
export const MATH_FUNCTIONS: Readonly<Record<string, keyof Math & string>> = {
  ABS: 'abs', SQRT: 'sqrt', EXP: 'exp', LOG: 'log', LOG10: 'log10', SIN: 'sin', COS: 'cos', TAN: 'tan',
  ARCSIN: 'asin', ARCCOS: 'acos', ARCTAN: 'atan', HYPSIN: 'sinh', HYPCOS: 'cosh', HYPTAN: 'tanh',
};

const BEYOND_INTEGERS = LARGEST_INTEGER + 1;

const OPERATORS: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

/** By a code's second character: the operators whose left operand is the number in field 4. */
export const WITH_NUMBER: Readonly<Record<string, string>> = { A: '+', S: '-', M: '*', D: '/' };

/** Of the codes that the grammar allows in the data part. */
export function isParameterCode(code: string): boolean {
  return code.length === 2 && 'IRA'.includes(code[0]) && code !== 'IV';
}

/** Compiles a card that assigns a parameter. `setting` takes the place of its number. */
export function parameterCard(setup: Setup, card: Card, setting?: number): CompiledCard {
  const value = setting === undefined ? formula(setup, card) : () => setting;
  const target = given(card.field2);
  if (card.code.startsWith('I')) return integerCard(setup, target, value);

  const write = setup.reals.writer(parameterName(setup, card, target));
  if (!card.code.startsWith('A')) return () => write(value());
  return () => {
    write(value());
    if (setup.reals.count > setup.limits.nonzeros) setup.exceed('nonzeros', 'real parameters', target);
  };
}

function integerCard({ integers, report }: Setup, target: Field, value: Value): CompiledCard {
  const cell = integers.cellOf(plainName(target));
  return () => {
    const result = value();
    if (result > -BEYOND_INTEGERS && result < BEYOND_INTEGERS) return void (cell.value = result | 0);
    cell.value = NaN;
    if (Number.isNaN(result)) return;
    report.error(
      'overflow',
      `${Math.trunc(result)} is beyond the largest integer, ${grouped(LARGEST_INTEGER)}`,
      target,
    );
  };
}

export function parameterName(setup: Setup, card: Card, field: Field): Name {
  return card.code.startsWith('A') ? setup.realName(card, field) : plainName(field);
}

function formula(setup: Setup, card: Card): Value {
  const [type, operation] = card.code;
  const own = type === 'I' ? setup.integers : setup.reals;
  const operand = (field?: Field): Value => own.reader(parameterName(setup, card, given(field)));
  switch (operation) {
    case 'E':
      return literal(setup, card);
    case '=':
      return operand(card.field3);
    case 'R':
      return setup.reals.reader(plainName(given(card.field3)));
    case 'I':
      return converted(setup, given(card.field3));
    case 'F':
      return applied(setup, given(card.field3), literal(setup, card));
    case '(':
      return applied(setup, given(card.field3), operand(card.field5));
    default:
      return operation in WITH_NUMBER
        ? combined(setup, WITH_NUMBER[operation], literal(setup, card), operand(card.field3), given(card.field3))
        : combined(setup, operation, operand(card.field3), operand(card.field5), given(card.field5));
  }
}

function literal(setup: Setup, { code, field4 }: Card): Value {
  const value = field4?.value ?? 0;
  if (!field4 || !code.startsWith('I') || Number.isInteger(value) || Number.isNaN(value)) return () => value;
  setup.report.error('bad-number', `an ${code} card takes an integer, not ${field4.text}`, field4);
  return () => NaN;
}

/** The Fortran decoder makes an integer real in single precision, and problems with random data depend on it. */
function converted(setup: Setup, field: Field): Value {
  const integer = setup.integers.reader(plainName(field));
  let hasWarned = false;
  return () => {
    const exact = integer();
    const rounded = Math.fround(exact);
    if (!hasWarned && Math.abs(rounded - exact) > 0) {
      hasWarned = true;
      setup.warn('rounded', `as in the Fortran decoder, ${exact} becomes real in single precision: ${rounded}`, field);
    }
    return rounded;
  };
}

function combined(setup: Setup, operator: string, left: Value, right: Value, at: Field): Value {
  const operate = OPERATORS[operator];
  return () => {
    const a = left();
    const b = right();
    const result = operate(a, b);
    if (Number.isFinite(result)) return result;
    if (operator === '/' && b === 0) {
      setup.report.error('division-by-zero', `division by zero: ${at.text.trim()} is 0`, at);
      return NaN;
    }
    // NaN from operands that are not NaN is a new error.
    if (Number.isNaN(result) && !Number.isNaN(a) && !Number.isNaN(b)) {
      setup.report.error('domain', `${a} ${operator} ${b} has no value`, at);
    }
    return result;
  };
}

function applied(setup: Setup, field: Field, argument: Value): Value {
  const name = field.text.trim().toUpperCase();
  const known = Object.keys(MATH_FUNCTIONS);
  if (!known.includes(name)) {
    setup.report.error('undefined-name', `${name} is not one of the functions ${known.join(', ')}`, field, {
      name,
      known,
    });
    return () => NaN;
  }
  const apply = Math[MATH_FUNCTIONS[name]] as (x: number) => number;
  const isLogarithm = name.startsWith('LOG');
  return () => {
    const x = argument();
    const result = isLogarithm && x === 0 ? NaN : apply(x);
    if (Number.isNaN(result) && !Number.isNaN(x)) setup.report.error('domain', `${name} is not defined at ${x}`, field);
    return result;
  };
}
