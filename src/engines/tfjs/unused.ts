import * as tf from '@tensorflow/tfjs-core';
import { withGradient } from './autodiff.js';
import type { Inputs } from './function.js';
import { select } from './operations.js';
import { scalar } from './tensors.js';

/**
 * fn(inputs), where an instance whose value gets an adjoint of 0 passes on no infinity or NaN. That is how a branch
 * that is not taken, or a constraint that is not asked for, hides the slopes of an intermediate.
 */
export function hidingUnused(fn: (inputs: Inputs) => tf.Tensor, inputs: Inputs): tf.Tensor {
  // A backward pass meets the value before the variables, and leaves this for them.
  let adjoints: ArrayLike<number> = [];
  const hiding = (variable: tf.Tensor): tf.Tensor =>
    withGradient(
      [variable],
      () => tf.clone(variable),
      (dy) => {
        const counts = Array.from(dy.dataSync(), (slope, k) => Number.isFinite(slope) || adjoints[k] !== 0);
        if (!counts.includes(false)) return [tf.clone(dy)];
        return [select(tf.tensor(counts, dy.shape, 'bool'), dy, scalar(0))];
      },
    );

  const value = fn({ ...inputs, variables: inputs.variables.map(hiding) });
  return withGradient(
    [value],
    () => tf.clone(value),
    (dy) => {
      adjoints = dy.dataSync();
      return [tf.clone(dy)];
    },
  );
}
