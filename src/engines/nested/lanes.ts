// What a sparse sweep carries at each node: a lane for each of the few directions that it follows at once.
import type { Numbers, Vector } from '../engine.js';
import type { Matrix } from './links.js';
import type { Queue } from './queue.js';

/** A matrix that a sweep crosses. In each row, the entries before `split` lead to outputs, and the rest to nodes. */
export interface Stage<Values> extends Matrix<Values> {
  readonly split: Int32Array;
}

export interface Lanes<Space, Values> {
  readonly width: number;
  space(nodes: number): Space;
  seed(space: Space, node: number, lane: number): void;
  clear(space: Space, node: number): void;
  /** Adds from[row] times a row of the matrix to `to`, and queues the nodes reached. Outputs above `last` are skipped. */
  spread(stage: Stage<Values>, row: number, from: Space, to: Space, last: number, queue: Queue, isBack: boolean): void;
}

/** A bit for each direction that reaches a node. It queues the outputs too, since they are what is to be found. */
export const REACH: Lanes<Int32Array, unknown> = {
  width: 32,
  space: (nodes) => new Int32Array(nodes),
  seed: (space, node, lane) => void (space[node] = 1 << lane),
  clear: (space, node) => void (space[node] = 0),
  spread({ start, split, cols }, row, from, to, last, queue) {
    const bits = from[row];
    for (let k = start[row]; k < start[row + 1]; k++) {
      const col = cols[k];
      if (col > last && k < split[row]) continue;
      if (!to[col]) queue.add(col);
      to[col] |= bits;
    }
  },
};

/** For matrices whose entries are all finite, so that a lane that holds 0 adds nothing. */
export const FOUR_DOUBLES: Lanes<Float64Array, Float64Array> = {
  width: 4,
  space: (nodes) => new Float64Array(4 * nodes),
  seed: (space, node, lane) => void (space[4 * node + lane] = 1),
  clear(space, node) {
    space[4 * node] = space[4 * node + 1] = space[4 * node + 2] = space[4 * node + 3] = 0;
  },
  spread({ start, split, cols, values }, row, from, to, last, queue) {
    const a = from[4 * row];
    const b = from[4 * row + 1];
    const c = from[4 * row + 2];
    const d = from[4 * row + 3];
    const firstNode = split[row];
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const col = cols[k];
      if (k >= firstNode) queue.add(col);
      else if (col > last) {
        k = firstNode - 1;
        continue;
      }
      const value = values[k];
      const at = col << 2;
      to[at] += value * a;
      to[at + 1] += value * b;
      to[at + 2] += value * c;
      to[at + 3] += value * d;
    }
  },
};

/** One direction, in any kind of number. Of two factors, the one nearer to the result stops the other if it is 0. */
export function oneLaneOf<Values extends Vector>(numbers: Numbers<Values, number>): Lanes<Values, Values> {
  const [zero, one] = Array.from(numbers.read([0, 1], 'unit'));
  return {
    width: 1,
    space: (nodes) => numbers.zeros(nodes),
    seed: (space, node) => void (space[node] = one),
    clear: (space, node) => void (space[node] = zero),
    spread({ start, split, cols, values }, row, from, to, last, queue, isBack) {
      for (let k = start[row]; k < start[row + 1]; k++) {
        const col = cols[k];
        if (numbers.isZero(isBack ? from[row] : values[k]) || (k < split[row] && col > last)) continue;
        if (k >= split[row]) queue.add(col);
        to[col] = numbers.multiplyAdd(to[col], values[k], from[row]);
      }
    },
  };
}
