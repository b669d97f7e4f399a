import type * as tf from '@tensorflow/tfjs-core';
import type { Weighted } from '../../model/lists.js';
import type { Ragged } from '../../model/model.js';
import type { PartialDerivative } from '../assembly/chain-rule.js';
import type { Inputs, TensorFunction } from './function.js';
import { LinearMap } from './linear-map.js';
import { column, stacked, unstacked, widthOf } from './tensors.js';
import { hidingUnused } from './unused.js';

/** What a layer needs to know of a model's elements, or of its groups. */
export interface Instances {
  readonly parameters: Ragged<Float64Array>;
  functionOf(instance: number): TensorFunction;
  /** Each variable of the instance's function, as a weighted sum of rows of the layer's source. */
  variablesOf(instance: number): Weighted[][];
}

/** The derivatives of one instance's function at one point of a batch. */
export type DerivativeTable = (instance: number, point: number) => PartialDerivative<number>[];

/** The instances that share a type. */
interface Block {
  readonly fn: TensorFunction;
  readonly members: readonly number[];
  readonly arity: number;
  readonly parameters: readonly Float64Array[];
}

/** Some elements, or some groups: one sparse product forms all their variables, and each type is applied once. */
export class Layer {
  private readonly blocks: Block[] = [];
  private readonly places = new Map<number, { block: number; position: number; row: number }>();
  private readonly variables: LinearMap;

  constructor(members: Iterable<number>, instances: Instances) {
    const byType = new Map<TensorFunction, number[]>();
    for (const member of new Set(members)) {
      const fn = instances.functionOf(member);
      if (!byType.get(fn)?.push(member)) byType.set(fn, [member]);
    }
    for (const [fn, members] of byType) {
      const block = this.blocks.length;
      members.forEach((member, position) => this.places.set(member, { block, position, row: this.places.size }));
      const arity = instances.variablesOf(members[0]).length;
      this.blocks.push({ fn, members, arity, parameters: parameterColumns(instances.parameters, members) });
    }
    this.variables = LinearMap.fromRows(variableRows(this.blocks, instances));
  }

  /** The number of rows of `values`. */
  get size(): number {
    return this.places.size;
  }

  rowOf(instance: number): number {
    return this.placeOf(instance).row;
  }

  values(source: tf.Tensor, hidesUnused = false): tf.Tensor {
    const values = this.inputs(source).map((inputs, k) => {
      const value = (given: Inputs): tf.Tensor => this.blocks[k].fn.value(given);
      return hidesUnused ? hidingUnused(value, inputs) : value(inputs);
    });
    return stacked(values, source);
  }

  derivatives(order: 1 | 2, source: tf.Tensor): DerivativeTable {
    const width = widthOf(source);
    const byBlock = this.inputs(source).map((inputs, k) => this.blocks[k].fn.derivatives(order, inputs));
    return (instance, point) => {
      const { block, position } = this.placeOf(instance);
      const at = position * width + point;
      return byBlock[block].map(({ variables, value, scale }) => ({ variables, value: value[at], scale: scale?.[at] }));
    };
  }

  private inputs(source: tf.Tensor): Inputs[] {
    const heights = this.blocks.flatMap(({ members, arity }) => new Array<number>(arity).fill(members.length));
    const pieces = unstacked(this.variables.times(source), heights);
    let next = 0;
    return this.blocks.map(({ members, arity, parameters }) => ({
      shape: [members.length, widthOf(source)],
      variables: pieces.slice(next, (next += arity)),
      parameters: parameters.map(column),
    }));
  }

  private placeOf(instance: number): { block: number; position: number; row: number } {
    const place = this.places.get(instance);
    if (!place) throw new RangeError(`Instance ${instance} is not in this layer`);
    return place;
  }
}

function parameterColumns({ start, items }: Ragged<Float64Array>, members: readonly number[]): Float64Array[] {
  const length = start[members[0] + 1] - start[members[0]];
  return Array.from({ length }, (_, k) => Float64Array.from(members, (member) => items[start[member] + k]));
}

/** By type, then by variable, then by instance. */
function* variableRows(blocks: readonly Block[], instances: Instances): Generator<Weighted[]> {
  for (const { members, arity } of blocks) {
    const variables = members.map((member) => instances.variablesOf(member));
    for (let k = 0; k < arity; k++) for (const ofMember of variables) yield ofMember[k];
  }
}
