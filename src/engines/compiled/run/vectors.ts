/** Up to this length, a loop is done sooner than the call to a typed array's own method. */
const SHORT = 24;

/** The two must not overlap. */
export function copy(target: Float64Array, source: Float64Array): void {
  if (source.length > SHORT) target.set(source);
  else for (let k = 0; k < source.length; k++) target[k] = source[k];
}

export function clear(target: Float64Array, from: number, to: number): void {
  if (to - from > SHORT) target.fill(0, from, to);
  else for (let k = from; k < to; k++) target[k] = 0;
}

/** A factor of 0 clears the target, even of NaNs. */
export function scale(target: Float64Array, factor: number): void {
  if (factor === 0) target.fill(0);
  else if (factor !== 1) for (let k = 0; k < target.length; k++) target[k] *= factor;
}
