import type { Model } from '../../model/model.js';
import { copy } from './loops/vectors.js';
import { Programs, type Settings } from './programs.js';
import type { Positions } from './sparsity/pattern.js';

/** Stands for an argument that a program does not take. */
const NONE = new Float64Array(0);

/** Evaluates a whole problem into the caller's arrays, without allocating. An output may also be an input. */
export class Evaluator {
  readonly programs: Programs;
  private readonly objectiveWeight = new Float64Array(1);
  private readonly f = new Float64Array(1);
  /** The product whose point the program for repeated products is prepared at. */
  private prepared?: object;

  constructor(model: Model, settings: Settings) {
    this.programs = new Programs(model, settings);
  }

  objective(x: Float64Array): number {
    this.programs.objectiveValue().program.call(x, NONE, NONE, NONE, this.f, NONE);
    return this.f[0];
  }

  gradient(x: Float64Array, g: Float64Array): number {
    this.programs.objectiveGradient().program.call(x, NONE, NONE, NONE, this.f, g);
    return this.f[0];
  }

  constraints(x: Float64Array, out: Float64Array): void {
    this.programs.allConstraints.values().program.call(x, NONE, NONE, NONE, out, NONE);
  }

  jacobianStructure(): Positions {
    return this.programs.allConstraints.jacobian().pattern;
  }

  jacobian(x: Float64Array, constraints: Float64Array, entries: Float64Array): void {
    this.programs.allConstraints.jacobian().program.call(x, NONE, NONE, NONE, constraints, entries);
  }

  jacobianProduct(x: Float64Array, v: Float64Array, out: Float64Array): void {
    this.programs.allConstraints.tangents().program.call(x, v, NONE, NONE, out, NONE);
  }

  transposedProduct(x: Float64Array, w: Float64Array, out: Float64Array): void {
    const { program, c } = this.programs.allConstraints.gradient();
    program.call(x, NONE, w, NONE, c, out);
  }

  hessianStructure(): Positions {
    return this.programs.lagrangianHessian().lower;
  }

  hessian(x: Float64Array, y: Float64Array, objectiveWeight: number, entries: Float64Array): void {
    this.objectiveWeight[0] = objectiveWeight;
    this.programs.lagrangianHessian().program.call(x, NONE, y, this.objectiveWeight, entries, NONE);
  }

  /** Without y, the constraints are left out. */
  hessianProduct(
    x: Float64Array,
    y: Float64Array | undefined,
    objectiveWeight: number,
    v: Float64Array,
    out: Float64Array,
  ): void {
    const { program } = y ? this.programs.lagrangianProduct() : this.programs.objectiveProduct();
    this.objectiveWeight[0] = objectiveWeight;
    program.call(x, v, y ?? NONE, this.objectiveWeight, out, NONE);
  }

  hessianProductAt(x: Float64Array, y: Float64Array, weight: number): (v: Float64Array, out: Float64Array) => void {
    const { programs } = this;
    const { program, result } = programs.repeatedProduct();
    const point = { x: x.slice(), y: y.slice(), weight: Float64Array.of(weight) };
    return (v, out) => {
      if (this.prepared !== point) {
        this.prepared = undefined;
        program.supply(programs.x, point.x);
        program.supply(programs.y, point.y);
        program.supply(programs.objectiveWeight, point.weight);
        program.prepare();
        this.prepared = point;
      }
      program.supply(programs.v, v);
      program.run();
      copy(out, result);
    };
  }
}
