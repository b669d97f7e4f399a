import type { Decimal } from 'decimal.js';
import { listAt, weightedAt, type Weighted } from '../../model/lists.js';
import { TRIVIAL, type Model } from '../../model/model.js';
import type { LocalDerivatives, PartialDerivative } from '../assembly/chain-rule.js';
import type { Scalars } from '../assembly/sparse.js';
import { internalVariables } from '../assembly/structure.js';
import type { DecimalFunction, Inputs, Order } from './function.js';

export interface DecimalModel {
  readonly model: Model;
  readonly scalars: Scalars<Decimal>;
  readonly elementFunctions: readonly DecimalFunction[];
  readonly groupFunctions: readonly DecimalFunction[];
}

/** One element or group at one point. */
class Instance {
  private readonly known: PartialDerivative<Decimal>[][] = [];

  constructor(
    private readonly fn: DecimalFunction,
    private readonly inputs: Inputs,
  ) {}

  get value(): Decimal {
    return this.derivatives(0)[0].value;
  }

  derivatives(order: Order): PartialDerivative<Decimal>[] {
    return (this.known[order] ??= this.fn.derivatives(order, this.inputs));
  }
}

/** The elements and groups at one point, each evaluated when first needed and then kept. */
export class DecimalPoint implements LocalDerivatives<Decimal> {
  private readonly elements = new Map<number, Instance>();
  private readonly groups = new Map<number, Instance>();

  constructor(
    private readonly problem: DecimalModel,
    private readonly x: readonly Decimal[],
  ) {}

  isAt(x: readonly Decimal[]): boolean {
    // The sign tells 0 from −0.
    return this.x.every((entry, i) => entry.eq(x[i]) && entry.isNegative() === x[i].isNegative());
  }

  /** F(a)/σ */
  groupValue(group: number): Decimal {
    const { model, scalars } = this.problem;
    const value = model.groups.type[group] === TRIVIAL ? this.argument(group) : this.group(group).value;
    return scalars.div(value, scalars.of(model.groups.scale[group]));
  }

  ofElement(element: number, order: Order): PartialDerivative<Decimal>[] {
    return this.element(element).derivatives(order);
  }

  ofGroup(group: number, order: Order): PartialDerivative<Decimal>[] {
    return this.group(group).derivatives(order);
  }

  private element(index: number): Instance {
    const known = this.elements.get(index);
    if (known) return known;
    const { model, scalars, elementFunctions } = this.problem;
    const instance = new Instance(elementFunctions[model.elements.type[index]], {
      variables: internalVariables(model, index).map((terms) => this.sum(this.timesX(terms))),
      parameters: Array.from(listAt(model.elements.parameters, index), scalars.of),
    });
    this.elements.set(index, instance);
    return instance;
  }

  private group(index: number): Instance {
    const known = this.groups.get(index);
    if (known) return known;
    const { model, scalars, groupFunctions } = this.problem;
    const instance = new Instance(groupFunctions[model.groups.type[index]], {
      variables: [this.argument(index)],
      parameters: Array.from(listAt(model.groups.parameters, index), scalars.of),
    });
    this.groups.set(index, instance);
    return instance;
  }

  /** The elements, then the linear terms, then the constant, summed from the left. */
  private argument(group: number): Decimal {
    const { groups } = this.problem.model;
    const { of, mul } = this.problem.scalars;
    const elements = weightedAt(groups.elements, group).map((term) =>
      mul(of(term.weight), this.element(term.index).value),
    );
    return this.sum([...elements, ...this.timesX(weightedAt(groups.linear, group)), of(-groups.constant[group])]);
  }

  private timesX(terms: readonly Weighted[]): Decimal[] {
    const { of, mul } = this.problem.scalars;
    return terms.map(({ index, weight }) => mul(of(weight), this.x[index]));
  }

  private sum(terms: readonly Decimal[]): Decimal {
    const { of, add } = this.problem.scalars;
    return terms.length ? terms.reduce((total, term) => add(total, term)) : of(0);
  }
}
