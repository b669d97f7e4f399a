import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-backend-cpu';
// The main module of tfjs-core leaves out its gradient rules. scripts/build.js bundles them under this name.
import '#tfjs-gradients';
import { CutegradError } from '../../model/errors.js';
import { TENSOR_BACKENDS, type TensorBackend } from './backend-names.js';
import { registerFloat64Backend } from './float64/register.js';

/** Kept in a variable so that neither the compiler nor a bundler needs the package. */
const TFJS_NODE = '@tensorflow/tfjs-node';

registerFloat64Backend();

/** Makes a backend ready for `onBackend`, without making it the active one. */
export async function prepareBackend(name: TensorBackend): Promise<void> {
  if (!TENSOR_BACKENDS.includes(name)) {
    throw new CutegradError(`backend must be one of ${TENSOR_BACKENDS.join(', ')}, not ${String(name)}`);
  }
  // Settles which backend is the user's, if they have left that to tfjs.
  await tf.ready();
  if (name === 'tensorflow' && !tf.engine().backendNames().includes(name)) await importTfjsNode();
  if (!tf.findBackend(name)) throw new CutegradError(`tfjs could not start its '${name}' backend`);
}

async function importTfjsNode(): Promise<void> {
  const active = tf.getBackend();
  try {
    await import(TFJS_NODE);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.split('\n')[0] : String(cause);
    throw new CutegradError(
      `The 'tensorflow' backend needs ${TFJS_NODE}, which did not load (${reason}). ` +
        `Get it with "npm install ${TFJS_NODE}", or use the 'float64' or 'cpu' backend.`,
      { cause },
    );
  }
  // The import has made its own backend the active one.
  await tf.setBackend(active);
}

/** Runs `compute` on a prepared backend, then frees every tensor that it made and restores the active backend. */
export function onBackend<Result>(name: TensorBackend, compute: () => Result): Result {
  const engine = tf.engine();
  const active = tf.getBackend();
  // A backend that has started is switched to at once, although setBackend returns a promise.
  if (active !== name) void tf.setBackend(name);
  engine.startScope();
  try {
    return compute();
  } finally {
    engine.endScope();
    releaseAbandonedTape();
    if (active !== name) void tf.setBackend(active);
  }
}

/** When a function throws while it is being differentiated, tfjs never frees the tensors on its tape. */
function releaseAbandonedTape(): void {
  const { state } = tf.engine();
  if (state.gradientDepth > 0) return;
  for (const node of state.activeTape?.splice(0) ?? []) tf.dispose(node.saved);
}
