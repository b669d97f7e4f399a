import type { Node } from '../../../graph/node.js';
import type { ElementType } from '../../../model/model.js';
import type { LoopBuilder } from '../loops/builder.js';
import type { Region } from '../loops/plan.js';
import { once } from '../once.js';
import type { Batch } from '../structure/system.js';
import { checkHessianOperations } from './budget.js';
import type { BoundElement, ElementBinder } from './elements.js';
import { LinearForm, SymmetricForm } from './forms.js';

/** a(x) = Σ weight·element + Σ weight·variable − constant, for the pieces of a batch, with its derivatives. */
export class Argument {
  private readonly elements: readonly (BoundElement & { readonly type: ElementType; readonly weight: Node })[];
  private readonly linear: LinearForm;

  constructor(
    private readonly loop: LoopBuilder,
    private readonly batch: Batch,
    binder: ElementBinder,
    private readonly x: Region,
  ) {
    this.elements = batch.elements.map((use) => ({
      ...binder.bind(loop, use),
      type: use.type,
      weight: loop.data(use.weight),
    }));
    this.linear = new LinearForm(loop.graph);
    for (const { variable, weight } of batch.linear) this.linear.add(variable, loop.data(weight));
  }

  readonly value = once((): Node => {
    const { loop, x } = this;
    const { graph } = loop;
    const linear = this.linear.dot((variable) => loop.load(x, variable));
    const elements = this.elements.map(({ weight, jet }) => graph.mul(weight, jet.value()));
    return graph.sum([graph.sub(linear, loop.data(this.batch.constant)), ...elements]);
  });

  readonly gradient = once((): LinearForm => {
    const { graph } = this.loop;
    const gradient = new LinearForm(graph).addMultiple(graph.one, this.linear);
    for (const { weight, internal, jet } of this.elements) {
      jet.gradient().forEach((partial, k) => gradient.addMultiple(graph.mul(weight, partial), internal[k]));
    }
    return gradient;
  });

  /** ∇a·v */
  tangent(v: Region): Node {
    return this.gradient().dot((variable) => this.loop.load(v, variable));
  }

  /** factor·∇²a·v, through the internal variables, which are fewer. */
  hessianProduct(factor: Node, v: Region): LinearForm {
    const { loop } = this;
    const { graph } = loop;
    const product = new LinearForm(graph);
    for (const element of this.elements) {
      const { weight, internal } = element;
      const direction = internal.map((form) => form.dot((variable) => loop.load(v, variable)));
      element.product(graph.mul(factor, weight), direction).forEach((sum, k) => product.addMultiple(sum, internal[k]));
    }
    return product;
  }

  /** factor·∇²a */
  hessian(factor: Node, maxNonzeros: number): SymmetricForm {
    const { graph } = this.loop;
    const hessian = new SymmetricForm(graph);
    for (const { type, weight, internal, jet } of this.elements) {
      // A range matrix spreads each entry over every pair of the variables in two of its rows.
      const widths = internal.map((form) => form.entries.length);
      const operations = jet.hessian().reduce((sum, { row, column }) => sum + widths[row] * widths[column], 0);
      checkHessianOperations(type.name, operations, maxNonzeros);
      for (const { row, column, value } of jet.hessian()) {
        const entry = graph.mul(graph.mul(factor, weight), value);
        if (row === column) hessian.addSquare(entry, internal[row]);
        else hessian.addCross(entry, internal[row], internal[column]);
      }
    }
    return hessian;
  }
}
