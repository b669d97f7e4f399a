import { weightedAt } from '../../model/lists.js';
import { TRIVIAL, type Model } from '../../model/model.js';
import type { Combination, Selection } from '../engine.js';
import { addEntry, type OuterProduct, type Scalars, type SparseVector } from './sparse.js';
import { internalVariables, selectedGroups } from './structure.js';

/** A derivative of a function by its own variables: one of them, or two with the larger first. */
export interface PartialDerivative<T> {
  readonly variables: readonly number[];
  readonly value: T;
  /** Present for a group's second derivative, which is then value/scale². It may be out of range by itself. */
  readonly scale?: T;
}

/** The derivatives of each element and nontrivial group function at one point, less those identically zero. */
export interface LocalDerivatives<T> {
  ofElement(element: number, order: 1 | 2): readonly PartialDerivative<T>[];
  ofGroup(group: number, order: 1 | 2): readonly PartialDerivative<T>[];
}

/** Carries the derivatives of elements and groups to the problem's variables, in any kind of number. */
export class ChainRule<T> {
  constructor(
    private readonly model: Model,
    private readonly scalars: Scalars<T>,
    private readonly local: LocalDerivatives<T>,
  ) {}

  /** The gradient of F(a)/σ, which is F′∇a/σ. */
  gradient(group: number): SparseVector<T> {
    const { of, mul, div } = this.scalars;
    const slope = this.slope(group);
    if (slope === undefined) return new Map();
    const scale = of(this.model.groups.scale[group]);
    const gradient = this.argumentGradient(group);
    for (const [index, value] of gradient) gradient.set(index, div(mul(slope, value), scale));
    return gradient;
  }

  /** The rows of the Jacobian, one at a time. */
  *jacobian(selection: Selection): Generator<SparseVector<T>> {
    for (const group of selectedGroups(this.model, selection)) yield this.gradient(group);
  }

  /** Products that add up to the Hessian of a combination. */
  *hessian({ objective, multipliers, selection }: Combination<ArrayLike<T>>): Generator<OuterProduct<T>> {
    if (objective) {
      for (const group of this.model.objective.groups) yield* this.groupHessian(group);
      yield* this.quadraticHessian();
    }
    if (!multipliers) return;
    for (const [k, group] of selectedGroups(this.model, selection).entries()) {
      // A constraint whose multiplier is 0 keeps its place in the pattern, but adds nothing, even where it is NaN.
      const isOff = this.scalars.isZero(multipliers[k]);
      for (const product of this.groupHessian(group, multipliers[k])) yield isOff ? this.zeroed(product) : product;
    }
  }

  /** The Hessian of multiplier·F(a)/σ, which is multiplier·(F″∇a∇aᵀ + F′Σ wUᵀ∇²f U)/σ. */
  *groupHessian(group: number, multiplier = this.scalars.of(1)): Generator<OuterProduct<T>> {
    const { of, mul, div } = this.scalars;
    const { groups } = this.model;
    const scaled = (derivative: T): T => mul(multiplier, div(derivative, of(groups.scale[group])));

    if (groups.type[group] !== TRIVIAL) {
      for (const curvature of this.local.ofGroup(group, 2)) {
        const gradient = this.argumentGradient(group);
        if (curvature.scale) for (const [index, value] of gradient) gradient.set(index, div(value, curvature.scale));
        yield { scale: scaled(curvature.value), left: gradient, right: gradient };
      }
    }
    const slope = this.slope(group);
    if (slope === undefined) return;
    const factor = scaled(slope);
    for (const { index, weight } of weightedAt(groups.elements, group)) {
      yield* this.elementHessian(index, mul(factor, of(weight)));
    }
  }

  private zeroed({ left, right }: OuterProduct<T>): OuterProduct<T> {
    const zero = this.scalars.of(0);
    const zeros = (vector: SparseVector<T>): SparseVector<T> => new Map(Array.from(vector.keys(), (k) => [k, zero]));
    return { scale: zero, left: zeros(left), right: zeros(right) };
  }

  private *quadraticHessian(): Generator<OuterProduct<T>> {
    const { of } = this.scalars;
    const { rows, cols, values } = this.model.objective.quadratic;
    const unit = (index: number): SparseVector<T> => new Map([[index, of(1)]]);
    for (let k = 0; k < values.length; k++) {
      yield { scale: of(values[k]), left: unit(rows[k]), right: unit(cols[k]) };
      if (rows[k] !== cols[k]) yield { scale: of(values[k]), left: unit(cols[k]), right: unit(rows[k]) };
    }
  }

  /** F′, unless it is identically zero. */
  private slope(group: number): T | undefined {
    return this.model.groups.type[group] === TRIVIAL ? this.scalars.of(1) : this.local.ofGroup(group, 1)[0]?.value;
  }

  private argumentGradient(group: number): SparseVector<T> {
    const { model, scalars } = this;
    const { of, mul } = scalars;
    const gradient: SparseVector<T> = new Map();
    for (const element of weightedAt(model.groups.elements, group)) {
      const internal = internalVariables(model, element.index);
      for (const { variables, value } of this.local.ofElement(element.index, 1)) {
        const weighted = mul(of(element.weight), value);
        for (const { index, weight } of internal[variables[0]]) {
          addEntry(scalars, gradient, index, mul(weighted, of(weight)));
        }
      }
    }
    for (const { index, weight } of weightedAt(model.groups.linear, group))
      addEntry(scalars, gradient, index, of(weight));
    return gradient;
  }

  private *elementHessian(element: number, factor: T): Generator<OuterProduct<T>> {
    const { scalars } = this;
    const internal = internalVariables(this.model, element).map((terms) => {
      const vector: SparseVector<T> = new Map();
      for (const { index, weight } of terms) addEntry(scalars, vector, index, scalars.of(weight));
      return vector;
    });
    for (const { variables, value } of this.local.ofElement(element, 2)) {
      const [row, column] = variables;
      const scale = scalars.mul(factor, value);
      yield { scale, left: internal[row], right: internal[column] };
      if (row !== column) yield { scale, left: internal[column], right: internal[row] };
    }
  }
}
