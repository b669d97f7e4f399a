/** Functions given by a table of points. The graph finds the piece by bisection, and reads its polynomial's coefficients. */
import type { Graph } from './graph.js';
import { lookupIn } from './lookup.js';
import type { ExternalFunction, Node } from './node.js';
import { splineSlopes } from './spline.js';

export type InterpolationMethod = 'linear' | 'cubic';

/** A piecewise polynomial. All its uses share one table. */
export interface Interpolant {
  /** For each halving, and each range of pieces that may be left by then: where the upper half starts. */
  readonly middles: readonly ExternalFunction[];
  /** For each piece: where it starts. */
  readonly start: ExternalFunction;
  /** For each power of the distance from there, and each piece: its coefficient. */
  readonly coefficients: readonly ExternalFunction[];
}

/**
 * Through two or more finite points, whose `xs` increase strictly. The cubic spline is the not-a-knot one.
 * Beyond the first and the last point, the end pieces go on. At a point, the derivatives are those to its right.
 */
export function interpolant(xs: ArrayLike<number>, ys: ArrayLike<number>, method: InterpolationMethod): Interpolant {
  const last = xs.length - 1;
  const halvings = Math.ceil(Math.log2(xs.length));
  const pieces = (method === 'linear' ? linearPieces : cubicPieces)(Float64Array.from(xs), Float64Array.from(ys));
  // The last piece is repeated up to a power of two.
  const column = (length: number, entry: (k: number) => number): number[] => Array.from({ length }, (_, k) => entry(k));
  const middles = column(halvings, (level) => level).map((level) =>
    column(2 ** level, (k) => xs[Math.min((2 * k + 1) * 2 ** (halvings - level - 1), last)]),
  );
  const byPiece = [xs, ...pieces].map((values) => column(2 ** halvings, (k) => values[Math.min(k, last)]));
  const lookups = lookupIn([...middles, ...byPiece]);
  return { middles: lookups.slice(0, halvings), start: lookups[halvings], coefficients: lookups.slice(halvings + 1) };
}

/** The interpolant at x. The graph's size, and so the time to evaluate it, is logarithmic in the table's. */
export function interpolate(g: Graph, { middles, start, coefficients }: Interpolant, x: Node): Node {
  const [zero, one] = [0, 1].map((value) => g.constant(value, 'integer'));
  const piece = middles.reduce((range, middle) => {
    const half = g.select(g.apply('ge', x, g.call(middle, [range])), one, zero);
    return range === zero ? half : g.add(g.add(range, range), half);
  }, zero);
  const distance = g.sub(x, g.call(start, [piece]));
  return coefficients
    .map((coefficient) => g.call(coefficient, [piece]))
    .reduceRight((higher, coefficient) => g.add(coefficient, g.mul(distance, higher)));
}

// Each point starts a piece, so the value there is exact. The last point's piece continues the one before it.

function linearPieces(xs: Float64Array, ys: Float64Array): Float64Array[] {
  const secant = (k: number): number => (ys[k + 1] - ys[k]) / (xs[k + 1] - xs[k]);
  return [ys, xs.map((_, k) => secant(Math.min(k, xs.length - 2)))];
}

function cubicPieces(xs: Float64Array, ys: Float64Array): Float64Array[] {
  const last = xs.length - 1;
  const [, secants] = linearPieces(xs, ys);
  const slopes = splineSlopes(xs, secants);
  const [squares, cubes] = [new Float64Array(xs.length), new Float64Array(xs.length)];
  for (let k = 0; k < last; k++) {
    const width = xs[k + 1] - xs[k];
    const bend = (slopes[k] - secants[k] + (slopes[k + 1] - secants[k])) / width;
    squares[k] = (secants[k] - slopes[k]) / width - bend;
    cubes[k] = bend / width;
  }
  squares[last] = squares[last - 1] + 3 * cubes[last - 1] * (xs[last] - xs[last - 1]);
  cubes[last] = cubes[last - 1];
  return [ys, slopes, squares, cubes];
}
