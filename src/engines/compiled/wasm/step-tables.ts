/** The sine, cosine and exponential at evenly spaced points, from which a short series reaches any other. */
import { once } from '../once.js';
import { HALF_PI, LN2 } from './approximation.js';

/** The steps in a whole turn. */
export const ANGLES = 1024;
const QUARTER = ANGLES / 4;
export const ANGLE_STEP = HALF_PI.map((part) => part / QUARTER);

/** The table has 2 to this power of steps from 1 to 2. */
export const ROOT_BITS = 9;
export const ROOT_STEP = LN2.map((part) => part / 2 ** ROOT_BITS);

/** A row for each step. Its zeros are exact, so that results near them keep their digits. */
export const sinesAndCosines = once(() => {
  const table = new Float64Array(2 * ANGLES);
  for (let k = 0; k <= QUARTER; k++) {
    const [head, tail] = [k * ANGLE_STEP[0], k * ANGLE_STEP[1]];
    const angle = head + tail;
    const sine = Math.sin(angle) + Math.cos(angle) * (head - angle + tail + k * ANGLE_STEP[2]);
    for (const step of [k, 2 * QUARTER - k, 2 * QUARTER + k, ANGLES - k]) {
      const value = step > 2 * QUARTER ? -sine : sine;
      table[2 * (step % ANGLES)] = table[2 * ((step + 3 * QUARTER) % ANGLES) + 1] = value + 0;
    }
  }
  return table;
});

export const rootsOfTwo = once(() =>
  Float64Array.from({ length: 2 ** ROOT_BITS }, (_, k) => 2 ** (k / 2 ** ROOT_BITS)),
);
