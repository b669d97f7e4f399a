import * as tf from '@tensorflow/tfjs-core';
import { weightedAt, type Weighted } from '../../model/lists.js';
import type { Model } from '../../model/model.js';
import type { LocalDerivatives } from '../assembly/chain-rule.js';
import { internalVariables } from '../assembly/structure.js';
import type { TensorFunction } from './function.js';
import { Layer } from './layer.js';
import { LinearMap } from './linear-map.js';
import { column, stacked, widthOf } from './tensors.js';

/** The function of each element and group. Instances of one type share theirs. */
export interface LoweredTypes {
  ofElement(element: number): TensorFunction;
  ofGroup(group: number): TensorFunction;
}

/**
 * A list of groups as a function from points to their values, both with a column for each point. It evaluates only
 * what those groups use, so a NaN elsewhere in the model cannot reach them.
 */
export class GroupNetwork {
  private readonly elements: Layer;
  private readonly groups: Layer;
  private readonly inListOrder: LinearMap;
  private readonly scales: Float64Array;

  constructor(
    model: Model,
    types: LoweredTypes,
    private readonly list: Int32Array,
    /** For a level of intermediates, which is given only the inputs that it reads: the row of each. */
    private readonly rowOf?: ReadonlyMap<number, number>,
  ) {
    const { elements, groups } = model;
    this.elements = new Layer(elementsOf(model, list), {
      parameters: elements.parameters,
      functionOf: types.ofElement,
      variablesOf: (element) => internalVariables(model, element).map((sum) => this.overRows(sum, 0)),
    });
    this.groups = new Layer(list, {
      parameters: groups.parameters,
      functionOf: types.ofGroup,
      variablesOf: (group) => [this.argumentTerms(model, group)],
    });
    this.inListOrder = LinearMap.fromRows(
      Array.from(list, (group) => [{ index: this.groups.rowOf(group), weight: 1 }]),
    );
    this.scales = Float64Array.from(list, (group) => groups.scale[group]);
  }

  lists(groups: Int32Array): boolean {
    return groups.length === this.list.length && groups.every((group, k) => group === this.list[k]);
  }

  /** F(a)/σ for each group of the list. */
  values(x: tf.Tensor): tf.Tensor {
    if (!this.list.length || !widthOf(x)) return tf.zeros([this.list.length, widthOf(x)]);
    return tf.div(this.inListOrder.times(this.groups.values(this.groupSource(x))), column(this.scales));
  }

  /** The derivatives of the element and group functions up to `order`, for each point. */
  localDerivatives(x: tf.Tensor, order: 1 | 2): LocalDerivatives<number>[] {
    if (!widthOf(x)) return [];
    const orders = order === 1 ? ([1] as const) : ([1, 2] as const);
    const source = this.groupSource(x);
    const ofElements = orders.map((order) => this.elements.derivatives(order, x));
    const ofGroups = orders.map((order) => this.groups.derivatives(order, source));
    return Array.from({ length: widthOf(x) }, (_, point) => ({
      ofElement: (element, order) => ofElements[order - 1](element, point),
      ofGroup: (group, order) => ofGroups[order - 1](group, point),
    }));
  }

  /** The elements' values, then x, then 1: each group's argument is a weighted sum of these rows. */
  private groupSource(x: tf.Tensor): tf.Tensor {
    return stacked([this.elements.values(x, this.rowOf !== undefined), x, tf.ones([1, widthOf(x)])], x);
  }

  private overRows(sum: readonly Weighted[], first: number): Weighted[] {
    return sum.map(({ index, weight }) => ({ index: first + (this.rowOf?.get(index) ?? index), weight }));
  }

  private argumentTerms({ groups, variables }: Model, group: number): Weighted[] {
    const firstVariable = this.elements.size;
    return [
      ...weightedAt(groups.elements, group).map(({ index, weight }) => ({ index: this.elements.rowOf(index), weight })),
      ...this.overRows(weightedAt(groups.linear, group), firstVariable),
      { index: firstVariable + (this.rowOf?.size ?? variables.count), weight: -groups.constant[group] },
    ];
  }
}

function* elementsOf({ groups }: Model, list: Int32Array): Generator<number> {
  const { start, items } = groups.elements;
  for (const group of list) for (let k = start[group]; k < start[group + 1]; k++) yield items[k];
}
