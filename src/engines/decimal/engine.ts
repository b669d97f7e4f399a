import type { Decimal } from 'decimal.js';
import type { DerivativeSource } from '../../model/derivatives.js';
import { DEFAULT_LIMITS, type Limits } from '../../model/limits.js';
import type { Model, Triplets } from '../../model/model.js';
import { ChainRule } from '../assembly/chain-rule.js';
import { dot, stackRows, sumProducts, type Scalars, type SparseVector } from '../assembly/sparse.js';
import { selectedGroups } from '../assembly/structure.js';
import type { Combination, Engine, Numbers, Selection } from '../engine.js';
import { Dependencies, isNested, parametersOf } from '../nested/dependencies.js';
import { Elimination } from '../nested/elimination.js';
import { NestedEngine } from '../nested/engine.js';
import { DecimalArithmetic } from './arithmetic.js';
import { DecimalFunction } from './function.js';
import { decimalNumbers, decimalScalars } from './numbers.js';
import { DecimalPoint, type DecimalModel } from './point.js';

export interface DecimalOptions {
  readonly derivatives?: DerivativeSource;
  readonly limits?: Partial<Limits>;
}

/** The engine for any model, with or without intermediates. */
export function decimalEngine(
  model: Model,
  ndigits: number,
  options: DecimalOptions = {},
): Engine<Decimal[], Decimal.Value> {
  if (!isNested(model)) return new DecimalEngine(model, ndigits, options);
  const dependencies = new Dependencies(model);
  const [outer, inner] = [dependencies.outer, dependencies.inner].map(
    (part) => new DecimalEngine(part, ndigits, options),
  );
  const complete = (inputs: Decimal[]): void => outer.complete(inputs, dependencies.n, model.intermediates.groups);
  const elimination = new Elimination(dependencies, { outer, inner, complete }, options.limits?.nonzeros);
  return new NestedEngine(elimination, outer.numbers.read(parametersOf(model), 'a parameter'));
}

/** Evaluates a plain model as it is written, rounding its data and the result of every operation to `ndigits` digits. */
export class DecimalEngine implements Engine<Decimal[], Decimal.Value> {
  readonly numbers: Numbers<Decimal[], Decimal.Value>;
  private readonly scalars: Scalars<Decimal>;
  private readonly problem: DecimalModel;
  private readonly maxNonzeros: number;
  /** Decimals are slow, and several results are usually wanted at one point. */
  private lastPoint?: DecimalPoint;

  constructor(
    private readonly model: Model,
    ndigits: number,
    { derivatives = 'ad', limits }: DecimalOptions = {},
  ) {
    const arithmetic = new DecimalArithmetic(ndigits);
    this.numbers = decimalNumbers(arithmetic);
    this.scalars = decimalScalars(arithmetic);
    this.maxNonzeros = limits?.nonzeros ?? DEFAULT_LIMITS.nonzeros;
    this.problem = {
      model,
      scalars: this.scalars,
      elementFunctions: model.elementTypes.map((type) => new DecimalFunction(type, arithmetic, derivatives)),
      groupFunctions: model.groupTypes.map((type) => new DecimalFunction(type, arithmetic, derivatives)),
    };
  }

  value(x: Decimal[], { objective, multipliers, selection }: Combination<Decimal[]>): Decimal {
    const f = objective ? this.objective(x) : this.scalars.of(0);
    if (!multipliers) return f;
    return this.constraints(x, selection).reduce((sum, c, k) => sum.plus(multipliers[k].times(c)), f);
  }

  gradient(x: Decimal[], of: Combination<Decimal[]>): { value: Decimal; gradient: Decimal[] } {
    const { objective, multipliers, selection } = of;
    const chainRule = this.chainRule(x);
    const gradient = this.numbers.zeros(x.length);
    if (objective) {
      const one = this.scalars.of(1);
      for (const group of this.model.objective.groups) this.addMultiple(gradient, one, chainRule.gradient(group));
      for (const [index, value] of this.quadraticGradient(x).entries()) gradient[index] = gradient[index].plus(value);
    }
    if (multipliers) {
      selectedGroups(this.model, selection).forEach((group, k) => {
        if (!multipliers[k].isZero()) this.addMultiple(gradient, multipliers[k], chainRule.gradient(group));
      });
    }
    return { value: this.value(x, of), gradient };
  }

