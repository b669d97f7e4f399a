import type { DerivativeSource } from '../../model/derivatives.js';
import { DEFAULT_LIMITS, type Limits } from '../../model/limits.js';
import type { Model, Triplets } from '../../model/model.js';
import type { Combination, Engine, MatrixList, Selection } from '../engine.js';
import { FLOAT64_NUMBERS } from '../float64.js';
import { Evaluator } from './evaluator.js';
import type { RoutineMethod } from './routines/index.js';
import { costsAtLeast } from './loops/cost.js';
import { Executables, type ConstraintExecutables } from './executables.js';
import type { Inputs } from './loops/plan.js';
import { once } from './once.js';
import { Planner } from './planner.js';
import type { Executable } from './run/executable.js';
import { addMatrices, blocksOf, bothTriangles, entriesAt, rangesOf, rowsAt } from './results.js';
import { sequence } from './structure/columns.js';
import { simdBackend } from './wasm/backend.js';

/** With less work than this, in multiplications, WebAssembly saves too little to repay its compilation. */
export const SIMD_WORK = 300;
/** With more operations than this, JavaScript is the slower whatever the work, and V8 is long in optimising it. */
const LONG_PLAN = 800;

export interface CompiledOptions {
  readonly derivatives?: DerivativeSource;
  readonly limits?: Partial<Limits>;
  /** These force choices that otherwise follow from the problem, so that tests and benchmarks can reach each. */
  readonly fuse?: boolean;
  readonly simd?: boolean;
  readonly unroll?: boolean;
  readonly routines?: RoutineMethod;
}

/** Evaluates a model in double precision, with loops generated for it. */
export class CompiledEngine implements Engine<Float64Array, number> {
  readonly numbers = FLOAT64_NUMBERS;
  readonly evaluator: Evaluator;
  private readonly executables: Executables;
  private readonly inputs: Inputs;
  private readonly maxNonzeros: number;
  /** Multipliers by constraint. Only those of the constraints being run mean anything. */
  private readonly spreadMultipliers = once(() => new Float64Array(this.inputs.y.length));

  constructor(model: Model, options: CompiledOptions = {}) {
    const { derivatives, limits, fuse, simd, unroll = true, routines } = options;
    const isMuchWork = costsAtLeast(model, SIMD_WORK);
    this.maxNonzeros = limits?.nonzeros ?? DEFAULT_LIMITS.nonzeros;
    const planner = new Planner(model, { derivatives, maxNonzeros: this.maxNonzeros, fuse, routines });
    const backend = simdBackend();
    this.inputs = planner.inputs;
    this.executables = new Executables(planner, {
      unrolls: unroll,
      backendFor: (size) => ((simd ?? (isMuchWork || size > LONG_PLAN)) ? backend : undefined),
    });
    this.evaluator = new Evaluator(this.executables);
  }

  value(x: Float64Array, { objective, multipliers, selection }: Combination<Float64Array>): number {
    const f = objective ? this.evaluator.objective(x) : 0;
    return multipliers ? f + dot(multipliers, this.constraints(x, selection)) : f;
  }

  gradient(x: Float64Array, of: Combination<Float64Array>): { value: number; gradient: Float64Array } {
    const { objective, multipliers, selection } = of;
    const gradient = new Float64Array(x.length);
    const f = objective ? this.evaluator.gradient(x, gradient) : 0;
    if (!multipliers?.length) return { value: f, gradient };

    const executable = this.executablesFor(selection).transposedProduct();
    const { c, result } = executable.results;
    this.supplyMultipliers(executable, multipliers, selection);
    this.run(executable, x, selection);
    addTo(gradient, result);
    return { value: f + dot(multipliers, selection ? entriesAt(c, selection) : c), gradient };
  }

  hessian(x: Float64Array, { objective, multipliers, selection }: Combination<Float64Array>): Triplets {
    const y = selection ? undefined : multipliers;
    const hessian = y ? this.executables.lagrangianHessian() : this.executables.objectiveHessian();
    hessian.executable.supply(this.inputs.weight, Float64Array.of(Number(objective)));
    if (y) hessian.executable.supply(this.inputs.y, y);
    this.run(hessian.executable, x, undefined);
    const whole = bothTriangles(hessian);
    if (!selection || !multipliers) return whole;

    const list = this.constraintHessians(x, selection);
    const matrices = [whole, ...Array.from(selection, (_, k) => list.at(k) as Triplets)];
    return addMatrices(matrices, [1, ...multipliers], x.length, this.maxNonzeros);
  }

  hessianProduct(x: Float64Array, of: Combination<Float64Array>, v: Float64Array): Float64Array {
    const { objective, multipliers, selection } = of;
    const product = new Float64Array(x.length);
    this.evaluator.hessianProduct(x, selection ? undefined : multipliers, Number(objective), v, product);
    if (!selection || !multipliers) return product;

    const executable = this.executables.constraintProduct();
    this.supplyMultipliers(executable, multipliers, selection);
    executable.supply(this.inputs.v, v);
    this.run(executable, x, selection);
    addTo(product, executable.results.result);
    return product;
  }

  constraints(x: Float64Array, selection: Selection): Float64Array {
    const executable = this.executablesFor(selection).values();
    this.run(executable, x, selection);
    return entriesAt(executable.results.c, selection);
  }

  jacobian(x: Float64Array, selection: Selection): { values: Float64Array; jacobian: Triplets } {
    const { executable, pattern } = this.executablesFor(selection).jacobian();
    const { c, values } = executable.results;
    this.run(executable, x, selection);
    return { values: entriesAt(c, selection), jacobian: rowsAt(pattern, values, selection) };
  }

  jacobianProduct(x: Float64Array, selection: Selection, v: Float64Array): Float64Array {
    const executable = this.executablesFor(selection).jacobianProduct();
    executable.supply(this.inputs.v, v);
    this.run(executable, x, selection);
    return entriesAt(executable.results.result, selection);
  }

  constraintHessians(x: Float64Array, selection: Selection): MatrixList {
    const blocks = this.executables.constraintHessians();
    this.run(blocks.executable, x, selection);
    return blocksOf(blocks, selection ?? sequence(this.inputs.y.length));
  }

  private executablesFor(selection: Selection): ConstraintExecutables {
    return selection ? this.executables.someConstraints : this.executables.allConstraints;
  }

  private run(executable: Executable, x: Float64Array, selection: Selection): void {
    executable.supply(this.inputs.x, x);
    if (selection) executable.runRows(rangesOf(selection));
    else executable.run();
  }

  private supplyMultipliers(executable: Executable, multipliers: Float64Array, selection: Selection): void {
    if (!selection) return executable.supply(this.inputs.y, multipliers);
    const y = this.spreadMultipliers();
    for (const row of selection) y[row] = 0;
    selection.forEach((row, k) => (y[row] += multipliers[k]));
    executable.supply(this.inputs.y, y);
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

function addTo(sum: Float64Array, term: Float64Array): void {
  for (let k = 0; k < sum.length; k++) sum[k] += term[k];
}
