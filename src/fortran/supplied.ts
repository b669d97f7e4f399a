import type { Arithmetic } from '../graph/node.js';
import { OPERATIONS } from '../graph/operations.js';
import { CutegradError } from '../model/errors.js';
import { countMismatch } from './intrinsics.js';
import { fortranName } from './names.js';
import type { Callee } from './translate/signature.js';
import type { Cell } from './interpret/memory.js';
import type { Machine, Native } from './interpret/machine.js';
import { baseOf, Tape, Traced, untraced, type LocalRule } from './interpret/tape.js';

/** A function on doubles, with as many of its derivatives as will be asked for. */
export interface NumericFunction {
  value(...args: number[]): number;
  /** One entry for each argument. */
  gradient?(...args: number[]): ArrayLike<number>;
  /** One row for each argument, of which only the lower triangle is read. */
  hessian?(...args: number[]): ArrayLike<ArrayLike<number>>;
}

/** A function written once for every kind of number, so that it gets AD and any precision. */
export interface GenericFunction {
  compute<Real>(math: RealMath<Real>, ...args: Real[]): Real | number;
}

/** A pure function of numbers, for the cards or the Fortran of a SIF file to call. */
export type SuppliedFunction = NumericFunction['value'] | NumericFunction | GenericFunction;

// prettier-ignore
const FUNCTIONS = [
  'neg', 'add', 'sub', 'mul', 'div', 'pow', 'mod', 'abs', 'min', 'max', 'sqrt', 'exp', 'log', 'log10',
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sinh', 'cosh', 'tanh',
] as const;

export type RealMath<Real> = Readonly<Record<(typeof FUNCTIONS)[number], (...args: (Real | number)[]) => Real>> & {
  /** The nearest double, for deciding on branches and loops. It carries no derivative. */
  readonly toNumber: (value: Real | number) => number;
};

export function suppliedProcedure(key: string, supplied: SuppliedFunction): Callee & Native {
  const name = fortranName(key);
  const definition: Partial<NumericFunction & GenericFunction> =
    typeof supplied === 'function' ? { value: supplied } : (supplied ?? {});
  const isGeneric = typeof definition.compute === 'function';
  if (!isGeneric && typeof definition.value !== 'function') {
    throw new CutegradError(`externals.${key} must be a function, or have a method "value" or "compute"`);
  }
  return {
    kind: 'procedure',
    name,
    result: 'real',
    invoke: (machine, args) =>
      isGeneric
        ? callGeneric(machine, name, definition as GenericFunction, args)
        : callNumeric(machine, name, definition as NumericFunction, args),
  };
}

function callGeneric(machine: Machine, name: string, definition: GenericFunction, args: Cell[]): Cell {
  const { reals } = machine;
  const lift = (value: Cell): Cell => (typeof value === 'number' ? reals.constant(value) : value);
  const methods = FUNCTIONS.map((operation) => {
    const { arity } = OPERATIONS[operation];
    const method = (...operands: Cell[]): Cell => {
      const given = operands.filter((operand) => operand !== undefined).length;
      if (given !== arity) machine.fail(`in ${name}, ${countMismatch(`math.${operation}`, given, arity)}`);
      machine.step();
      return reals.apply(operation, operands.map(lift), 'real');
    };
    return [operation, method];
  });
  const math = { ...Object.fromEntries(methods), toNumber: (value: Cell) => reals.toNumber(lift(value)) };
  return lift(definition.compute(math as RealMath<Cell>, ...args) ?? machine.fail(`${name} returned nothing`));
}

function callNumeric(machine: Machine, name: string, definition: NumericFunction, args: Cell[]): Cell {
  const { reals, line } = machine;
  const base = baseOf(reals);
  const fail = (cause: string): never => {
    throw new CutegradError(`line ${line}: the supplied function ${name} ${cause}`);
  };
  const checked = (value: unknown, what: string): Cell =>
    typeof value === 'number' ? base.constant(value) : fail(`gave ${String(value)} for ${what}, not a number`);
  if (isBeyondDoubles(base)) fail('works in doubles, so it cannot give this many digits; write it with "compute"');

  const x = args.map((arg) => base.toNumber(untraced(arg)));
  const value = checked(definition.value(...x), 'its value');
  if (!(reals instanceof Tape) || !args.some((arg) => arg instanceof Traced)) return value;
  const rule: LocalRule<Cell> = {
    first() {
      const g = definition.gradient?.(...x) ?? fail('has no "gradient"');
      return x.map((_, k) => checked(g[k], `gradient[${k}]`));
    },
    second() {
      const H = definition.hessian?.(...x) ?? fail('has no "hessian"');
      const lowerTriangle = x.flatMap((_, row) => x.slice(0, row + 1).map((_, column) => ({ row, column })));
      return lowerTriangle.map(({ row, column }) => ({
        row,
        column,
        value: checked(H[row]?.[column], `hessian[${row}][${column}]`),
      }));
    },
  };
  return reals.record(value, args, rule);
}

/** Whether it holds more than the 17 digits that identify a double. */
function isBeyondDoubles(reals: Arithmetic<Cell>): boolean {
  const one = reals.constant(1);
  const next = reals.apply('add', [one, reals.constant(1e-17)], 'real');
  return reals.toNumber(reals.apply('gt', [next, one], 'logical')) !== 0;
}
