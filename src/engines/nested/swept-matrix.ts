import { checkNonzeros } from '../assembly/sparse.js';
import type { Numbers, Vector } from '../engine.js';
import { FLOAT64_NUMBERS } from '../float64.js';
import { FOUR_DOUBLES, oneLaneOf, REACH, type Lanes, type Stage } from './lanes.js';
import { gatherValues, type Links } from './links.js';
import { Queue } from './queue.js';

/**
 * A product of sparse matrices, row by row. From each seed, a sweep runs forwards through the intermediates, crosses
 * the middle matrix, and runs backwards to the outputs. It visits only what that seed reaches.
 */
export interface Route {
  readonly seeds: number;
  /** The transposed tape. Its sources, like those of `backward`, are places among the tape's values. */
  readonly forward?: Links;
  readonly middle: Links;
  readonly backward?: Links;
  /** The columns of `middle` and `backward` below this are outputs. The others are intermediates. */
  readonly outputs: number;
  /** Whether only the lower triangle is wanted. */
  readonly isLower?: boolean;
}

/** The outputs that each seed reaches, ascending. */
export type Reach = Pick<Links, 'start' | 'cols'>;

type Stages<Values> = { forward?: Stage<Values>; middle: Stage<Values>; backward?: Stage<Values> };

/** Follows a route for a few seeds at a time. */
class Sweep<Space, Values> {
  /** What has reached the outputs. Whoever reads it clears it. */
  readonly after: Space;
  readonly behind: Queue;
  /** The number of entries crossed so far. */
  work = 0;
  private readonly before: Space;
  private readonly ahead: Queue;

  constructor(
    private readonly route: Route,
    private readonly stages: Stages<Values>,
    readonly lanes: Lanes<Space, Values>,
  ) {
    const height = route.middle.start.length - 1;
    const width = route.backward ? route.backward.start.length - 1 : route.outputs;
    [this.before, this.after] = [lanes.space(height), lanes.space(width)];
    [this.ahead, this.behind] = [new Queue(height), new Queue(width)];
  }

  /** Returns the highest output that was queued, or −1. The others stay in `behind`. */
  run(first: number, count: number): number {
    const { lanes, before, after, ahead, behind } = this;
    const { forward, middle, backward } = this.stages;
    const { outputs, isLower } = this.route;
    const last = isLower ? first + count - 1 : outputs;
    let work = 0;
    for (let lane = 0; lane < count; lane++) {
      lanes.seed(before, first + lane, lane);
      ahead.add(first + lane);
    }
    for (let node = ahead.takeLowest(); node >= 0; node = ahead.takeLowest()) {
      if (forward) lanes.spread(forward, node, before, before, last, ahead, false);
      if (middle.start[node] < middle.start[node + 1]) lanes.spread(middle, node, before, after, last, behind, false);
      lanes.clear(before, node);
      work +=
        middle.start[node + 1] - middle.start[node] + (forward ? forward.start[node + 1] - forward.start[node] : 0);
    }
    let node = behind.takeHighest();
    for (; backward && node >= outputs; node = behind.takeHighest()) {
      lanes.spread(backward, node, after, after, last, behind, true);
      lanes.clear(after, node);
      work += backward.start[node + 1] - backward.start[node];
    }
    this.work += work;
    return node;
  }
}

function stagesOf<Values>(route: Route, valuesFor: (links: Links) => Values): Stages<Values> {
  const stage = (links: Links, outputs: number): Stage<Values> => {
    const { start, cols, source } = links;
    const split = start.slice(0, -1);
    for (let row = 0; row < split.length; row++)
      while (split[row] < start[row + 1] && cols[split[row]] < outputs) split[row]++;
    return { start, cols, source, split, values: valuesFor(links) };
  };
  const { forward, middle, backward, outputs } = route;
  return {
    forward: forward && stage(forward, 0),
    middle: stage(middle, outputs),
    backward: backward && stage(backward, outputs),
  };
}

