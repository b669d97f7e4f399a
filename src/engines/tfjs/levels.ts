import * as tf from '@tensorflow/tfjs-core';
import { listAt } from '../../model/lists.js';
import type { NestedModel } from '../nested/dependencies.js';
import { LinearMap } from './linear-map.js';
import { GroupNetwork, type LoweredTypes } from './network.js';
import { stacked, unstacked } from './tensors.js';

/** x, or the intermediates of one level: a tensor that later levels read rows of. */
interface Source {
  /** The rows that are read, by reader. */
  readonly rows: number[];
  readonly readers: { readonly level: number; count: number }[];
}

/**
 * The intermediates as tensor operations, a level at a time, so that tf.grad differentiates through them.
 * Each level gets only the rows that it reads, which keeps the cost linear in the depth.
 */
export class Levels {
  private readonly networks: GroupNetwork[] = [];
  private readonly sources: (Source & { readonly gather: LinearMap })[];

  constructor(model: NestedModel, types: LoweredTypes) {
    const { variables, intermediates } = model;
    const { levels } = intermediates;
    const firstInput = [0, ...levels.map((k) => variables.count + k)];
    const sourceOf = new Int32Array(variables.count + intermediates.count);
    const sources = Array.from(levels, (_, source): Source => {
      sourceOf.fill(source, firstInput[source], firstInput[source + 1]);
      return { rows: [], readers: [] };
    });

    for (let level = 0; level + 1 < levels.length; level++) {
      const groups = intermediates.groups.subarray(levels[level], levels[level + 1]);
      const inputs = inputsOf(model, groups);
      this.networks.push(
        new GroupNetwork(model, types, groups, new Map(Array.from(inputs, (input, row) => [input, row]))),
      );
      for (const input of inputs) {
        const { rows, readers } = sources[sourceOf[input]];
        rows.push(input - firstInput[sourceOf[input]]);
        if (readers.at(-1)?.level !== level) readers.push({ level, count: 0 });
        readers[readers.length - 1].count++;
      }
    }
    this.sources = sources.map((source) => ({
      ...source,
      gather: LinearMap.fromRows(source.rows.map((index) => [{ index, weight: 1 }])),
    }));
  }

  /** The rows of x, and then those of z. */
  inputs(x: tf.Tensor): tf.Tensor {
    const received = this.networks.map((): tf.Tensor[] => []);
    const all = this.sources.map(({ gather, readers }, source) => {
      const values = source ? this.networks[source - 1].values(stacked(received[source - 1], x)) : x;
      const pieces = unstacked(
        gather.times(values),
        readers.map(({ count }) => count),
      );
      readers.forEach(({ level }, k) => received[level].push(pieces[k]));
      return values;
    });
    return stacked(all, x);
  }
}

/** The inputs that some groups read, ascending. */
function inputsOf({ groups, elements }: NestedModel, list: Int32Array): Int32Array {
  const inputs = new Set<number>();
  for (const group of list) {
    for (const input of listAt(groups.linear, group)) inputs.add(input);
    for (const element of listAt(groups.elements, group)) {
      for (const input of listAt(elements.variables, element)) inputs.add(input);
    }
  }
  return Int32Array.from(inputs).sort();
}
