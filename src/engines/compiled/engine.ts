import type { DerivativeSource } from '../../model/derivatives.js';
import { DEFAULT_LIMITS, type Limits } from '../../model/limits.js';
import type { Model, Triplets } from '../../model/model.js';
import type { Combination, Engine, MatrixList, Selection } from '../engine.js';
import { FLOAT64_NUMBERS } from '../float64.js';
import { Evaluator } from './evaluator.js';
import type { RoutineMethod } from './routines/index.js';
import { costsAtLeast } from './loops/cost.js';
import type { Program } from './loops/program.js';
import { once } from './once.js';
import type { ConstraintPrograms, Programs } from './programs.js';
import { addMatrices, blocksOf, bothTriangles, entriesAt, rangesOf, rowsAt } from './results.js';
import { sequence } from './structure/columns.js';
import { simdMachine } from './wasm/backend.js';

/** With less work than this, in multiplications, WebAssembly saves too little to repay its compilation. */
const SIMD_WORK = 300;
/** With more operations than this, JavaScript is the slower whatever the work, and V8 is long in optimising it. */
const LONG_PROGRAM = 800;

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
  private readonly programs: Programs;
  private readonly maxNonzeros: number;
  /** Multipliers by constraint. Only those of the constraints being run mean anything. */
  private readonly spreadMultipliers = once(() => new Float64Array(this.programs.y.length));

  constructor(model: Model, options: CompiledOptions = {}) {
    const { derivatives = 'ad', limits, fuse = true, simd, unroll = true, routines = 'inline' } = options;
    const isMuchWork = costsAtLeast(model, SIMD_WORK);
    this.maxNonzeros = limits?.nonzeros ?? DEFAULT_LIMITS.nonzeros;
    this.evaluator = new Evaluator(model, {
      derivatives,
      maxNonzeros: this.maxNonzeros,
      fuse,
      unrolls: unroll,
      routines,
      backendFor: (size) => ((simd ?? (isMuchWork || size > LONG_PROGRAM)) ? simdMachine : undefined),
    });
    this.programs = this.evaluator.programs;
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

    const { program, c, result } = this.programsFor(selection).gradient();
    this.supplyMultipliers(program, multipliers, selection);
    this.run(program, x, selection);
    addTo(gradient, result);
    return { value: f + dot(multipliers, selection ? entriesAt(c, selection) : c), gradient };
  }

  hessian(x: Float64Array, { objective, multipliers, selection }: Combination<Float64Array>): Triplets {
    const y = selection ? undefined : multipliers;
    const hessian = y ? this.programs.lagrangianHessian() : this.programs.objectiveHessian();
    hessian.program.supply(this.programs.objectiveWeight, Float64Array.of(Number(objective)));
    if (y) hessian.program.supply(this.programs.y, y);
    this.run(hessian.program, x, undefined);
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

    const { program, result } = this.programs.constraintProduct();
    this.supplyMultipliers(program, multipliers, selection);
    program.supply(this.programs.v, v);
    this.run(program, x, selection);
    addTo(product, result);
    return product;
  }

  constraints(x: Float64Array, selection: Selection): Float64Array {
    const { program, c } = this.programsFor(selection).values();
    this.run(program, x, selection);
    return entriesAt(c, selection);
  }

  jacobian(x: Float64Array, selection: Selection): { values: Float64Array; jacobian: Triplets } {
    const { program, c, pattern, values } = this.programsFor(selection).jacobian();
    this.run(program, x, selection);
    return { values: entriesAt(c, selection), jacobian: rowsAt(pattern, values, selection) };
  }

  jacobianProduct(x: Float64Array, selection: Selection, v: Float64Array): Float64Array {
    const { program, result } = this.programsFor(selection).tangents();
    program.supply(this.programs.v, v);
    this.run(program, x, selection);
    return entriesAt(result, selection);
  }

  constraintHessians(x: Float64Array, selection: Selection): MatrixList {
    const blocks = this.programs.constraintHessians();
    this.run(blocks.program, x, selection);
    return blocksOf(blocks, selection ?? sequence(this.programs.y.length));
  }

  private programsFor(selection: Selection): ConstraintPrograms {
    return selection ? this.programs.someConstraints : this.programs.allConstraints;
  }

  private run(program: Program, x: Float64Array, selection: Selection): void {
    program.supply(this.programs.x, x);
    if (selection) program.runRows(rangesOf(selection));
    else program.run();
  }

  private supplyMultipliers(program: Program, multipliers: Float64Array, selection: Selection): void {
    if (!selection) return program.supply(this.programs.y, multipliers);
    const y = this.spreadMultipliers();
    for (const row of selection) y[row] = 0;
    selection.forEach((row, k) => (y[row] += multipliers[k]));
    program.supply(this.programs.y, y);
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
