import { CutegradError } from '../model/errors.js';
import type { Numbers } from './engine.js';

export const FLOAT64_NUMBERS: Numbers<Float64Array, number> = {
  read(entries, name) {
    if (entries instanceof Float64Array) return entries;
    const values = new Float64Array(entries.length);
    for (let i = 0; i < values.length; i++) {
      const entry = entries[i];
      if (typeof entry !== 'number') throw new CutegradError(`${name}[${i}] is not a number: ${String(entry)}`);
      values[i] = entry;
    }
    return values;
  },
  zeros: (length) => new Float64Array(length),
  multiplyAdd: (sum, a, b) => sum + a * b,
  isZero: (a) => a === 0,
  isFinite: (a) => Number.isFinite(a),
};
