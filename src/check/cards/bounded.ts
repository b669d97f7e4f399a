import type { Arithmetic } from '../../graph/node.js';
import { JUMPS, OPERATIONS, PERIODIC, type OperationName } from '../../graph/operations.js';

/** A double, and how far it could move if every input and intermediate result were rounded differently. */
export interface Bounded {
  readonly value: number;
  readonly error: number;
  /** Whether that could change the outcome of a test, or cross a jump. */
  readonly kink: boolean;
  /** Whether the value is not finite because some result on the way was too large for a double. */
  readonly overflows?: boolean;
}

const roundingOf = (value: number): number => Number.EPSILON * Math.abs(value) + Number.MIN_VALUE;

/** Short binary fractions are taken to be meant exactly, so that a whole exponent stays whole. */
const isExact = (value: number): boolean => Number.isSafeInteger(value * 1024);

/** A variable always has some error, so that a kink at its very value is seen from both sides. */
export function boundedVariable(value: number): Bounded {
  return { value, error: roundingOf(value), kink: false };
}

export function boundedDatum(value: number): Bounded {
  return { value, error: isExact(value) ? 0 : roundingOf(value), kink: false };
}

/**
 * Running error analysis. Each operation is tried at the corners of its arguments' intervals, so the bound takes in
 * cancellation, poles and kinks alike.
 */
export const BOUNDED: Arithmetic<Bounded> = {
  constant: boundedDatum,
  toNumber: ({ value }) => value,

  apply(operation, args, type) {
    if (operation === 'select') return select(args);
    const { evaluate } = OPERATIONS[operation];
    const [a, b = a] = args;
    const value = evaluate(a.value, b.value, 0);
    const kink = a.kink || b.kink;
    if (!Number.isFinite(value)) return { value, error: Infinity, kink, overflows: overflows(value, a, b) };
    if (isUnbounded(operation, a, b)) return { value, error: Infinity, kink };
    if (a.error === 0 && b.error === 0) return boundedDatum(value);

    let spread = 0;
    for (const left of [a.value - a.error, a.value + a.error]) {
      for (const right of [b.value - b.error, b.value + b.error]) {
        // A corner outside the domain is NaN, and does not count.
        spread = Math.max(spread, Math.abs(evaluate(left, right, 0) - value) || 0);
      }
    }
    if (type !== 'real') return { value, error: spread, kink: spread > 0 };
    const jumps = JUMPS.has(operation) && spread > 2 * (a.error + b.error);
    return { value, error: spread + roundingOf(value), kink: kink || jumps };
  },
};

/** An infinity from a zero argument is a pole, not an overflow. */
function overflows(value: number, a: Bounded, b: Bounded): boolean {
  const isOrdinary = ({ value }: Bounded): boolean => Number.isFinite(value) && value !== 0;
  return !!a.overflows || !!b.overflows || (!Number.isNaN(value) && isOrdinary(a) && isOrdinary(b));
}

/** Whether the corners may miss the extremes. */
function isUnbounded(operation: OperationName, a: Bounded, b: Bounded): boolean {
  if (!Number.isFinite(a.error + b.error)) return true;
  if (operation === 'div') return b.error >= Math.abs(b.value);
  if (operation === 'pow') return b.value < 0 && a.error >= Math.abs(a.value);
  return PERIODIC.has(operation) && a.error > 1;
}

/** When the test could go either way, the error covers both branches. */
function select([test, whenTrue, whenFalse]: readonly Bounded[]): Bounded {
  const [taken, other] = test.value ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
  if (test.error === 0) return taken;
  const error = Math.abs(taken.value - other.value) + taken.error + other.error;
  return { value: taken.value, error: Number.isNaN(error) ? Infinity : error, kink: true };
}
