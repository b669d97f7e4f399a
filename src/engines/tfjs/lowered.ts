import * as tf from '@tensorflow/tfjs-core';
import { Graph } from '../../graph/graph.js';
import { withFreeIntermediates } from '../../model/lift.js';
import { TRIVIAL, type Model } from '../../model/model.js';
import { selectedGroups } from '../assembly/structure.js';
import type { Combination, Selection } from '../engine.js';
import { isNested } from '../nested/dependencies.js';
import { GroupFunction, TensorFunction } from './function.js';
import { Levels } from './levels.js';
import { LinearMap } from './linear-map.js';
import { GroupNetwork, type LoweredTypes } from './network.js';
import { column } from './tensors.js';

/** Enough for f, c and L, and for the last two on one selection of constraints. */
const NETWORKS_KEPT = 5;

/** A model as functions of a tensor with a column for each point. They run on whichever backend is active. */
export class LoweredModel {
  private readonly types: LoweredTypes;
  private recent: GroupNetwork[] = [];
  private quadraticFactors?: readonly [LinearMap, LinearMap];
  private readonly model: Model;
  private readonly levels?: Levels;

  constructor(model: Model) {
    this.model = withFreeIntermediates(model);
    const ofElements = model.elementTypes.map((type) => new TensorFunction(type.value));
    const ofGroups = model.groupTypes.map((type) => new GroupFunction(type.value));
    const identity = new TensorFunction(new Graph().variable(0));
    this.types = {
      ofElement: (element) => ofElements[model.elements.type[element]],
      ofGroup: (group) => (model.groups.type[group] === TRIVIAL ? identity : ofGroups[model.groups.type[group]]),
    };
    if (isNested(model)) this.levels = new Levels(model, this.types);
  }

  /** The rows of x, and then those of the intermediates. */
  inputs(x: tf.Tensor): tf.Tensor {
    return this.levels && x.size ? this.levels.inputs(x) : x;
  }

  /** A row for each constraint. */
  constraintValues(x: tf.Tensor, selection: Selection): tf.Tensor {
    return this.constraints(selection).values(this.inputs(x));
  }

  /** One value for each point. */
  combination(points: tf.Tensor, { objective, multipliers, selection }: Combination<Float64Array>): tf.Tensor {
    const x = this.inputs(points);
    const terms = objective ? [this.network(this.model.objective.groups).values(x), this.quadraticTerms(x)] : [];
    if (multipliers?.length) terms.push(tf.mul(this.constraints(selection).values(x), column(multipliers)));
    const sums = terms.filter((term) => term.size > 0).map((term) => tf.sum(term, 0));
    return sums.length ? sums.reduce((total, sum) => tf.add(total, sum)) : tf.zeros(x.shape.slice(1));
  }

  constraints(selection: Selection): GroupNetwork {
    return this.network(selectedGroups(this.model, selection));
  }

  /** Every group that a combination uses. */
  groupsOf({ objective, multipliers, selection }: Combination<Float64Array>): GroupNetwork {
    const ofObjective = objective ? this.model.objective.groups : [];
    const ofConstraints = multipliers ? selectedGroups(this.model, selection) : [];
    return this.network(Int32Array.from([...ofObjective, ...ofConstraints]));
  }

  private network(list: Int32Array): GroupNetwork {
    const network = this.recent.find((known) => known.lists(list)) ?? new GroupNetwork(this.model, this.types, list);
    this.recent = [network, ...this.recent.filter((known) => known !== network)].slice(0, NETWORKS_KEPT);
    return network;
  }

  /** ½xᵀHx, as one product for each entry of the lower triangle. */
  private quadraticTerms(x: tf.Tensor): tf.Tensor {
    const [left, right] = (this.quadraticFactors ??= quadraticFactors(this.model));
    return tf.mul(left.times(x), right.times(x));
  }
}

function quadraticFactors({ objective }: Model): [LinearMap, LinearMap] {
  const { rows, cols, values } = objective.quadratic;
  const terms = rows.map((_, k) => k);
  const coefficients = values.map((value, k) => (rows[k] === cols[k] ? value / 2 : value));
  return [
    new LinearMap(terms.length, { rows: terms, cols: rows, values: coefficients }),
    new LinearMap(terms.length, { rows: terms, cols, values: values.map(() => 1) }),
  ];
}
