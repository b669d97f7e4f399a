/**
 * Numbers of about 32 digits, as the sum of two doubles (Dekker, 1971). Every product that matters is exact, so a
 * compiler that fuses products with sums does no harm.
 */
import type { PrimitiveName } from './primitives.js';
import type { Maths } from './row.js';

export type Pair<T> = readonly [high: T | number, low: T | number];

/** A polynomial's coefficient: a pair where the last digits count, and else one double. */
export type Coefficient = readonly number[];

export class DoubleDouble<T> {
  constructor(private readonly m: Maths<T, PrimitiveName>) {}

  /** The exact sum of two doubles. */
  sum(a: T | number, b: T | number): Pair<T> {
    const { add, sub } = this.m;
    const high = add(a, b);
    const share = sub(high, a);
    return [high, add(sub(a, sub(high, share)), sub(b, share))];
  }

  add(a: Pair<T>, b: Pair<T>): Pair<T> {
    const { add } = this.m;
    const [high, low] = this.sum(a[0], b[0]);
    return this.normal(high, add(low, add(a[1], b[1])));
  }

  sub(a: Pair<T>, [high, low]: Pair<T>): Pair<T> {
    return this.add(a, [this.m.neg(high), this.m.neg(low)]);
  }

  mul(a: Pair<T>, b: Pair<T>): Pair<T> {
    const { add, mul } = this.m;
    const [[aHead, aTail], [bHead, bTail]] = [this.halves(a[0]), this.halves(b[0])];
    const [high, low] = this.normal(mul(aHead, bHead), add(mul(aHead, bTail), mul(aTail, bHead)));
    return [high, add(add(low, mul(aTail, bTail)), add(mul(a[0], b[1]), mul(a[1], b[0])))];
  }

  reciprocal(a: Pair<T>): Pair<T> {
    const { div, mul, sub } = this.m;
    const rough = div(1, a[0]);
    const [high, low] = this.mul(a, [rough, 0]);
    return [rough, mul(rough, sub(sub(1, high), low))];
  }

  select(test: T, a: Pair<T>, b: Pair<T>): Pair<T> {
    return [this.m.select(test, a[0], b[0]), this.m.select(test, a[1], b[1])];
  }

  polynomial(coefficients: readonly Coefficient[], x: Pair<T>): Pair<T> {
    const { add, mul } = this.m;
    return coefficients.reduceRight<Pair<T>>(
      (rest, [high, low]) =>
        low === undefined ? [add(high, mul(rest[0], x[0])), 0] : this.add([high, low], this.mul(rest, x)),
      [0, 0],
    );
  }

  /** The same sum, with all that it can hold in the high part. `high` must be the larger. */
  normal(high: T | number, low: T | number): Pair<T> {
    const { add, sub } = this.m;
    const sum = add(high, low);
    return [sum, sub(low, sub(sum, high))];
  }

  /** Two parts of 26 bits each. */
  private halves(a: T | number): Pair<T> {
    const { add, mul, sub } = this.m;
    const large = add(mul(2 ** 27, a), a);
    const head = sub(large, sub(large, a));
    return [head, sub(a, head)];
  }
}
