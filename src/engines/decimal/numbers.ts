import { Decimal } from 'decimal.js';
import { CutegradError } from '../../model/errors.js';
import type { Scalars } from '../assembly/sparse.js';
import type { Numbers } from '../engine.js';
import type { DecimalArithmetic } from './arithmetic.js';

export function decimalScalars(arithmetic: DecimalArithmetic): Scalars<Decimal> {
  const { one } = arithmetic;
  return {
    // Most weights and scales are 1, and multiplying by 1 rounds nothing.
    of: (datum) => (datum === 1 ? one : arithmetic.round(datum)),
    add: (a, b) => a.plus(b),
    mul: (a, b) => (a === one ? b : b === one ? a : a.times(b)),
    div: (a, b) => (b === one ? a : a.div(b)),
    isZero: (a) => a.isZero(),
  };
}

export function decimalNumbers(arithmetic: DecimalArithmetic): Numbers<Decimal[], Decimal.Value> {
  const readEntry = (entry: Decimal.Value, place: string): Decimal => {
    try {
      // A Decimal from another copy of decimal.js is read from its digits.
      return arithmetic.round(Decimal.isDecimal(entry) ? entry.valueOf() : entry);
    } catch {
      const shown = typeof entry === 'string' ? JSON.stringify(entry) : String(entry);
      throw new CutegradError(`${place} is not a number, a numeric string or a Decimal: ${shown}`);
    }
  };
  return {
    read: (entries, name) => Array.from(entries, (entry, i) => readEntry(entry, `${name}[${i}]`)),
    zeros: (length) => new Array<Decimal>(length).fill(arithmetic.zero),
    multiplyAdd: (sum, a, b) => sum.plus(a.times(b)),
    isZero: (a) => a.isZero(),
    isFinite: (a) => a.isFinite(),
  };
}