/** The pattern of a route's matrix, or undefined if finding it means crossing more than `budget` entries. */
export function reachOf(route: Route, name: string, maxNonzeros: number, budget = Infinity): Reach | undefined {
  const { seeds, isLower } = route;
  const sweep = new Sweep(
    route,
    stagesOf(route, () => undefined),
    REACH,
  );
  const start = new Int32Array(seeds + 1);
  // Each block's outputs and their lanes are kept packed, so that a matrix above the limit costs little memory.
  const blocks: Int32Array[] = [];
  let size = 0;
  for (let first = 0; first < seeds; first += REACH.width) {
    const count = Math.min(REACH.width, seeds - first);
    const found: number[] = [];
    for (let output = sweep.run(first, count); output >= 0; output = sweep.behind.takeHighest()) {
      const lanes = sweep.after[output] & (isLower && output > first ? -1 << (output - first) : -1);
      sweep.after[output] = 0;
      found.push(output, lanes);
      for (let rest = lanes; rest; rest &= rest - 1, size++) start[first + 32 - Math.clz32(rest & -rest)]++;
    }
    blocks.push(new Int32Array(found));
    checkNonzeros(size, maxNonzeros, name);
    if (sweep.work > budget) return undefined;
  }

  for (let seed = 0; seed < seeds; seed++) start[seed + 1] += start[seed];
  const [cols, next] = [new Int32Array(size), start.slice()];
  blocks.forEach((found, block) => {
    for (let k = found.length - 2; k >= 0; k -= 2) {
      for (let rest = found[k + 1]; rest; rest &= rest - 1) {
        cols[next[block * REACH.width + 31 - Math.clz32(rest & -rest)]++] = found[k];
      }
    }
  });
  return { start, cols };
}

/** The values of a route's matrix. It allocates only on first use. */
export class SweptMatrix<Values extends Vector> {
  private readonly stages: Stages<Values>;
  private readonly zero: Values[number];
  private fast?: Sweep<Values, Values>;
  private careful?: Sweep<Values, Values>;

  constructor(
    private readonly route: Route,
    private readonly reach: Reach,
    private readonly numbers: Numbers<Values, number>,
  ) {
    this.stages = stagesOf(route, ({ cols }) => numbers.zeros(cols.length));
    this.zero = numbers.zeros(1)[0];
  }

  evaluate(tape: Values, middle: Values, out: Values): void {
    const { route, stages } = this;
    const isFinite =
      this.load(stages.forward, tape) + this.load(stages.middle, middle) + this.load(stages.backward, tape) === 0;
    const sweep =
      isFinite && (this.numbers as unknown) === FLOAT64_NUMBERS
        ? (this.fast ??= new Sweep(route, stages, FOUR_DOUBLES as Lanes<Vector, Vector> as Lanes<Values, Values>))
        : (this.careful ??= new Sweep(route, stages, oneLaneOf(this.numbers)));

    const { start, cols } = this.reach;
    const { after, lanes } = sweep;
    const { width } = lanes;
    for (let first = 0; first < route.seeds; first += width) {
      const count = Math.min(width, route.seeds - first);
      sweep.run(first, count);
      for (let lane = 0; lane < count; lane++) {
        for (let k = start[first + lane], end = start[first + lane + 1]; k < end; k++) {
          out[k] = after[cols[k] * width + lane];
          after[cols[k] * width + lane] = this.zero;
        }
      }
      // The block on the diagonal also received its upper triangle.
      if (route.isLower) for (let lane = 0; lane < count; lane++) lanes.clear(after, first + lane);
    }
  }

  /** Returns the number of entries that are not finite. */
  private load(stage: Stage<Values> | undefined, from: Values): number {
    if (!stage) return 0;
    const values = gatherValues(from, stage.source, stage.values);
    let count = 0;
    for (let k = 0; k < values.length; k++) if (!this.numbers.isFinite(values[k])) count++;
    return count;
  }
}
