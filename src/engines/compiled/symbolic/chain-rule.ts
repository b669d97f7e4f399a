import { isConstant, type Node } from '../../../graph/node.js';
import { substitute } from '../../../graph/walk.js';
import { once } from '../once.js';
import type { LoopBuilder, PlanBuilder } from '../loops/builder.js';
import type { Region } from '../loops/plan.js';
import type { HessianAssembly } from '../sparsity/hessian.js';
import { JacobianAssembly } from '../sparsity/jacobian.js';
import type { Batch, Outer, System, WideGroups } from '../structure/system.js';
import { Argument } from './argument.js';
import { bindJet, ElementBinder } from './elements.js';
import { LinearForm } from './forms.js';
import type { Jets } from './jets.js';
import { masked } from './mask.js';

/** What is wanted of a system's rows rᵢ. Each result is added to its destination. */
export interface Request {
  /** rᵢ */
  readonly values?: Region;
  /** ∇rᵢ·v */
  readonly tangents?: Region;
  /** wᵢ∇rᵢ, row by row */
  readonly jacobian?: JacobianAssembly;
  /** Σ wᵢ∇rᵢ */
  readonly gradient?: Region;
  /** Σ wᵢ∇²rᵢ·v */
  readonly product?: Region;
  /** Σ wᵢ∇²rᵢ */
  readonly hessian?: HessianAssembly;

  /** w, which is otherwise 1. A row whose multiplier is 0 adds no derivatives, even if they are infinite or NaN. */
  readonly multipliers?: Region;
}

/** What multiplies the derivatives of each of a batch's sums, and how that changes along v. They are 1 and 0 if absent. */
interface Weighting {
  readonly weights?: Region;
  readonly weightTangents?: Region;
}

export interface Context {
  readonly jets: Jets;
  readonly x: Region;
  readonly v: Region;
  readonly maxNonzeros: number;
}

/** F(a)·factor and its derivatives by a. */
interface OuterJet {
  value(): Node;
  slope(): Node;
  /** The second derivative is curvature·reciprocal², where the reciprocal is mostly the constant 1. */
  curvature(): Node;
  reciprocal(): Node;
}

/** Writes the loops that evaluate a system. With r = F(a): ∇r = F′∇a, and ∇²r = F′∇²a + F″∇a∇aᵀ. */
export class ChainRule {
  private readonly binder: ElementBinder;

  /** Without `sharing` every piece evaluates its own elements, so any rows can run without the others. */
  constructor(
    private readonly builder: PlanBuilder,
    private readonly context: Context,
    sharing: boolean,
  ) {
    this.binder = new ElementBinder(builder, context.jets, context.x, sharing);
  }

  emit({ batches, wideGroups }: System, request: Request): void {
    for (const batch of batches) this.emitBatch(batch, request, { weights: request.multipliers });
    for (const groups of wideGroups) this.emitWideGroups(groups, request);
  }

  private emitBatch(batch: Batch, request: Request, { weights, weightTangents }: Weighting): void {
    const { values, tangents, jacobian, gradient, product, hessian, multipliers } = request;
    const { x, v } = this.context;
    const loop = this.builder.loop(batch.rows);
    const { graph } = loop;
    const argument = new Argument(loop, batch, this.binder, x);
    const outer = this.outerJet(loop, batch.outer, argument.value, [batch]);

    if (values) loop.add(values, batch.sums, outer.value());
    if (tangents) loop.add(tangents, batch.sums, graph.mul(outer.slope(), argument.tangent(v)));
    if (!(jacobian || gradient || product || hessian)) return;

    const weight = weights ? loop.load(weights, batch.sums) : graph.one;
    const slope = graph.mul(weight, outer.slope());
    const factors = [weights, weightTangents].filter((region) => region !== undefined);
    const mask = (nodes: Node[]): Node[] =>
      multipliers ? masked(loop, loop.load(multipliers, batch.rows), factors, nodes) : nodes;
    if (jacobian || gradient) {
      const { entries } = new LinearForm(graph).addMultiple(slope, argument.gradient());
      mask(entries.map(([, value]) => value)).forEach((value, k) => {
        jacobian?.add(loop, batch, entries[k][0], value);
        if (gradient) loop.add(gradient, entries[k][0], value);
      });
    }
    if (product) {
      const viaArgument = curvatureTimes(loop, outer, weight, argument.tangent(v));
      const viaWeight = weightTangents ? graph.mul(loop.load(weightTangents, batch.sums), outer.slope()) : graph.zero;
      const { entries } = argument
        .hessianProduct(slope, v)
        .addMultiple(graph.add(viaArgument, viaWeight), argument.gradient());
      mask(entries.map(([, value]) => value)).forEach((value, k) => loop.add(product, entries[k][0], value));
    }
    if (hessian) {
      const form = argument.hessian(slope, this.context.maxNonzeros);
      if (!isConstant(outer.curvature(), 0)) {
        const scaled = new LinearForm(graph).addMultiple(outer.reciprocal(), argument.gradient());
        form.addSquare(graph.mul(weight, outer.curvature()), scaled);
      }
      const { entries } = form;
      mask(entries.map(([, , value]) => value)).forEach((value, k) => {
        hessian.add(loop, batch.rows, entries[k][0], entries[k][1], value);
      });
    }
  }

