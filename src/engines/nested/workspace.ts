import { CompiledEngine, type CompiledOptions } from '../compiled/engine.js';
import type { Evaluator } from '../compiled/evaluator.js';
import { once } from '../compiled/once.js';
import { completer } from './complete.js';
import { Dependencies, type NestedModel } from './dependencies.js';
import { Elimination } from './elimination.js';
import { joined, type Positions } from './links.js';
import { Patterns } from './patterns.js';
import { reducedHessian, withinVariables } from './reduced.js';

/** The kernels and the storage for one nested model. */
export class Workspace {
  readonly elimination: Elimination<Float64Array>;
  readonly patterns: Patterns<Float64Array>;
  readonly outer: Evaluator;
  readonly inner: Evaluator;
  /** Vectors over the inputs. The first two have a view of their part for x. */
  readonly adjoints: Float64Array;
  readonly product: Float64Array;
  readonly tangents: Float64Array;
  readonly addend: Float64Array;
  readonly gradientByX: Float64Array;
  readonly productByX: Float64Array;
  readonly multipliers: Float64Array;

  constructor(model: NestedModel, options: CompiledOptions) {
    const dependencies = new Dependencies(model);
    const { n, size, curved } = dependencies;
    const [outer, inner] = [dependencies.outer, dependencies.inner].map((part) => new CompiledEngine(part, options));
    [this.outer, this.inner] = [outer.evaluator, inner.evaluator];
    [this.adjoints, this.product, this.tangents, this.addend] = [0, 1, 2, 3].map(() => new Float64Array(size));
    [this.gradientByX, this.productByX] = [this.adjoints.subarray(0, n), this.product.subarray(0, n)];
    this.multipliers = new Float64Array(curved.length);

    const complete = once(() => completer(model));
    const innerValues = new Float64Array(curved.length);
    const innerJacobian = once(() => withValues(this.inner.jacobianStructure()));
    const slopes = (inputs: Float64Array): ReturnType<typeof withValues> => {
      this.inner.jacobian(inputs, innerValues, innerJacobian().values);
      return innerJacobian();
    };
    const lifted = { outer, inner, slopes, complete: (inputs: Float64Array) => complete()(inputs) };
    this.elimination = new Elimination(dependencies, lifted, options.limits?.nonzeros);
    this.patterns = new Patterns(this.elimination);
  }

  readonly jacobian = once(() => {
    const lifted = withValues(this.outer.jacobianStructure());
    return { values: lifted.values, reduced: this.patterns.jacobian(lifted, undefined) };
  });

  readonly hessian = once(() => {
    const [outer, inner] = [this.outer.hessianStructure(), this.inner.hessianStructure()];
    const lifted = withValues({ rows: joined(outer.rows, inner.rows), cols: joined(outer.cols, inner.cols) });
    const setting = this.elimination.taped();
    const { n } = setting;
    const { values } = lifted;
    return {
      values,
      ofOuter: values.subarray(0, outer.cols.length),
      ofInner: values.subarray(outer.cols.length),
      reduced: setting.tape.cols.length ? reducedHessian(setting, lifted) : withinVariables<Float64Array>(lifted, n, n),
    };
  });
}

function withValues({ rows, cols }: Positions): Positions & { readonly values: Float64Array } {
  return { rows, cols, values: new Float64Array(cols.length) };
}
