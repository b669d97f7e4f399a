import * as tf from '@tensorflow/tfjs-core';
import { FLOAT64_BACKEND } from './float64/backend.js';

/**
 * A tensor on the active backend, which may share `values`. It stands in for tf.tensor, which rounds to float32 on
 * every backend.
 */
export function tensorOf(values: Float64Array, shape: number[]): tf.Tensor {
  const stored = tf.getBackend() === FLOAT64_BACKEND ? values : new Float32Array(values);
  return tf.engine().makeTensor(stored as Float32Array, shape, 'float32');
}

export function scalar(value: number): tf.Tensor {
  return tensorOf(Float64Array.of(value), []);
}

/** One value for each row, which broadcasts over the points of a batch. */
export function column(values: Float64Array): tf.Tensor {
  return tensorOf(values, [values.length, 1]);
}

/** A matrix with one column for each vector. */
export function columns(vectors: readonly Float64Array[], height: number): tf.Tensor {
  const width = vectors.length;
  const values = new Float64Array(height * width);
  vectors.forEach((vector, j) => {
    for (let i = 0; i < height; i++) values[i * width + j] = vector[i];
  });
  return tensorOf(values, [height, width]);
}

/** A fresh copy of a tensor's entries. */
export function read(tensor: tf.Tensor): Float64Array {
  return new Float64Array(tensor.dataSync());
}

export function readColumns(matrix: tf.Tensor): Float64Array[] {
  const [height, width] = matrix.shape;
  const values = matrix.dataSync();
  return Array.from({ length: width }, (_, j) => new Float64Array(height).map((_, i) => values[i * width + j]));
}

/** The number of points in a batch, which has a column for each. */
export function widthOf(matrix: tf.Tensor): number {
  return matrix.shape[1] as number;
}

/** The rows of all the pieces. `like` gives the width if there are none. */
export function stacked(pieces: readonly tf.Tensor[], like: tf.Tensor): tf.Tensor {
  const filled = pieces.filter((piece) => piece.size > 0);
  return filled.length ? tf.concat(filled) : tf.zeros([0, widthOf(like)]);
}

/** The rule of tf.split fails when there is only one piece. */
export function unstacked(matrix: tf.Tensor, heights: number[]): tf.Tensor[] {
  return heights.length > 1 ? tf.split(matrix, heights) : [matrix];
}