  hessian(x: Decimal[], of: Combination<Decimal[]>): Triplets<Decimal[]> {
    return sumProducts(this.scalars, this.chainRule(x).hessian(of), this.maxNonzeros);
  }

  hessianProduct(x: Decimal[], of: Combination<Decimal[]>, v: Decimal[]): Decimal[] {
    const product = this.numbers.zeros(x.length);
    for (const { scale, left, right } of this.chainRule(x).hessian(of)) {
      this.addMultiple(product, scale.times(dot(this.scalars, right, v)), left);
    }
    return product;
  }

  constraints(x: Decimal[], selection: Selection): Decimal[] {
    const point = this.point(x);
    return Array.from(selectedGroups(this.model, selection), (group) => point.groupValue(group));
  }

  jacobian(x: Decimal[], selection: Selection): { values: Decimal[]; jacobian: Triplets<Decimal[]> } {
    const jacobian = stackRows(this.chainRule(x).jacobian(selection), this.maxNonzeros);
    return { values: this.constraints(x, selection), jacobian };
  }

  jacobianProduct(x: Decimal[], selection: Selection, v: Decimal[]): Decimal[] {
    return Array.from(this.chainRule(x).jacobian(selection), (row) => dot(this.scalars, row, v));
  }

  constraintHessians(x: Decimal[], selection: Selection): Triplets<Decimal[]>[] {
    const chainRule = this.chainRule(x);
    return Array.from(selectedGroups(this.model, selection), (group) =>
      sumProducts(this.scalars, chainRule.groupHessian(group), this.maxNonzeros),
    );
  }

  /** For a lifted model: sets each of the inputs from `first` on to the value of its group, in order. */
  complete(inputs: Decimal[], first: number, groups: Int32Array): void {
    const point = new DecimalPoint(this.problem, inputs);
    groups.forEach((group, k) => (inputs[first + k] = point.groupValue(group)));
  }

  private objective(x: Decimal[]): Decimal {
    const { groups, quadratic } = this.model.objective;
    const point = this.point(x);
    let f = this.scalars.of(0);
    for (const group of groups) f = f.plus(point.groupValue(group));
    quadratic.values.forEach((entry, k) => {
      const [row, col] = [quadratic.rows[k], quadratic.cols[k]];
      const term = this.scalars.of(entry).times(x[row]).times(x[col]);
      f = f.plus(row === col ? term.div(2) : term);
    });
    return f;
  }

  /** Hx, for the objective's term ½xᵀHx. */
  private quadraticGradient(x: Decimal[]): Decimal[] {
    const { rows, cols, values } = this.model.objective.quadratic;
    const gradient = this.numbers.zeros(x.length);
    values.forEach((entry, k) => {
      const [row, col, value] = [rows[k], cols[k], this.scalars.of(entry)];
      gradient[row] = gradient[row].plus(value.times(x[col]));
      if (row !== col) gradient[col] = gradient[col].plus(value.times(x[row]));
    });
    return gradient;
  }

  private addMultiple(target: Decimal[], factor: Decimal, vector: SparseVector<Decimal>): void {
    for (const [index, value] of vector) target[index] = target[index].plus(this.scalars.mul(factor, value));
  }

  private chainRule(x: Decimal[]): ChainRule<Decimal> {
    return new ChainRule(this.model, this.scalars, this.point(x));
  }

  private point(x: Decimal[]): DecimalPoint {
    if (!this.lastPoint?.isAt(x)) this.lastPoint = new DecimalPoint(this.problem, [...x]);
    return this.lastPoint;
  }
}
