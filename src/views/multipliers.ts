import type { Triplets } from '../model/model.js';
import type { Problem } from '../problem/problem.js';

/** An interval for each entry of a vector. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** How near, relative to its size, a value must be to a bound for the bound to get a multiplier. */
const NEARNESS = 1e-4;
const MAX_ROUNDS = 1000;
const MAX_CG_STEPS = 2000;
/** Entries of J and of vectors visited, after which no further round begins. It is a few seconds' work. */
const MAX_WORK = 2e8;
/** A step must take this share off the squared residual. Badly scaled constraints make for small first gains. */
const LEAST_GAIN = 1e-12;
/** The relative size at which a vector is taken for rounding error. */
const ROUNDING = 1e-14;

/**
 * The y, with the signs that the active constraints allow, that minimises the part of ∇f + Jᵀy that the active bounds
 * cannot absorb. The search is cut off on very hard systems; a poor y can only overstate the optimality measure.
 */
export function estimateMultipliers(problem: Problem, x: ArrayLike<number>, bounds: Box): Float64Array {
  const { g } = problem.fgx(x);
  const { c, J } = problem.cJx(x);
  const rowNorms = new Float64Array(problem.m);
  J.values.forEach((value, k) => (rowNorms[J.rows[k]] = Math.hypot(rowNorms[J.rows[k]], value)));
  const unscale = (value: number, i: number): number => (rowNorms[i] ? value / rowNorms[i] : 0);
  const scaled = { rows: J.rows, cols: J.cols, values: J.values.map((value, k) => unscale(value, J.rows[k])) };

  const fit = new MultiplierFit(g, scaled, allowedSigns(c, problem.model.constraints), allowedSigns(x, bounds));
  return fit.solve().map(unscale);
}

/** The interval for each multiplier: it may be positive at an upper bound, and negative at a lower one. */
function allowedSigns(values: ArrayLike<number>, { lower, upper }: Box): Box {
  const isNear = (slack: number, i: number): boolean => slack <= NEARNESS * Math.max(1, Math.abs(values[i]));
  return {
    lower: lower.map((bound, i) => (isNear(values[i] - bound, i) ? -Infinity : 0)),
    upper: upper.map((bound, i) => (isNear(bound - values[i], i) ? Infinity : 0)),
  };
}

/** Minimises ‖g + Jᵀy + z‖² over y and z in their intervals, by projected Newton steps in y. */
class MultiplierFit {
  private work = 0;

  constructor(
    private readonly g: Float64Array,
    private readonly J: Triplets,
    private readonly yRange: Box,
    private readonly zRange: Box,
  ) {}

  solve(): Float64Array {
    let y: Float64Array = new Float64Array(this.yRange.lower.length);
    for (let round = 0; round < MAX_ROUNDS && this.work < MAX_WORK; round++) {
      const residual = this.residual(y);
      if (squaredNorm(residual) <= ROUNDING ** 2 * squaredNorm(this.g)) break;
      const descent = this.times(residual).map((slope) => -slope);
      const next = this.search(y, this.newtonStep(y, descent)) ?? this.search(y, descent);
      if (!next) break;
      y = next;
    }
    return y;
  }

  /** g + Jᵀy + z, with the best z. */
  private residual(y: Float64Array): Float64Array {
    return this.gradient(y).map((slope, j) => slope + clamp(-slope, this.zRange, j));
  }

  private gradient(y: Float64Array): Float64Array {
    return this.transposeTimes(y).map((sum, j) => sum + this.g[j]);
  }

  /** The first of y + step, y + step/2, … that, put back in range, is better than y. */
  private search(y: Float64Array, step: Float64Array): Float64Array | undefined {
    const toBeat = squaredNorm(this.residual(y)) * (1 - LEAST_GAIN);
    for (let length = 1; length > 1e-15; length /= 2) {
      const trial = y.map((value, i) => clamp(value + length * step[i], this.yRange, i));
      if (squaredNorm(this.residual(trial)) < toBeat) return trial;
    }
    return undefined;
  }

  /** Conjugate gradients for least squares, over the y that are free to move and the entries that z leaves. */
  private newtonStep(y: Float64Array, descent: Float64Array): Float64Array {
    const movable = y.map((value, i) => Number(value !== 0 || isInside(descent[i], this.yRange, i)));
    const exposed = this.gradient(y).map((slope, j) => Number(!isInside(-slope, this.zRange, j)));
    const step = new Float64Array(y.length);
    const residual = this.residual(y).map((value) => -value);
    const direction = descent.map((value, i) => value * movable[i]);
    let size = squaredNorm(direction);
    const negligible = ROUNDING ** 2 * squaredNorm(residual);

    for (let k = 0; k < MAX_CG_STEPS && size > negligible; k++) {
      const image = this.transposeTimes(direction).map((value, j) => value * exposed[j]);
      const length = size / squaredNorm(image);
      direction.forEach((value, i) => (step[i] += length * value));
      image.forEach((value, j) => (residual[j] -= length * value));
      const steepest = this.times(residual).map((value, i) => value * movable[i]);
      const nextSize = squaredNorm(steepest);
      steepest.forEach((value, i) => (direction[i] = value + (nextSize / size) * direction[i]));
      size = nextSize;
    }
    return step;
  }

  private times(v: Float64Array): Float64Array {
    const { rows, cols, values } = this.J;
    const product = new Float64Array(this.yRange.lower.length);
    for (let k = 0; k < values.length; k++) product[rows[k]] += values[k] * v[cols[k]];
    return product;
  }

  private transposeTimes(w: Float64Array): Float64Array {
    const { rows, cols, values } = this.J;
    const product = new Float64Array(this.g.length);
    this.work += values.length + product.length + w.length;
    for (let k = 0; k < values.length; k++) product[cols[k]] += values[k] * w[rows[k]];
    return product;
  }
}

function clamp(value: number, { lower, upper }: Box, i: number): number {
  return Math.min(Math.max(value, lower[i]), upper[i]);
}

function isInside(value: number, { lower, upper }: Box, i: number): boolean {
  return lower[i] < value && value < upper[i];
}

function squaredNorm(v: Float64Array): number {
  return v.reduce((sum, value) => sum + value * value, 0);
}
