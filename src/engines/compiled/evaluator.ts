import { copy } from './run/vectors.js';
import type { Executables } from './executables.js';
import type { Positions } from './sparsity/pattern.js';

/** Stands for an argument that an executable does not take. */
const NONE = new Float64Array(0);

/** Evaluates a whole problem into the caller's arrays, without allocating. An output may also be an input. */
export class Evaluator {
  private readonly objectiveWeight = new Float64Array(1);
  private readonly f = new Float64Array(1);
  /** The product whose point the executable for repeated products is prepared at. */
  private prepared?: object;

  constructor(private readonly executables: Executables) {}

  objective(x: Float64Array): number {
    this.executables.objectiveValue().call(x, NONE, NONE, NONE, this.f, NONE);
    return this.f[0];
  }

  gradient(x: Float64Array, g: Float64Array): number {
    this.executables.objectiveGradient().call(x, NONE, NONE, NONE, this.f, g);
    return this.f[0];
  }

  constraints(x: Float64Array, out: Float64Array): void {
    this.executables.allConstraints.values().call(x, NONE, NONE, NONE, out, NONE);
  }

  jacobianStructure(): Positions {
    return this.executables.allConstraints.jacobian().pattern;
  }

  jacobian(x: Float64Array, constraints: Float64Array, entries: Float64Array): void {
    this.executables.allConstraints.jacobian().executable.call(x, NONE, NONE, NONE, constraints, entries);
  }

  jacobianProduct(x: Float64Array, v: Float64Array, out: Float64Array): void {
    this.executables.allConstraints.jacobianProduct().call(x, v, NONE, NONE, out, NONE);
  }

  transposedProduct(x: Float64Array, w: Float64Array, out: Float64Array): void {
    const executable = this.executables.allConstraints.transposedProduct();
    executable.call(x, NONE, w, NONE, executable.results.c, out);
  }

  hessianStructure(): Positions {
    return this.executables.lagrangianHessian().pattern;
  }

  hessian(x: Float64Array, y: Float64Array, objectiveWeight: number, entries: Float64Array): void {
    this.objectiveWeight[0] = objectiveWeight;
    this.executables.lagrangianHessian().executable.call(x, NONE, y, this.objectiveWeight, entries, NONE);
  }

  /** Without y, the constraints are left out. */
  hessianProduct(
    x: Float64Array,
    y: Float64Array | undefined,
    objectiveWeight: number,
    v: Float64Array,
    out: Float64Array,
  ): void {
    const executable = y ? this.executables.lagrangianProduct() : this.executables.objectiveProduct();
    this.objectiveWeight[0] = objectiveWeight;
    executable.call(x, v, y ?? NONE, this.objectiveWeight, out, NONE);
  }

  hessianProductAt(x: Float64Array, y: Float64Array, weight: number): (v: Float64Array, out: Float64Array) => void {
    const { inputs } = this.executables;
    const executable = this.executables.repeatedProduct();
    const { result } = executable.results;
    const point = { x: x.slice(), y: y.slice(), weight: Float64Array.of(weight) };
    return (v, out) => {
      if (this.prepared !== point) {
        this.prepared = undefined;
        executable.supply(inputs.x, point.x);
        executable.supply(inputs.y, point.y);
        executable.supply(inputs.weight, point.weight);
        executable.prepare();
        this.prepared = point;
      }
      executable.supply(inputs.v, v);
      executable.run();
      copy(out, result);
    };
  }
}
