import type { FoldingAlgebra } from '../../graph/algebra.js';
import type { Node, ValueType } from '../../graph/node.js';
import { OPERATIONS, type OperationName } from '../../graph/operations.js';
import { LARGEST_INTEGER } from '../../graph/procedure.js';
import { decline } from '../analyse/decline.js';

/** A number if it is known. Most of what a routine computes is, and then builds no node. */
export type Value = number | Node;

/** Computes with values, and collects what must hold of the unknown ones if the routine is not to fail. */
export class Values {
  readonly assumptions = new Set<Node>();
  /** Those that are unset along some path, and NaN there. */
  private readonly partial = new Set<Value | undefined>([undefined]);

  constructor(readonly graph: FoldingAlgebra) {}

  /** `type` is the arguments', of which it matters only whether it is logical. */
  apply(operation: OperationName, type: ValueType, a: Value, b?: Value): Value {
    if (typeof a === 'number' && typeof b !== 'object') return OPERATIONS[operation].evaluate(a, b as number, 0);
    const args = (b === undefined ? [a] : [a, b]).map((arg) => this.node(arg, type));
    return valueOf(this.graph.apply(operation, ...args));
  }

  select(test: Node, type: ValueType, a: Value | undefined, b: Value | undefined): Value | undefined {
    if (Object.is(a, b)) return a;
    const [first, second] = [a, b].map((value) => this.node(value ?? NaN, type));
    const choice = this.graph.select(test, first, second);
    if (!this.isSet(a) || !this.isSet(b)) this.partial.add(choice);
    return choice;
  }

  isSet(value: Value | undefined): value is Value {
    return !this.partial.has(value);
  }

  assume(condition: Value): void {
    if (typeof condition !== 'number') this.assumptions.add(condition);
    else if (!condition) decline('it may fail');
  }

  integer(value: Value): Value {
    this.assume(this.apply('le', 'integer', this.apply('abs', 'integer', value), LARGEST_INTEGER));
    return typeof value === 'number' ? value | 0 : value;
  }

  private node(value: Value, type: ValueType): Node {
    return typeof value === 'number' ? this.graph.constant(value, type === 'logical' ? type : 'real') : value;
  }
}

export function valueOf(node: Node): Value {
  return node.kind === 'constant' ? node.value : node;
}
