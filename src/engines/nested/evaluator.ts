import type { Evaluator } from '../compiled/evaluator.js';
import type { Engine } from '../engine.js';
import type { Elimination } from './elimination.js';
import type { Positions } from './links.js';
import type { Workspace } from './workspace.js';

const NO_ENTRIES: Positions = { rows: new Int32Array(0), cols: new Int32Array(0) };

/** What `nlp` is written over. */
export type InPlace = Pick<Evaluator, keyof Evaluator>;

/** The steps of NestedEngine, on the workspace's arrays. It leaves to that engine the points with an infinite slope. */
export class NestedEvaluator implements InPlace {
  private readonly elimination: Elimination<Float64Array>;

  constructor(
    protected readonly space: Workspace,
    private readonly engine: Engine<Float64Array, number>,
    protected readonly parameters: Float64Array,
  ) {
    this.elimination = space.elimination;
  }

  objective(x: Float64Array): number {
    return this.space.outer.objective(this.at(x));
  }

  gradient(x: Float64Array, g: Float64Array): number {
    const { outer, adjoints, gradientByX } = this.space;
    const f = outer.gradient(this.at(x), adjoints);
    this.elimination.pullBack(adjoints);
    g.set(gradientByX);
    return f;
  }

  constraints(x: Float64Array, out: Float64Array): void {
    if (out.length) this.space.outer.constraints(this.at(x), out);
  }

  jacobianStructure(): Positions {
    return this.elimination.dependencies.model.constraints.count ? this.space.jacobian().reduced : NO_ENTRIES;
  }

  jacobian(x: Float64Array, constraints: Float64Array, entries: Float64Array): void {
    if (!constraints.length) return;
    const { values, reduced } = this.space.jacobian();
    this.space.outer.jacobian(this.at(x), constraints, values);
    this.elimination.taped();
    reduced.evaluate(values, entries);
  }

  jacobianProduct(x: Float64Array, v: Float64Array, out: Float64Array): void {
    const { outer, tangents } = this.space;
    const inputs = this.at(x);
    if (this.elimination.pushForward(v, tangents)) outer.jacobianProduct(inputs, tangents, out);
    else out.set(this.engine.jacobianProduct(x, undefined, v));
  }

  transposedProduct(x: Float64Array, w: Float64Array, out: Float64Array): void {
    const { outer, adjoints, gradientByX } = this.space;
    outer.transposedProduct(this.at(x), w, adjoints);
    this.elimination.pullBack(adjoints);
    out.set(gradientByX);
  }

  hessianStructure(): Positions {
    return this.space.hessian().reduced;
  }

  hessian(x: Float64Array, y: Float64Array, objectiveWeight: number, entries: Float64Array): void {
    const { outer, inner, multipliers } = this.space;
    const { values, ofOuter, ofInner, reduced } = this.space.hessian();
    const inputs = this.at(x);
    outer.hessian(inputs, y, objectiveWeight, ofOuter);
    if (multipliers.length) inner.hessian(inputs, this.adjoin(y, objectiveWeight), 0, ofInner);
    this.elimination.taped();
    reduced.evaluate(values, entries);
  }

  hessianProduct(
    x: Float64Array,
    y: Float64Array | undefined,
    objectiveWeight: number,
    v: Float64Array,
    out: Float64Array,
  ): void {
    const { outer, inner, multipliers, tangents, product, addend } = this.space;
    const inputs = this.at(x);
    if (!this.elimination.pushForward(v, tangents)) return this.carefulProduct(x, y, objectiveWeight, v, out);
    outer.hessianProduct(inputs, y, objectiveWeight, tangents, product);
    if (multipliers.length) inner.hessianProduct(inputs, this.adjoin(y, objectiveWeight), 0, tangents, addend);
    this.finishProduct(out);
  }

  hessianProductAt(x: Float64Array, y: Float64Array, weight: number): (v: Float64Array, out: Float64Array) => void {
    const { outer, inner, multipliers, tangents, product, addend } = this.space;
    const point = { x: x.slice(), y: y.slice() };
    const inputs = this.at(x);
    const byOuter = outer.hessianProductAt(inputs, y, weight);
    const byInner = multipliers.length ? inner.hessianProductAt(inputs, this.adjoin(y, weight), 0) : undefined;
    return (v, out) => {
      this.at(point.x);
      if (!this.elimination.pushForward(v, tangents)) return this.carefulProduct(point.x, point.y, weight, v, out);
      byOuter(tangents, product);
      byInner?.(tangents, addend);
      this.finishProduct(out);
    };
  }

  private at(x: Float64Array): Float64Array {
    return this.elimination.at(x, this.parameters);
  }

  /** The multipliers of the inner model, at the present point. */
  private adjoin(y: Float64Array | undefined, objectiveWeight: number): Float64Array {
    const { outer, adjoints, addend, multipliers } = this.space;
    const { inputs, n } = this.elimination;
    if (y?.length) outer.transposedProduct(inputs, y, adjoints);
    else adjoints.fill(0);
    if (objectiveWeight !== 0) {
      outer.gradient(inputs, addend);
      for (let k = n; k < adjoints.length; k++) adjoints[k] += objectiveWeight * addend[k];
    }
    return this.elimination.multipliers(this.elimination.pullBack(adjoints), multipliers);
  }

  private finishProduct(out: Float64Array): void {
    const { product, addend, multipliers, productByX } = this.space;
    if (multipliers.length) for (let k = 0; k < product.length; k++) product[k] += addend[k];
    this.elimination.pullBack(product);
    out.set(productByX);
  }

  private carefulProduct(
    x: Float64Array,
    y: Float64Array | undefined,
    weight: number,
    v: Float64Array,
    out: Float64Array,
  ): void {
    const product = this.engine.hessianProduct(x, { objective: false, multipliers: y }, v);
    const ofObjective = weight === 0 ? undefined : this.engine.hessianProduct(x, { objective: true }, v);
    out.set(product.map((entry, j) => entry + (ofObjective ? weight * ofObjective[j] : 0)));
  }
}
