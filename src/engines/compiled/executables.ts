import { optimise } from './loops/optimise.js';
import type { Inputs, Plan } from './loops/plan.js';
import { sizeOf, unroll } from './loops/unroll.js';
import { once } from './once.js';
import type { Extent, MatrixPlan, Planner } from './planner.js';
import { Executable } from './run/executable.js';
import { straightLineMachine } from './run/javascript.js';
import type { Backend } from './run/machine.js';
import { mirror, type Mirrored } from './sparsity/mirror.js';
import type { Pattern } from './sparsity/pattern.js';

/** Straight-line code uses one SIMD lane of two, so in WebAssembly it beats only loops as short as this. */
const SHORT_LOOP = 4;

export interface LinkOptions {
  /** Whether a plan that is small enough becomes straight-line code. */
  readonly unrolls: boolean;
  /** The back end for a plan of so many operations, if it is not to be JavaScript. */
  backendFor(size: number): Backend | undefined;
}

export interface CompiledMatrix<Output extends string = never> {
  readonly executable: Executable<Output | 'values'>;
  readonly pattern: Pattern;
}

/** Its pattern is that of the lower triangle. */
export interface CompiledHessian extends CompiledMatrix {
  readonly mirrored: () => Mirrored;
}

export interface ConstraintExecutables {
  readonly values: () => Executable<'c'>;
  readonly jacobian: () => CompiledMatrix<'c'>;
  readonly jacobianProduct: () => Executable<'result'>;
  readonly transposedProduct: () => Executable<'c' | 'result'>;
}

/** Every executable that the engine may need. Each is planned and compiled when first asked for. */
export class Executables {
  readonly inputs: Inputs;

  constructor(
    private readonly planner: Planner,
    private readonly options: LinkOptions,
  ) {
    this.inputs = planner.inputs;
  }

  readonly objectiveValue = once(() => this.link(this.planner.objectiveValue()));
  readonly objectiveGradient = once(() => this.link(this.planner.objectiveGradient()));

  readonly objectiveProduct = once(() => this.link(this.planner.hessianProduct(false)));
  readonly lagrangianProduct = once(() =>
    this.inputs.y.length ? this.link(this.planner.hessianProduct(true)) : this.objectiveProduct(),
  );
  /** Its `prepare` does all that does not depend on v. */
  readonly repeatedProduct = once(() => this.link({ ...this.planner.hessianProduct(true), repeats: true }));

  readonly objectiveHessian = once(() => this.linkHessian(this.planner.hessian(false)));
  readonly lagrangianHessian = once(() =>
    this.inputs.y.length ? this.linkHessian(this.planner.hessian(true)) : this.objectiveHessian(),
  );

  readonly allConstraints = this.forConstraints('whole');
  readonly someConstraints = this.forConstraints('by rows');

  readonly constraintProduct = once(() => this.link(this.planner.constraintProduct()));
  readonly constraintHessians = once(() => {
    const plan = this.planner.constraintHessians();
    return { ...this.linkHessian(plan), labels: plan.labels };
  });

  private forConstraints(extent: Extent): ConstraintExecutables {
    return {
      values: once(() => this.link(this.planner.constraintValues(extent))),
      jacobianProduct: once(() => this.link(this.planner.jacobianProduct(extent))),
      transposedProduct: once(() => this.link(this.planner.transposedProduct(extent))),
      jacobian: once(() => {
        const plan = this.planner.jacobian(extent);
        return { executable: this.link(plan), pattern: plan.pattern };
      }),
    };
  }

  private linkHessian(plan: MatrixPlan): CompiledHessian {
    return { executable: this.link(plan), pattern: plan.pattern, mirrored: this.mirrorOf(plan.pattern) };
  }

  /** Apart from `linkHessian`, so that the closure does not keep the plan alive. */
  private mirrorOf(lower: Pattern): () => Mirrored {
    return once(() => mirror(lower, this.planner.maxNonzeros));
  }

  private link<Output extends string>(plan: Plan<Output>): Executable<Output> {
    if (plan.byRows) return new Executable(optimise(plan));
    const backend = this.options.backendFor(sizeOf(plan.run));
    const straight = this.options.unrolls && unroll(plan, backend ? SHORT_LOOP : Infinity);
    return straight
      ? new Executable(straight, backend ?? straightLineMachine)
      : new Executable(optimise(plan), backend);
  }
}
