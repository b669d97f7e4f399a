// The entry point 'cutegrad/tfjs'. Nothing else loads tfjs.
import * as tf from '@tensorflow/tfjs-core';
import { tiedTo, type TensorMap } from './engines/tfjs/autodiff.js';
import type { TensorBackend } from './engines/tfjs/backend-names.js';
import { prepareBackend } from './engines/tfjs/backends.js';
import { TensorEngine } from './engines/tfjs/engine.js';
import { tensorOf } from './engines/tfjs/tensors.js';
import { FLOAT64_NUMBERS } from './engines/float64.js';
import { CutegradError } from './model/errors.js';
import { Actions } from './problem/actions.js';
import { checkLength } from './problem/arguments.js';
import { SparseMatrix } from './problem/matrix.js';
import type { Problem } from './problem/problem.js';

export type { TensorBackend, TensorProblem };

export interface TensorOptions {
  /** 'float64' by default. The others compute in float32. */
  readonly backend?: TensorBackend;
}

type Points = ArrayLike<ArrayLike<number>>;

const OBJECTIVE = { objective: true } as const;

/** The same problem, evaluated with tensors and differentiated by tf.grad. It never uses G and H cards. */
export async function withTensors(
  problem: Problem,
  { backend = 'float64' }: TensorOptions = {},
): Promise<TensorProblem> {
  // Not instanceof, since a module's problem may come from another copy of the package.
  if (!problem?.model || !problem.limits) {
    throw new CutegradError("withTensors needs a problem from loadSif, parseSif or a model's build()");
  }
  await prepareBackend(backend);
  return new TensorProblem(problem, backend);
}

/** The 22 actions, batches of points, and f and c as functions of tensors. It holds no tensors between calls. */
class TensorProblem extends Actions {
  /** Where the actions and batches run, whichever backend is active. */
  readonly backend: TensorBackend;
  readonly #engine: TensorEngine;

  /** @internal */
  constructor({ model, limits }: Problem, backend: TensorBackend) {
    const engine = new TensorEngine(model, backend, limits);
    super(model, engine);
    this.backend = backend;
    this.#engine = engine;
  }

  /** f at each point. */
  fxBatch(points: Points): Float64Array {
    return this.#engine.batchValues(this.#read(points), OBJECTIVE);
  }

  /** f and its gradient at each point. */
  fgxBatch(points: Points): { f: Float64Array; g: Float64Array[] } {
    const { values, gradients } = this.#engine.batchGradients(this.#read(points), OBJECTIVE);
    return { f: values, g: gradients };
  }

  /** c at each point. */
  cxBatch(points: Points): Float64Array[] {
    return this.#engine.batchConstraints(this.#read(points), undefined);
  }

  /** c and its Jacobian at each point. */
  cJxBatch(points: Points): { c: Float64Array[]; J: SparseMatrix[] } {
    const jacobians = this.#engine.batchJacobians(this.#read(points), undefined);
    return { c: this.cxBatch(points), J: jacobians.map((J) => new SparseMatrix([this.m, this.n], J, FLOAT64_NUMBERS)) };
  }

  /** f as a tensor operation on the active backend: from shape [n] to a scalar, or from [points, n] to [points]. */
  readonly objective = <Result extends tf.Tensor = tf.Scalar>(x: tf.Tensor): Result =>
    this.#apply((x) => this.#engine.lowered.combination(x, OBJECTIVE), x, []) as Result;

  /** c as a tensor operation on the active backend: from shape [n] to [m], or from [points, n] to [points, m]. */
  readonly constraints = (x: tf.Tensor): tf.Tensor =>
    this.#apply((x) => tf.transpose(this.#engine.lowered.constraintValues(x, undefined)), x, [this.m]);

  /** A point, or a list of points, as a tensor on the active backend. tf.tensor would round them to float32. */
  toTensor(x: ArrayLike<number> | Points): tf.Tensor {
    const isBatch = typeof x?.[0] === 'object';
    const points = isBatch ? this.#read(x as Points) : [this.#readPoint(x as ArrayLike<number>, 'x')];
    const values = new Float64Array(points.length * this.n);
    points.forEach((point, k) => values.set(point, k * this.n));
    return tensorOf(values, isBatch ? [points.length, this.n] : [this.n]);
  }

  /** Users keep a point in each row, as tfjs does, and `fn` wants one in each column. */
  #apply(fn: TensorMap, x: tf.Tensor, resultShape: number[]): tf.Tensor {
    if (!(x instanceof tf.Tensor) || x.dtype !== 'float32' || x.shape.at(-1) !== this.n) {
      const given = x instanceof tf.Tensor ? `${x.dtype} of shape [${x.shape.join(', ')}]` : typeof x;
      throw new CutegradError(`x must be a float32 tensor of shape [${this.n}] or [points, ${this.n}], not ${given}`);
    }
    const batchShape = x.shape.slice(0, -1);
    return tf.tidy(() => {
      const inColumns = tf.transpose(tf.reshape(x, [tf.util.sizeFromShape(batchShape), this.n]));
      return tiedTo(x, tf.reshape(fn(inColumns), [...batchShape, ...resultShape]));
    });
  }

  #read(points: Points): Float64Array[] {
    if (typeof points !== 'object' || typeof points?.length !== 'number') {
      throw new CutegradError(
        `points must be an array of points, not ${points instanceof tf.Tensor ? 'a tensor' : String(points)}`,
      );
    }
    return Array.from(points, (point, k) => this.#readPoint(point, `points[${k}]`));
  }

  #readPoint(point: ArrayLike<number>, name: string): Float64Array {
    checkLength(point, name, this.n, 'n');
    return FLOAT64_NUMBERS.read(point, name);
  }
}
