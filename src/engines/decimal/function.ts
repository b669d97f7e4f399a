import type { Decimal } from 'decimal.js';
import { fuseWideCalls } from '../../fortran/interpret/fuse.js';
import { Algebra } from '../../graph/algebra.js';
import { evaluator, type Evaluator } from '../../graph/evaluate.js';
import { Graph } from '../../graph/graph.js';
import { isConstant, type Node } from '../../graph/node.js';
import { foldGraph, rebuild } from '../../graph/walk.js';
import { gradientOf, hessianOf, type DerivativeSource } from '../../model/derivatives.js';
import type { FunctionType } from '../../model/model.js';
import type { PartialDerivative } from '../assembly/chain-rule.js';
import type { DecimalArithmetic } from './arithmetic.js';

/** Order 0 is the value, which is the one derivative by no variables. */
export type Order = 0 | 1 | 2;

/** What one element or group passes to its type. */
export interface Inputs {
  readonly variables: readonly Decimal[];
  readonly parameters: readonly Decimal[];
}

interface Formulas {
  readonly partials: readonly PartialDerivative<Node>[];
  readonly evaluate: Evaluator<Decimal>;
}

/** An element or group type in decimal arithmetic. It is differentiated on first need. */
export class DecimalFunction {
  private readonly formulas: Formulas[] = [];

  constructor(
    private readonly type: FunctionType,
    private readonly arithmetic: DecimalArithmetic,
    private readonly source: DerivativeSource,
  ) {}

  derivatives(order: Order, { variables, parameters }: Inputs): PartialDerivative<Decimal>[] {
    const { partials, evaluate } = (this.formulas[order] ??= this.prepare(order));
    return evaluate(variables, parameters).map((value, k) => ({
      variables: partials[k].variables,
      // A formula may be of integer type, and so not yet rounded.
      value: partials[k].value.type === 'real' ? value : this.arithmetic.round(value),
    }));
  }

  private prepare(order: Order): Formulas {
    const partials = this.differentiate(order);
    const roots = withExactExponents(partials.map(({ value }) => value));
    return { partials, evaluate: evaluator(roots, this.arithmetic) };
  }

  private differentiate(order: Order): PartialDerivative<Node>[] {
    const { source } = this;
    const type = order ? { ...this.type, value: fuseWideCalls(this.type.value) } : this.type;
    switch (order) {
      case 0:
        return [{ variables: [], value: type.value }];
      case 1:
        return gradientOf(new Algebra(), type, source)
          .map((value, variable) => ({ variables: [variable], value }))
          .filter(({ value }) => !isConstant(value, 0));
      case 2:
        return hessianOf(new Algebra(), type, source).map(({ row, column, value }) => ({
          variables: [row, column],
          value,
        }));
    }
  }
}

/** Types whole exponents as integers, which are never rounded: at one digit, x¹¹ must not become x¹⁰. */
function withExactExponents(roots: readonly Node[]): Node[] {
  const g = new Graph();
  return foldGraph<Node>(roots, (node, args) => {
    const exponent = node.kind === 'operation' && node.operation === 'pow' ? args[1] : undefined;
    const isWhole = exponent?.kind === 'constant' && !exponent.digits && Number.isSafeInteger(exponent.value);
    return rebuild(g, node, isWhole ? [args[0], g.constant(exponent.value, 'integer')] : args);
  });
}
