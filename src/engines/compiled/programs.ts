import type { DerivativeSource } from '../../model/derivatives.js';
import type { Model } from '../../model/model.js';
import { withFastCalls, type RoutineMethod } from './routines/index.js';
import { straightLineMachine } from './loops/javascript.js';
import { Plan } from './loops/plan.js';
import { Program, type Backend } from './loops/program.js';
import type { Region } from './loops/steps.js';
import { sizeOf, unroll } from './loops/unroll.js';
import { once } from './once.js';
import { HessianAssembly } from './sparsity/hessian.js';
import { JacobianAssembly } from './sparsity/jacobian.js';
import { mirror, type Mirrored } from './sparsity/mirror.js';
import type { Pattern } from './sparsity/pattern.js';
import { sequence } from './structure/columns.js';
import { constraintSystem, objectiveSystem } from './structure/gather.js';
import type { System } from './structure/system.js';
import { ChainRule, type Context } from './symbolic/chain-rule.js';
import { Jets } from './symbolic/jets.js';

/** Straight-line code uses one SIMD lane of two, so in WebAssembly it beats only loops as short as this. */
const SHORT_LOOP = 4;

export interface Settings {
  readonly derivatives: DerivativeSource;
  readonly maxNonzeros: number;
  /** Whether groups that share a shape get a kernel of their own. */
  readonly fuse: boolean;
  /** Whether a program that is small enough becomes straight-line code. */
  readonly unrolls: boolean;
  /** The first way of running Fortran routines that is tried. */
  readonly routines: RoutineMethod;
  /** The backend for a program of so many operations, if it is not to be JavaScript. */
  backendFor(size: number): Backend | undefined;
}

/** A program, and the arrays in which it leaves its results. */
export type Compiled<Name extends string> = { readonly program: Program } & Readonly<Record<Name, Float64Array>>;

export interface CompiledHessian extends Compiled<'values'> {
  readonly lower: Pattern;
  readonly mirrored: () => Mirrored;
}

/** The programs for the constraints. */
export interface ConstraintPrograms {
  readonly values: () => Compiled<'c'>;
  readonly jacobian: () => Compiled<'c' | 'values'> & { readonly pattern: Pattern };
  /** J·v */
  readonly tangents: () => Compiled<'result'>;
  /** Jᵀy, and c */
  readonly gradient: () => Compiled<'c' | 'result'>;
}

/** Whether a program always runs whole, or can run for some constraints alone. */
type Extent = 'whole' | 'by rows';

/** Every program that the engine may need. Each is planned and compiled when first asked for. */
export class Programs {
  readonly x: Region;
  readonly v: Region;
  readonly y: Region;
  readonly objectiveWeight: Region = { length: 1 };

  private readonly n: number;
  private readonly m: number;
  private readonly context: Context;
  private readonly prepared = once(() => withFastCalls(this.model, this.settings.derivatives, this.settings.routines));
  private readonly objective = once((): System => objectiveSystem(this.prepared(), this.settings.fuse));
  private readonly constraints = once((): System => constraintSystem(this.prepared(), this.settings.fuse));
  private readonly constraintRows = once(() => sequence(this.m));

  constructor(
    private readonly model: Model,
    private readonly settings: Settings,
  ) {
    this.n = model.variables.count;
    this.m = model.constraints.count;
    this.x = { length: this.n };
    this.v = { length: this.n };
    this.y = { length: this.m };
    this.context = { jets: new Jets(settings.derivatives), x: this.x, v: this.v, maxNonzeros: settings.maxNonzeros };
  }

  readonly objectiveValue = once(() =>
    this.compile('whole', (plan, rule) => {
      const f = plan.accumulator(1);
      rule.emit(this.objective(), { values: f });
      return { f };
    }),
  );

  readonly objectiveGradient = once(() =>
    this.compile('whole', (plan, rule) => {
      const [f, result] = [plan.accumulator(1), plan.accumulator(this.n)];
      rule.emit(this.objective(), { values: f, gradient: result });
      return { f, result };
    }),
  );

  readonly objectiveProduct = once(() => this.product(false));
  readonly lagrangianProduct = once(() => (this.m ? this.product(true) : this.objectiveProduct()));
  /** Its `prepare` does all that does not depend on v. */
  readonly repeatedProduct = once(() => this.product(true, [this.v]));

  readonly objectiveHessian = once(() => this.hessian(false));
  readonly lagrangianHessian = once(() => (this.m ? this.hessian(true) : this.objectiveHessian()));

  readonly allConstraints = this.constraintPrograms('whole');
  readonly someConstraints = this.constraintPrograms('by rows');

