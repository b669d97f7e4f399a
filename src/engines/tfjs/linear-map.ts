import * as tf from '@tensorflow/tfjs-core';
import type { Weighted } from '../../model/lists.js';
import type { Triplets } from '../../model/model.js';
import { withGradient } from './autodiff.js';
import { column, widthOf } from './tensors.js';

/** A constant sparse matrix that multiplies tensors. It holds none itself, so there is nothing to dispose of. */
export class LinearMap {
  constructor(
    private readonly height: number,
    private readonly entries: Triplets,
  ) {}

  static fromRows(rows: Iterable<readonly Weighted[]>): LinearMap {
    const [inRow, inColumn, values]: number[][] = [[], [], []];
    let height = 0;
    for (const terms of rows) {
      for (const { index, weight } of terms) {
        inRow.push(height);
        inColumn.push(index);
        values.push(weight);
      }
      height++;
    }
    const entries = { rows: new Int32Array(inRow), cols: new Int32Array(inColumn), values: new Float64Array(values) };
    return new LinearMap(height, entries);
  }

  /** Its rule is the transposed product, because the stock rule of tf.gather takes quadratic time. */
  times(x: tf.Tensor): tf.Tensor {
    const { rows, cols, values } = this.entries;
    const shape = [this.height, widthOf(x)];
    if (!values.length || !x.size) return tf.zeros(shape);
    const transposed = new LinearMap(x.shape[0], { rows: cols, cols: rows, values });
    const product = (): tf.Tensor => {
      const terms = tf.mul(tf.gather(x, tf.tensor1d(cols, 'int32')), column(values));
      return tf.scatterND(tf.tensor2d(rows, [rows.length, 1], 'int32'), terms, shape);
    };
    return withGradient([x], product, (dy) => [transposed.times(dy)]);
  }
}
