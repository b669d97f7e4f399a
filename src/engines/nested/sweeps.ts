// A tape is the matrix ∂G/∂(x, z) of the equations z = G(x, z), with a row for each input, empty for those of x.
// Both sweeps solve a triangular system with it, in place.
import type { Numbers, Vector } from '../engine.js';
import type { Matrix } from './links.js';

export interface Sweeps<Values> {
  /** From the tangents of the first n inputs, those of the rest. Returns whether these are all finite. */
  forward(tape: Matrix<Values>, n: number, tangents: Values): boolean;
  /** Passes the adjoint of each intermediate on to what it uses. An adjoint of 0 stops even an infinite slope. */
  backward(tape: Matrix<Values>, n: number, adjoints: Values): void;
}

/** In any kind of number. A slope of 0 stops an infinite tangent, as a branch that is not taken must. */
export function sweepsOf<Values extends Vector>(numbers: Numbers<Values, never>): Sweeps<Values> {
  const [zero] = Array.from(numbers.zeros(1));
  return {
    forward({ start, cols, values }, n, tangents) {
      let isFinite = true;
      for (let row = n; row < tangents.length; row++) {
        let sum = zero;
        for (let k = start[row]; k < start[row + 1]; k++) {
          if (!numbers.isZero(values[k])) sum = numbers.multiplyAdd(sum, values[k], tangents[cols[k]]);
        }
        tangents[row] = sum;
        isFinite &&= numbers.isFinite(sum);
      }
      return isFinite;
    },
    backward({ start, cols, values }, n, adjoints) {
      for (let row = adjoints.length - 1; row >= n; row--) {
        if (numbers.isZero(adjoints[row])) continue;
        for (let k = start[row]; k < start[row + 1]; k++) {
          adjoints[cols[k]] = numbers.multiplyAdd(adjoints[cols[k]], adjoints[row], values[k]);
        }
      }
    },
  };
}

/** The same for doubles alone, which V8 then need not box. Where `forward` returns false, only `sweepsOf` is right. */
export const FLOAT64_SWEEPS: Sweeps<Float64Array> = {
  forward({ start, cols, values }, n, tangents) {
    let probe = 0;
    for (let row = n; row < tangents.length; row++) {
      const sum = dot(cols, values, start[row], start[row + 1], tangents);
      tangents[row] = sum;
      probe += sum * 0;
    }
    return probe === 0;
  },
  backward({ start, cols, values }, n, adjoints) {
    for (let row = adjoints.length - 1; row >= n; row--) {
      const adjoint = adjoints[row];
      if (adjoint === 0) continue;
      const end = start[row + 1];
      let k = start[row];
      for (; k + 3 < end; k += 4) {
        adjoints[cols[k]] += adjoint * values[k];
        adjoints[cols[k + 1]] += adjoint * values[k + 1];
        adjoints[cols[k + 2]] += adjoint * values[k + 2];
        adjoints[cols[k + 3]] += adjoint * values[k + 3];
      }
      for (; k < end; k++) adjoints[cols[k]] += adjoint * values[k];
    }
  },
};

/** Σ values[k]·x[cols[k]] over a range, four at a time so that each addition need not wait for the last. */
export function dot(cols: Int32Array, values: Float64Array, from: number, to: number, x: Float64Array): number {
  let sum = 0;
  let k = from;
  for (; k + 3 < to; k += 4) {
    const pair = values[k] * x[cols[k]] + values[k + 1] * x[cols[k + 1]];
    sum += pair + values[k + 2] * x[cols[k + 2]] + values[k + 3] * x[cols[k + 3]];
  }
  for (; k < to; k++) sum += values[k] * x[cols[k]];
  return sum;
}
