import { FoldingAlgebra } from '../../../graph/algebra.js';
import { match, type Node } from '../../../graph/node.js';
import { decompositionOf, type OperationName } from '../../../graph/operations.js';
import { TEMPLATES } from './templates.js';

const MAX_EXPANDED_POWER = 64;

/**
 * Simplifies for speed in double precision. Powers are multiplied out, as a Fortran compiler's are; nothing else
 * changes a rounding, so that a formula which stays inside its domain as written does so here.
 */
export class KernelAlgebra extends FoldingAlgebra {
  override apply(operation: OperationName, ...args: Node[]): Node {
    const [a, b] = args;
    if (args.every((arg) => arg.kind === 'constant')) return super.apply(operation, ...args);
    switch (operation) {
      case 'real':
        return a;
      case 'add':
        return a === b ? this.mul(this.constant(2), a) : super.apply('add', ...this.ordered(a, b));
      case 'mul':
        return this.product(...this.ordered(a, b));
      case 'div':
        return isPowerOfTwo(b) ? this.mul(this.div(this.one, b), a) : super.apply('div', a, b);
      case 'pow':
        return (b.kind === 'constant' && this.power(a, b.value)) || super.apply('pow', a, b);
      default:
        return this.keeps(operation) ? super.apply(operation, ...args) : decompositionOf(operation, this.maths, args);
    }
  }

  /** What JavaScript lacks is decomposed at once, so that a function and its derivatives share their parts. */
  protected keeps(operation: OperationName): boolean {
    // The slope of tanh costs next to nothing once tanh is in parts.
    return operation in TEMPLATES && operation !== 'tanh';
  }

  override constant(value: number, type: Node['type'] = 'real'): Node {
    return super.constant(value, type === 'logical' ? type : 'real');
  }

  /** One order for a commutative operation's arguments, constants first, so that a·b and b·a are one node. */
  private ordered(a: Node, b: Node): [Node, Node] {
    const swap = b.kind === 'constant' || (a.kind !== 'constant' && this.id(a) > this.id(b));
    return swap ? [b, a] : [a, b];
  }

  private product(a: Node, b: Node): Node {
    const [factor, rest] = match(b, 'mul') ?? [];
    const merges = a.kind === 'constant' && factor?.kind === 'constant' && (isPowerOfTwo(a) || isPowerOfTwo(factor));
    return merges ? this.mul(this.mul(a, factor), rest) : super.apply('mul', a, b);
  }

  /** Whole and half powers, by squaring. */
  private power(base: Node, exponent: number): Node | undefined {
    if (!Number.isInteger(2 * exponent) || Math.abs(exponent) > MAX_EXPANDED_POWER) return undefined;
    if (exponent === 0) return this.one;
    if (!Number.isInteger(exponent)) {
      const root = this.apply('sqrt', base);
      return exponent < 0 ? this.power(root, 2 * exponent) : this.mul(root, this.wholePower(base, exponent - 0.5));
    }
    return exponent < 0 ? this.wholePower(this.div(this.one, base), -exponent) : this.wholePower(base, exponent);
  }

  private wholePower(base: Node, exponent: number): Node {
    if (exponent === 0) return this.one;
    const half = this.wholePower(base, Math.floor(exponent / 2));
    return this.mul(this.mul(half, half), exponent % 2 ? base : this.one);
  }
}

function isPowerOfTwo(node: Node): boolean {
  if (node.kind !== 'constant') return false;
  const exponent = Math.round(Math.log2(Math.abs(node.value)));
  return Math.abs(exponent) <= MAX_EXPANDED_POWER && Math.abs(node.value) === 2 ** exponent;
}
