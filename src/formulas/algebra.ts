import { Algebra } from '../graph/algebra.js';
import { isConstant, match, type Constant, type Node, type ValueType } from '../graph/node.js';
import type { OperationName } from '../graph/operations.js';

/** Builds formulas as people write them: a − 2·b for a + (−2)·b, and t² for the t·t of a SIF file. */
export class ReadableAlgebra extends Algebra {
  /** −2 is neg(2), whose sign the algebra moves outwards. */
  override constant(value: number, type?: ValueType, digits?: string): Node {
    const size = super.constant(Math.abs(value), type, digits?.replace(/^-/, ''));
    return value < 0 ? this.neg(size) : size;
  }

  override apply(operation: OperationName, ...args: Node[]): Node {
    const [a, b] = args;
    if (operation === 'detach') return a;
    if (operation === 'unitFor') return this.one;
    if ((operation === 'pow' || operation === 'sqrt' || operation === 'cbrt') && isConstant(a, 1)) return a;
    const shorter = operation === 'mul' ? (this.asPower(a, b) ?? this.asQuotient(a, b)) : undefined;
    return shorter ?? super.apply(operation, ...args);
  }

  protected override canFold(operation: OperationName, args: readonly Constant[]): boolean {
    return operation !== 'neg' && super.canFold(operation, args);
  }

  /** left·right, if `right` repeats the last factor of `left`. */
  private asPower(left: Node, right: Node): Node | undefined {
    if (right.kind === 'constant' || match(right, 'neg')) return undefined;
    const whole = this.joined(left, right);
    if (whole) return whole;
    const factors = match(left, 'mul');
    const last = factors && this.joined(factors[1], right);
    return last && this.mul(factors[0], last);
  }

  /** left·right, if `right` is a reciprocal. */
  private asQuotient(left: Node, right: Node): Node | undefined {
    const [numerator, denominator] = match(right, 'div') ?? [];
    return numerator && isConstant(numerator, 1) ? this.div(left, denominator) : undefined;
  }

  private joined(a: Node, b: Node): Node | undefined {
    const [left, right] = [wholePower(a), wholePower(b)];
    if (left.base !== right.base) return undefined;
    return this.apply('pow', left.base, this.constant(left.exponent + right.exponent));
  }
}

function wholePower(node: Node): { base: Node; exponent: number } {
  const [base, exponent] = match(node, 'pow') ?? [];
  const isWhole = exponent?.kind === 'constant' && Number.isInteger(exponent.value);
  return isWhole ? { base, exponent: exponent.value } : { base: node, exponent: 1 };
}
