import { SIMD_WORK } from '../compiled/engine.js';
import { costsAtLeast } from '../compiled/loops/cost.js';
import { once } from '../compiled/once.js';
import { Executable } from '../compiled/run/executable.js';
import { copy } from '../compiled/run/vectors.js';
import { simdBackend } from '../compiled/wasm/backend.js';
import type { Engine } from '../engine.js';
import type { Dependencies } from './dependencies.js';
import { NestedEvaluator } from './evaluator.js';
import { FEW_ROWS } from './reduced.js';
import { StagePlanner, type Staged, type Wanted } from './stages.js';
import type { Reach } from './swept-matrix.js';
import type { Workspace } from './workspace.js';

/** Each level costs kernels of its own, which only a few wide levels repay. */
const MAX_LEVELS = 12;

/** A staged plan, ready to run. */
class StagedRun {
  readonly arrays: Readonly<Record<Staged, Float64Array>>;
  /** The part of the result that is by x. */
  readonly byX: Float64Array;

  constructor(
    private readonly executable: Executable<Staged>,
    private readonly n: number,
  ) {
    this.arrays = executable.results;
    this.byX = this.arrays.result.subarray(0, n);
  }

  run(x: Float64Array, parameters: Float64Array): this {
    const { point } = this.arrays;
    copy(point, x);
    for (let k = 0; k < parameters.length; k++) point[this.n + k] = parameters[k];
    this.executable.run();
    return this;
  }

  hasFiniteTangents(): boolean {
    const { tangents } = this.arrays;
    let probe = 0;
    for (let k = this.n; k < tangents.length; k++) probe += tangents[k] * 0;
    return probe === 0;
  }
}

export type StagedRuns = Readonly<
  Record<'f' | 'c' | 'gradient' | 'tangents' | 'transposed' | 'product', () => StagedRun>
>;

/** Each is compiled on first use. Undefined if the model is too deep or too small to gain from stages. */
export function stagedRuns(dependencies: Dependencies, maxNonzeros: number): StagedRuns | undefined {
  const { model, n, carries } = dependencies;
  const isWide = model.intermediates.levels.length <= MAX_LEVELS + 1 && costsAtLeast(model, SIMD_WORK);
  if (!isWide || !carries.includes(1, n)) return undefined;
  const [planner, backend] = [new StagePlanner(dependencies, maxNonzeros), simdBackend()];
  const staged = (of: Wanted['of'], what: Wanted['what']): (() => StagedRun) =>
    once(() => new StagedRun(new Executable(planner.plan({ of, what }), backend), n));
  return {
    f: staged('objective', 'values'),
    c: staged('constraints', 'values'),
    gradient: staged('objective', 'gradient'),
    tangents: staged('constraints', 'tangents'),
    transposed: staged('constraints', 'gradient'),
    product: staged('both', 'product'),
  };
}

/** Takes values, gradients and products from staged plans, and leaves matrices and infinite tangents to the tape. */
export class StagedEvaluator extends NestedEvaluator {
  constructor(
    space: Workspace,
    engine: Engine<Float64Array, number>,
    parameters: Float64Array,
    private readonly runs: StagedRuns,
  ) {
    super(space, engine, parameters);
  }

  override objective(x: Float64Array): number {
    return this.runs.f().run(x, this.parameters).arrays.values[0];
  }

  override gradient(x: Float64Array, g: Float64Array): number {
    const staged = this.runs.gradient().run(x, this.parameters);
    copy(g, staged.byX);
    return staged.arrays.values[0];
  }

  override constraints(x: Float64Array, out: Float64Array): void {
    if (out.length) copy(out, this.runs.c().run(x, this.parameters).arrays.values);
  }

  /** A few rows are as many gradients. */
  override jacobian(x: Float64Array, constraints: Float64Array, entries: Float64Array): void {
    if (!constraints.length || constraints.length > FEW_ROWS) return super.jacobian(x, constraints, entries);
    const staged = this.runs.transposed();
    const { y, values, result, point } = staged.arrays;
    const { start, cols } = this.space.jacobian().reduced.method.reach as Reach;
    for (let row = 0; row < y.length; row++) {
      y.fill(0)[row] = 1;
      // The caller's x may be one of its outputs, so later rows use the plan's own copy.
      staged.run(row ? point : x, this.parameters);
      if (start[row + 1] - start[row] === staged.byX.length) entries.set(staged.byX, start[row]);
      else for (let k = start[row]; k < start[row + 1]; k++) entries[k] = result[cols[k]];
    }
    copy(constraints, values);
  }

  override jacobianProduct(x: Float64Array, v: Float64Array, out: Float64Array): void {
    const staged = this.runs.tangents();
    copy(staged.arrays.tangents, v);
    if (staged.run(x, this.parameters).hasFiniteTangents()) copy(out, staged.arrays.values);
    else super.jacobianProduct(x, v, out);
  }

  override transposedProduct(x: Float64Array, w: Float64Array, out: Float64Array): void {
    const staged = this.runs.transposed();
    copy(staged.arrays.y, w);
    copy(out, staged.run(x, this.parameters).byX);
  }

  override hessianProduct(
    x: Float64Array,
    y: Float64Array | undefined,
    objectiveWeight: number,
    v: Float64Array,
    out: Float64Array,
  ): void {
    const staged = this.runs.product();
    const { arrays } = staged;
    copy(arrays.tangents, v);
    if (y) copy(arrays.y, y);
    else arrays.y.fill(0);
    arrays.weight[0] = objectiveWeight;
    if (staged.run(x, this.parameters).hasFiniteTangents()) copy(out, staged.byX);
    else super.hessianProduct(x, y, objectiveWeight, v, out);
  }

  override hessianProductAt(
    x: Float64Array,
    y: Float64Array,
    weight: number,
  ): (v: Float64Array, out: Float64Array) => void {
    const point = { x: x.slice(), y: y.slice() };
    return (v, out) => this.hessianProduct(point.x, point.y, weight, v, out);
  }
}