  /** Σ yᵢ∇²cᵢ·v over some constraints. */
  readonly constraintProduct = once(() =>
    this.compile('by rows', (plan, rule) => {
      const result = plan.accumulator(this.n);
      rule.emit(this.constraints(), { product: result, weights: this.y });
      return { result };
    }),
  );

  /** The Hessians of the constraints, as blocks: see `HessianAssembly.closeAsBlocks`. */
  readonly constraintHessians = once((): CompiledHessian & { readonly labels: Pattern } => {
    const [plan, rule] = this.begin('by rows');
    const hessian = new HessianAssembly(plan, this.n, this.settings.maxNonzeros);
    rule.emit(this.constraints(), { hessian });
    const { pattern, values, labels } = hessian.closeAsBlocks(this.m);
    return { ...this.link('by rows', plan, { values }), ...this.triangles(pattern), labels };
  });

  private constraintPrograms(extent: Extent): ConstraintPrograms {
    const byConstraint = (plan: Plan): Region => plan.accumulator(this.m, this.constraintRows());
    return {
      values: once(() =>
        this.compile(extent, (plan, rule) => {
          const c = byConstraint(plan);
          rule.emit(this.constraints(), { values: c });
          return { c };
        }),
      ),
      tangents: once(() =>
        this.compile(extent, (plan, rule) => {
          const result = byConstraint(plan);
          rule.emit(this.constraints(), { tangents: result });
          return { result };
        }),
      ),
      gradient: once(() =>
        this.compile(extent, (plan, rule) => {
          const [c, result] = [byConstraint(plan), plan.accumulator(this.n)];
          rule.emit(this.constraints(), { values: c, gradient: result, weights: this.y });
          return { c, result };
        }),
      ),
      jacobian: once(() => {
        const [plan, rule] = this.begin(extent);
        const [c, jacobian] = [byConstraint(plan), new JacobianAssembly('rows')];
        rule.emit(this.constraints(), { values: c, jacobian });
        const { pattern, values } = jacobian.close(plan, this.constraintRows(), this.n, this.settings.maxNonzeros);
        return { ...this.link(extent, plan, { c, values }), pattern };
      }),
    };
  }

  private product(withConstraints: boolean, lateInputs?: Region[]): Compiled<'result'> {
    const [plan, rule] = this.begin('whole');
    const result = plan.accumulator(this.n);
    rule.emit(this.objective(), { product: result, weights: this.objectiveWeight });
    if (withConstraints) rule.emit(this.constraints(), { product: result, weights: this.y });
    return this.link('whole', plan, { result }, lateInputs);
  }

  private hessian(withConstraints: boolean): CompiledHessian {
    const [plan, rule] = this.begin('whole');
    const hessian = new HessianAssembly(plan, this.n, this.settings.maxNonzeros);
    rule.emit(this.objective(), { hessian });
    hessian.scale(this.objectiveWeight);
    if (withConstraints) rule.emit(this.constraints(), { hessian, weights: this.y });
    const { pattern, values } = hessian.close();
    return { ...this.link('whole', plan, { values }), ...this.triangles(pattern) };
  }

  private triangles(lower: Pattern): Pick<CompiledHessian, 'lower' | 'mirrored'> {
    return { lower, mirrored: once(() => mirror(lower, this.settings.maxNonzeros)) };
  }

  private compile<Name extends string>(
    extent: Extent,
    write: (plan: Plan, rule: ChainRule) => Record<Name, Region>,
  ): Compiled<Name> {
    const [plan, rule] = this.begin(extent);
    return this.link(extent, plan, write(plan, rule));
  }

  private begin(extent: Extent): [Plan, ChainRule] {
    const plan = new Plan();
    return [plan, new ChainRule(plan, this.context, extent === 'whole')];
  }

  private link<Name extends string>(
    extent: Extent,
    plan: Plan,
    results: Record<Name, Region>,
    lateInputs?: Region[],
  ): Compiled<Name> {
    const [steps, outputs] = [plan.finish(), Object.values<Region>(results)];
    const inputs = [this.x, this.v, this.y, this.objectiveWeight];
    const backend = extent === 'whole' ? this.settings.backendFor(sizeOf(steps)) : undefined;
    const straight =
      extent === 'whole' && this.settings.unrolls && unroll(steps, outputs, backend ? SHORT_LOOP : Infinity);
    const program = straight
      ? new Program([straight], { inputs, outputs, backend: backend ?? straightLineMachine })
      : new Program(steps, { inputs, outputs, lateInputs, backend });
    const arrays = Object.entries<Region>(results).map(([name, region]) => [name, program.read(region)]);
    return { program, ...Object.fromEntries(arrays) };
  }
}
