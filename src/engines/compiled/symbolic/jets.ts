import { Algebra } from '../../../graph/algebra.js';
import { isExponential, scaledCurvature } from '../../../graph/curvature.js';
import { gradient, type HessianEntry } from '../../../graph/differentiate.js';
import type { Node } from '../../../graph/node.js';
import { topologicalOrder } from '../../../graph/walk.js';
import { gradientOf, hessianOf, type DerivativeSource } from '../../../model/derivatives.js';
import type { FunctionType } from '../../../model/model.js';
import { once } from '../once.js';
import { checkHessianOperations } from './budget.js';

/** From this many variables, a sweep for a Hessian's product costs less than the Hessian's entries. */
const WIDE = 3;
/** What it costs to find that an entry of a Hessian is zero, in operations. */
const EMPTY_ENTRY = 0.02;

/** A function's value and derivatives, each worked out when first asked for. */
export interface Jet {
  value(): Node;
  gradient(): readonly Node[];
  hessian(): readonly HessianEntry[];
}

/** Derivative rules divide by the same few denominators again and again, so they share one reciprocal of each. */
class DerivativeAlgebra extends Algebra {
  override div(a: Node, b: Node): Node {
    return this.mul(a, super.div(this.one, b));
  }
}

/** Differentiates each type once, for all the kernels that use it. */
export class Jets {
  private readonly known = new Map<FunctionType, Jet>();
  private readonly products = new Map<FunctionType, readonly Node[]>();

  constructor(
    private readonly source: DerivativeSource,
    private readonly maxNonzeros: number,
  ) {}

  of(type: FunctionType): Jet {
    let jet = this.known.get(type);
    if (!jet) {
      const algebra = new DerivativeAlgebra();
      const partials = once(() => gradientOf(algebra, type, this.source));
      const entries = once(() => {
        if (!this.usesHessianCards(type)) this.checkSweeps(type, partials());
        return hessianOf(algebra, type, this.source);
      });
      jet = { value: () => type.value, gradient: partials, hessian: entries };
      this.known.set(type, jet);
    }
    return jet;
  }

  /** ∇²f·d as the gradient of ∇f·d, if that is the better way. The parameters after the type's own are d. */
  productOf(type: FunctionType): readonly Node[] | undefined {
    const { variables, parameters } = type;
    if (variables.length < WIDE || this.usesHessianCards(type)) return undefined;
    if (!this.products.has(type)) {
      const g = new DerivativeAlgebra();
      const terms = gradientOf(g, type, 'ad').map((partial, k) => g.mul(partial, g.parameter(parameters.length + k)));
      this.products.set(type, gradient(g, g.sum(terms), variables.length));
    }
    return this.products.get(type);
  }

  /** For a group function F: F″·s² and 1/s, if its argument holds exponentials that could put F″ out of range. */
  scaledCurvatureOf(type: FunctionType, elementTypes: readonly FunctionType[]): [Node, Node] | undefined {
    if (this.usesHessianCards(type) || !elementTypes.some(({ value }) => isExponential(value))) return undefined;
    const g = new DerivativeAlgebra();
    const scaled = scaledCurvature(g, gradientOf(g, type, 'ad')[0]);
    return scaled && [scaled.curvature, scaled.reciprocal];
  }

  private usesHessianCards({ cards }: FunctionType): boolean {
    return this.source === 'sif' && Boolean(cards?.hessian.length);
  }

  /** A Hessian takes a sweep over each partial derivative, and their sizes can be counted far sooner. */
  private checkSweeps({ name }: FunctionType, partials: readonly Node[]): void {
    let operations = partials.length ** 2 * EMPTY_ENTRY;
    for (const partial of partials) {
      operations += topologicalOrder([partial]).length;
      checkHessianOperations(name, operations, this.maxNonzeros);
    }
  }
}

/** The jet whose nodes are those of `jet`, transformed. */
export function mapJet(jet: Jet, transform: (nodes: readonly Node[]) => Node[]): Jet {
  return {
    value: once(() => transform([jet.value()])[0]),
    gradient: once(() => transform(jet.gradient())),
    hessian: once(() => {
      const entries = jet.hessian();
      const values = transform(entries.map((entry) => entry.value));
      return entries.map((entry, k) => ({ ...entry, value: values[k] }));
    }),
  };
}
