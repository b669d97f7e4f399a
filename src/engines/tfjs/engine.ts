import * as tf from '@tensorflow/tfjs-core';
import type { Limits } from '../../model/limits.js';
import type { Model, Triplets } from '../../model/model.js';
import { ChainRule } from '../assembly/chain-rule.js';
import { stackRows, sumProducts, type OuterProduct, type Scalars } from '../assembly/sparse.js';
import { selectedGroups } from '../assembly/structure.js';
import type { Combination, Engine, MatrixList, Selection } from '../engine.js';
import { FLOAT64_NUMBERS } from '../float64.js';
import { Dependencies, isNested, parametersOf, type NestedModel } from '../nested/dependencies.js';
import { Elimination } from '../nested/elimination.js';
import { NestedEngine } from '../nested/engine.js';
import { valueAndGradient, weightedGradient, type TensorMap } from './autodiff.js';
import type { TensorBackend } from './backend-names.js';
import { onBackend } from './backends.js';
import { LoweredModel } from './lowered.js';
import type { GroupNetwork } from './network.js';
import { column, columns, read, readColumns } from './tensors.js';

const DOUBLES: Scalars<number> = {
  of: (a) => a,
  add: (a, b) => a + b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  isZero: (a) => a === 0,
};

type Points = readonly Float64Array[];

/**
 * Evaluates a model with tensors, and differentiates it with tf.grad. Gradients and products differentiate the whole
 * function. Matrices differentiate each type, and are assembled in JavaScript so that they stay sparse.
 */
export class TensorEngine implements Engine<Float64Array, number> {
  readonly numbers = FLOAT64_NUMBERS;
  readonly lowered: LoweredModel;
  /** For the matrices of a model with intermediates. */
  private readonly nested?: Engine<Float64Array, number>;

  constructor(
    private readonly model: Model,
    private readonly backend: TensorBackend,
    private readonly limits: Limits,
  ) {
    this.lowered = new LoweredModel(model);
    if (isNested(model)) this.nested = this.eliminating(model);
  }

  value(x: Float64Array, of: Combination<Float64Array>): number {
    return this.batchValues([x], of)[0];
  }

  gradient(x: Float64Array, of: Combination<Float64Array>): { value: number; gradient: Float64Array } {
    const active = withoutZeroMultipliers(of);
    const { values, gradients } = this.batchGradients([x], active);
    return { value: active === of ? values[0] : this.value(x, of), gradient: gradients[0] };
  }

  hessian(x: Float64Array, of: Combination<Float64Array>): Triplets {
    if (this.nested) return this.nested.hessian(x, of);
    const [chainRule] = this.chainRules([x], this.lowered.groupsOf(of), 2);
    return this.sum(chainRule.hessian(of));
  }

  hessianProduct(x: Float64Array, of: Combination<Float64Array>, v: Float64Array): Float64Array {
    const gradient: TensorMap = (x) => valueAndGradient(this.combination(withoutZeroMultipliers(of)), x).grad;
    return this.at([x], (x) => read(weightedGradient(gradient, x, column(v))));
  }

  constraints(x: Float64Array, selection: Selection): Float64Array {
    return this.batchConstraints([x], selection)[0];
  }

  jacobian(x: Float64Array, selection: Selection): { values: Float64Array; jacobian: Triplets } {
    return { values: this.constraints(x, selection), jacobian: this.batchJacobians([x], selection)[0] };
  }

  /** tfjs has only the reverse mode, but Jᵀw is linear in w, so differentiating vᵀJᵀw by w gives Jv. */
  jacobianProduct(x: Float64Array, selection: Selection, v: Float64Array): Float64Array {
    const m = selection?.length ?? this.model.constraints.count;
    return this.at([x], (x) => {
      const transposedProduct: TensorMap = (w) =>
        weightedGradient((x) => this.lowered.constraintValues(x, selection), x, w);
      return read(weightedGradient(transposedProduct, tf.ones([m, 1]), column(v)));
    });
  }

  constraintHessians(x: Float64Array, selection: Selection): MatrixList {
    if (this.nested) return this.nested.constraintHessians(x, selection);
    const [chainRule] = this.chainRules([x], this.lowered.constraints(selection), 2);
    return Array.from(selectedGroups(this.model, selection), (group) => this.sum(chainRule.groupHessian(group)));
  }

  batchValues(points: Points, of: Combination<Float64Array>): Float64Array {
    return this.at(points, (x) => read(this.lowered.combination(x, of)));
  }

  batchGradients(points: Points, of: Combination<Float64Array>): { values: Float64Array; gradients: Float64Array[] } {
    return this.at(points, (x) => {
      const { value, grad } = valueAndGradient(this.combination(of), x);
      return { values: read(value), gradients: readColumns(grad) };
    });
  }

  batchConstraints(points: Points, selection: Selection): Float64Array[] {
    return this.at(points, (x) => readColumns(this.lowered.constraintValues(x, selection)));
  }

  batchJacobians(points: Points, selection: Selection): Triplets[] {
    const { nested } = this;
    if (nested) return points.map((x) => nested.jacobian(x, selection).jacobian);
    return this.chainRules(points, this.lowered.constraints(selection), 1).map((chainRule) =>
      packed(stackRows(chainRule.jacobian(selection), this.limits.nonzeros)),
    );
  }

  private eliminating(model: NestedModel): Engine<Float64Array, number> {
    const dependencies = new Dependencies(model);
    const [outer, inner] = [dependencies.outer, dependencies.inner].map(
      (part) => new TensorEngine(part, this.backend, this.limits),
    );
    const complete = (inputs: Float64Array): void =>
      inputs.set(this.at([inputs.subarray(0, dependencies.n)], (x) => read(this.lowered.inputs(x))));
    return new NestedEngine(
      new Elimination(dependencies, { outer, inner, complete }, this.limits.nonzeros),
      parametersOf(model),
    );
  }

  private combination(of: Combination<Float64Array>): TensorMap {
    return (x) => this.lowered.combination(x, of);
  }

  private chainRules(points: Points, network: GroupNetwork, order: 1 | 2): ChainRule<number>[] {
    const derivatives = this.at(points, (x) => network.localDerivatives(x, order));
    return derivatives.map((local) => new ChainRule(this.model, DOUBLES, local));
  }

  private sum(products: Iterable<OuterProduct<number>>): Triplets {
    return packed(sumProducts(DOUBLES, products, this.limits.nonzeros));
  }

  private at<Result>(points: Points, compute: (x: tf.Tensor) => Result): Result {
    return onBackend(this.backend, () => compute(columns(points, this.model.variables.count)));
  }
}

/** A constraint whose multiplier is 0 adds nothing to a derivative, even where its own is NaN. */
function withoutZeroMultipliers(of: Combination<Float64Array>): Combination<Float64Array> {
  const { objective, multipliers, selection } = of;
  if (!multipliers?.includes(0)) return of;
  const kept = Int32Array.from(multipliers.keys()).filter((k) => multipliers[k] !== 0);
  return {
    objective,
    multipliers: multipliers.filter((y) => y !== 0),
    selection: kept.map((k) => selection?.[k] ?? k),
  };
}

function packed({ rows, cols, values }: Triplets<number[]>): Triplets {
  return { rows, cols, values: new Float64Array(values) };
}