  /** Three passes: forward to the arguments, through the group function, and back with F′ as the weights. */
  private emitWideGroups({ rows, outer: groupFunction, batches }: WideGroups, request: Request): void {
    const { values, tangents, jacobian, gradient, product, hessian, multipliers } = request;
    const { builder, context } = this;

    const isCurved = groupFunction.type !== undefined && context.jets.of(groupFunction.type).hessian().length > 0;
    const args = builder.accumulator(rows.length, rows);
    const argTangents = tangents || product ? builder.accumulator(rows.length, rows) : undefined;
    const argJacobian = hessian && isCurved ? new JacobianAssembly('sums') : undefined;
    // A scale is known only once the arguments are, so ∇a then takes a pass of its own.
    const isScaled = argJacobian && this.scaledCurvature(groupFunction, batches);
    const forward = { values: args, tangents: argTangents, jacobian: isScaled ? undefined : argJacobian, multipliers };
    for (const batch of batches) this.emitBatch(batch, forward, {});

    const loop = builder.loop(rows);
    const { graph } = loop;
    const outer = this.outerJet(loop, groupFunction, () => loop.load(args), batches);
    const tangent = argTangents ? loop.load(argTangents) : graph.zero;
    if (values) loop.add(values, rows, outer.value());
    if (tangents) loop.add(tangents, rows, graph.mul(outer.slope(), tangent));
    if (!(jacobian || gradient || product || hessian)) return;

    const saveWeighted = (factor: Node): Region => {
      if (!multipliers) return loop.save(factor);
      const multiplier = loop.load(multipliers, rows);
      return loop.save(masked(loop, multiplier, [multipliers], [graph.mul(multiplier, factor)])[0]);
    };
    const weights = saveWeighted(outer.slope());
    const weightTangents = product && saveWeighted(curvatureTimes(loop, outer, graph.one, tangent));
    const backward = { jacobian, gradient, product, hessian, multipliers };
    for (const batch of batches) this.emitBatch(batch, backward, { weights, weightTangents });
    if (hessian && argJacobian) {
      if (isScaled) {
        const reciprocals = loop.save(outer.reciprocal());
        for (const batch of batches)
          this.emitBatch(batch, { jacobian: argJacobian, multipliers }, { weights: reciprocals });
      }
      const matrix = argJacobian.close(builder, rows, context.x.length, context.maxNonzeros);
      hessian.addSquares(rows, matrix, saveWeighted(outer.curvature()));
    }
  }

  private outerJet(loop: LoopBuilder, outer: Outer, argument: () => Node, batches: readonly Batch[]): OuterJet {
    const { graph } = loop;
    const { type, parameters, factor } = outer;
    const scaled = (node: Node): Node => graph.mul(loop.data(factor), node);
    if (!type) {
      return {
        value: () => scaled(argument()),
        slope: () => scaled(graph.one),
        curvature: () => graph.zero,
        reciprocal: () => graph.one,
      };
    }
    const jet = bindJet(loop, this.context.jets.of(type), [argument()], parameters);
    const second = once((): Node[] => {
      const pair = this.scaledCurvature(outer, batches);
      if (!pair) return [jet.hessian()[0]?.value ?? graph.zero, graph.one];
      return substitute(graph, pair, ({ kind, index }) =>
        kind === 'variable' ? argument() : loop.data(parameters[index]),
      );
    });
    return {
      value: () => scaled(jet.value()),
      slope: () => scaled(jet.gradient()[0]),
      curvature: () => scaled(second()[0]),
      reciprocal: () => second()[1],
    };
  }

  private scaledCurvature({ type }: Outer, batches: readonly Batch[]): [Node, Node] | undefined {
    const elementTypes = new Set(batches.flatMap(({ elements }) => elements.map((use) => use.type)));
    return type && this.context.jets.scaledCurvatureOf(type, [...elementTypes]);
  }
}

/** weight·F″·tangent, in an order that stays in range. */
function curvatureTimes({ graph }: LoopBuilder, outer: OuterJet, weight: Node, tangent: Node): Node {
  const scaled = graph.mul(graph.mul(weight, outer.curvature()), graph.mul(tangent, outer.reciprocal()));
  return graph.mul(scaled, outer.reciprocal());
}
