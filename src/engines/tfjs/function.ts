import * as tf from '@tensorflow/tfjs-core';
import { fuseWideCalls } from '../../fortran/interpret/fuse.js';
import { Algebra } from '../../graph/algebra.js';
import { curvatureScale } from '../../graph/curvature.js';
import { branchGuards, type Guards } from '../../graph/guards.js';
import { argumentsOf, type Node } from '../../graph/node.js';
import { forDifferentiation } from '../../graph/prepare.js';
import { foldGraph } from '../../graph/walk.js';
import type { PartialDerivative } from '../assembly/chain-rule.js';
import { partialsOf, untracked, withGradient } from './autodiff.js';
import { callExternal } from './externals.js';
import { constantPower, gate, TENSOR_MATHS } from './operations.js';
import { read, scalar } from './tensors.js';

/** What all the instances of a type pass to it: a row for each instance, and a column for each point. */
export interface Inputs {
  readonly shape: number[];
  readonly variables: tf.Tensor[];
  /** These have one column. */
  readonly parameters: tf.Tensor[];
}

/**
 * An element or group type as tensor operations. Each entry of its value depends only on the same entry of its inputs,
 * so one backward pass gives the derivatives of all instances at all points.
 */
export class TensorFunction {
  /** What is differentiated. It differs from the formula as written only in its derivatives at roots and kinks. */
  private readonly merged: Node;
  private readonly guards: Map<Node, Guards>;

  constructor(private readonly written: Node) {
    const g = new Algebra();
    this.merged = forDifferentiation(g, fuseWideCalls(written));
    this.guards = branchGuards(g, this.merged);
  }

  value(inputs: Inputs): tf.Tensor {
    const differentiable = this.differentiable(inputs);
    if (this.merged === this.written) return differentiable;
    // Merging widens the domain, as in √x·√x, so the value is still that of the formula as written.
    const asWritten = (): tf.Tensor => tf.broadcastTo(evaluate([this.written], inputs)[0], inputs.shape);
    return withGradient([differentiable], asWritten, (dy) => [tf.clone(dy)]);
  }

  /** The derivatives of one order, less those that the tape shows to be identically zero. */
  derivatives(order: 1 | 2, inputs: Inputs): PartialDerivative<Float64Array>[] {
    const { variables } = inputs;
    const value = (): tf.Tensor => this.differentiable(inputs);
    if (order === 1) return readPartials(value, variables, []);
    return variables.flatMap((variable, row) => {
      const slope = (): tf.Tensor => partialsOf(value, [variable])[0] ?? scalar(0);
      return readPartials(slope, variables.slice(0, row + 1), [row]);
    });
  }

  /**
   * Both sides of a branch are computed, and the untaken one may have an infinite or NaN derivative. So the guards are
   * computed first, and derivatives leave a branch only through a gate.
   */
  protected differentiable(inputs: Inputs): tf.Tensor {
    const conditions = [...new Set([...this.guards.values()].flatMap(({ own }) => own ?? []))];
    const masks = evaluate(conditions, inputs);
    const maskOf = new Map(conditions.map((condition, k) => [condition, masks[k]]));

    const [value] = foldGraph<tf.Tensor>([this.merged], (node, args) => {
      const guard = this.guards.get(node)?.own;
      const mask = guard && maskOf.get(guard);
      const gated = argumentsOf(node).map((arg, k) => {
        const leavesBranch =
          mask && this.guards.has(arg) && (arg.kind === 'variable' || this.guards.get(arg)?.own !== guard);
        return leavesBranch ? gate(args[k], mask) : args[k];
      });
      return lower(node, gated, inputs);
    });
    return tf.broadcastTo(value, inputs.shape);
  }
}

/** A function of one variable whose second derivative comes with a scale, which keeps it in range. */
export class GroupFunction extends TensorFunction {
  override derivatives(order: 1 | 2, inputs: Inputs): PartialDerivative<Float64Array>[] {
    if (order === 1) return super.derivatives(order, inputs);
    const [argument] = inputs.variables;
    let scale: Float64Array = new Float64Array();
    const scaledSlope = (): tf.Tensor => {
      const slope = partialsOf(() => this.differentiable(inputs), [argument])[0] ?? scalar(0);
      const factor = untracked(() => curvatureScale(TENSOR_MATHS, argument, slope));
      scale = read(factor);
      return tf.mul(slope, factor);
    };
    return readPartials(scaledSlope, [argument], [0]).map(({ variables, value }) => ({
      variables,
      value: value.map((scaledOnce, k) => scaledOnce * scale[k]),
      scale,
    }));
  }
}

/** `earlier` lists the variables by which `fn` is already a derivative. */
function readPartials(fn: () => tf.Tensor, by: tf.Tensor[], earlier: number[]): PartialDerivative<Float64Array>[] {
  let partials: PartialDerivative<Float64Array>[] = [];
  tf.tidy(() => {
    partials = partialsOf(fn, by).flatMap((partial, k) =>
      partial ? [{ variables: [...earlier, k], value: read(partial) }] : [],
    );
  });
  return partials;
}

function evaluate(roots: readonly Node[], inputs: Inputs): tf.Tensor[] {
  return foldGraph<tf.Tensor>(roots, (node, args) => lower(node, args, inputs));
}

function lower(node: Node, args: tf.Tensor[], { variables, parameters }: Inputs): tf.Tensor {
  switch (node.kind) {
    case 'constant':
      return node.type === 'logical' ? tf.scalar(node.value !== 0, 'bool') : scalar(node.value);
    case 'variable':
      return variables[node.index];
    case 'parameter':
      return parameters[node.index];
    case 'call':
      return callExternal(node.external, node.partials, args);
    case 'operation': {
      const exponent = node.operation === 'pow' ? node.args[1] : undefined;
      if (exponent?.kind === 'constant') return constantPower(args[0], exponent.value);
      return TENSOR_MATHS[node.operation](...args);
    }
  }
}
