import type { DerivativeSource } from '../../model/derivatives.js';
import { DEFAULT_LIMITS } from '../../model/limits.js';
import type { Model } from '../../model/model.js';
import { PlanBuilder } from './loops/builder.js';
import type { Inputs, Plan, Region } from './loops/plan.js';
import { once } from './once.js';
import { withFastCalls, type RoutineMethod } from './routines/index.js';
import { HessianAssembly } from './sparsity/hessian.js';
import { JacobianAssembly } from './sparsity/jacobian.js';
import type { Pattern } from './sparsity/pattern.js';
import { sequence } from './structure/columns.js';
import { constraintSystem, objectiveSystem } from './structure/gather.js';
import type { System } from './structure/system.js';
import { ChainRule, type Context } from './symbolic/chain-rule.js';
import { Jets } from './symbolic/jets.js';

export interface PlannerOptions {
  readonly derivatives?: DerivativeSource;
  readonly maxNonzeros?: number;
  /** Whether groups that share a shape get a loop of their own. */
  readonly fuse?: boolean;
  /** The first way of running Fortran routines that is tried. */
  readonly routines?: RoutineMethod;
}

/** Whether a plan always runs whole, or can run for some constraints alone. */
export type Extent = 'whole' | 'by rows';

/** A plan whose output `values` holds the entries of a sparse matrix: for a Hessian, of its lower triangle. */
export type MatrixPlan<Output extends string = never> = Plan<Output | 'values'> & { readonly pattern: Pattern };

/** Plans each kind of result for a model. Its plans are right as they stand, and `optimise` makes them fast. */
export class Planner {
  readonly inputs: Inputs;
  readonly maxNonzeros: number;

  private readonly n: number;
  private readonly m: number;
  private readonly context: Context;
  private readonly objective: () => System;
  private readonly constraints: () => System;
  private readonly constraintRows = once(() => sequence(this.m));

  constructor(model: Model, options: PlannerOptions = {}) {
    const { derivatives = 'ad', maxNonzeros = DEFAULT_LIMITS.nonzeros, fuse = true, routines = 'inline' } = options;
    this.n = model.variables.count;
    this.m = model.constraints.count;
    this.maxNonzeros = maxNonzeros;
    this.inputs = { x: { length: this.n }, v: { length: this.n }, y: { length: this.m }, weight: { length: 1 } };
    this.context = { jets: new Jets(derivatives, maxNonzeros), x: this.inputs.x, v: this.inputs.v, maxNonzeros };
    const prepared = once(() => withFastCalls(model, derivatives, routines));
    this.objective = once(() => objectiveSystem(prepared(), fuse));
    this.constraints = once(() => constraintSystem(prepared(), fuse));
  }

  objectiveValue(): Plan<'f'> {
    const [builder, rule] = this.begin('whole');
    const f = builder.accumulator(1);
    rule.emit(this.objective(), { values: f });
    return builder.finish({ f });
  }

  objectiveGradient(): Plan<'f' | 'result'> {
    const [builder, rule] = this.begin('whole');
    const [f, result] = [builder.accumulator(1), builder.accumulator(this.n)];
    rule.emit(this.objective(), { values: f, gradient: result });
    return builder.finish({ f, result });
  }

  constraintValues(extent: Extent = 'whole'): Plan<'c'> {
    const [builder, rule] = this.begin(extent);
    const c = this.byConstraint(builder);
    rule.emit(this.constraints(), { values: c });
    return builder.finish({ c });
  }

  jacobian(extent: Extent = 'whole'): MatrixPlan<'c'> {
    const [builder, rule] = this.begin(extent);
    const [c, jacobian] = [this.byConstraint(builder), new JacobianAssembly('rows')];
    rule.emit(this.constraints(), { values: c, jacobian });
    const { pattern, values } = jacobian.close(builder, this.constraintRows(), this.n, this.maxNonzeros);
    return { ...builder.finish({ c, values }), pattern };
  }

  /** J·v */
  jacobianProduct(extent: Extent = 'whole'): Plan<'result'> {
    const [builder, rule] = this.begin(extent);
    const result = this.byConstraint(builder);
    rule.emit(this.constraints(), { tangents: result });
    return builder.finish({ result });
  }

  /** c, and Jᵀy */
  transposedProduct(extent: Extent = 'whole'): Plan<'c' | 'result'> {
    const [builder, rule] = this.begin(extent);
    const [c, result] = [this.byConstraint(builder), builder.accumulator(this.n)];
    rule.emit(this.constraints(), { values: c, gradient: result, multipliers: this.inputs.y });
    return builder.finish({ c, result });
  }

  /** (weight·∇²f + Σ yᵢ∇²cᵢ)·v */
  hessianProduct(withConstraints: boolean): Plan<'result'> {
    const [builder, rule] = this.begin('whole');
    const result = builder.accumulator(this.n);
    rule.emit(this.objective(), { product: result });
    builder.scale(() => result, this.inputs.weight);
    if (withConstraints) rule.emit(this.constraints(), { product: result, multipliers: this.inputs.y });
    return builder.finish({ result });
  }

  /** weight·∇²f + Σ yᵢ∇²cᵢ */
  hessian(withConstraints: boolean): MatrixPlan {
    const [builder, rule] = this.begin('whole');
    const hessian = new HessianAssembly(builder, this.n, this.maxNonzeros);
    rule.emit(this.objective(), { hessian });
    hessian.scale(this.inputs.weight);
    if (withConstraints) rule.emit(this.constraints(), { hessian, multipliers: this.inputs.y });
    const { pattern, values } = hessian.close();
    return { ...builder.finish({ values }), pattern };
  }

  /** Σ yᵢ∇²cᵢ·v, by rows. */
  constraintProduct(): Plan<'result'> {
    const [builder, rule] = this.begin('by rows');
    const result = builder.accumulator(this.n);
    rule.emit(this.constraints(), { product: result, multipliers: this.inputs.y });
    return builder.finish({ result });
  }

  /** The Hessians of the constraints, by rows and as blocks: see `HessianAssembly.closeAsBlocks`. */
  constraintHessians(): MatrixPlan & { readonly labels: Pattern } {
    const [builder, rule] = this.begin('by rows');
    const hessian = new HessianAssembly(builder, this.n, this.maxNonzeros);
    rule.emit(this.constraints(), { hessian });
    const { pattern, values, labels } = hessian.closeAsBlocks(this.m);
    return { ...builder.finish({ values }), pattern, labels };
  }

  private byConstraint(builder: PlanBuilder): Region {
    return builder.accumulator(this.m, this.constraintRows());
  }

  private begin(extent: Extent): [PlanBuilder, ChainRule] {
    const builder = new PlanBuilder(this.inputs, extent === 'by rows');
    return [builder, new ChainRule(builder, this.context, extent === 'whole')];
  }
}
