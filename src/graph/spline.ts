/**
 * The slopes at `xs` of the cubic spline whose chords have the slopes `secants`. Its first two pieces are one cubic,
 * and so are its last two ("not a knot"). Through three points that is a parabola, and through two a line.
 */
export function splineSlopes(xs: Float64Array, secants: Float64Array): Float64Array {
  const last = xs.length - 1;
  const width = (k: number): number => xs[k + 1] - xs[k];
  if (last === 1) return Float64Array.of(secants[0], secants[0]);
  if (last === 2) {
    const bend = (secants[1] - secants[0]) / (xs[2] - xs[0]);
    return Float64Array.of(secants[0] - bend * width(0), secants[0] + bend * width(0), secants[1] + bend * width(1));
  }

  // Row k says below·s[k − 1] + diagonal·s[k] + above·s[k + 1] = right: the curvature is continuous at point k.
  const [below, diagonal, above, right] = [0, 1, 2, 3].map(() => new Float64Array(xs.length));
  for (let k = 1; k < last; k++) {
    [below[k], diagonal[k], above[k]] = [width(k), 2 * (width(k - 1) + width(k)), width(k - 1)];
    right[k] = 3 * (width(k) * secants[k - 1] + width(k - 1) * secants[k]);
  }
  const endRow = (outer: number, inner: number): [own: number, neighbour: number, right: number] => {
    const [near, far] = [width(outer), width(inner)];
    return [
      far,
      near + far,
      ((3 * near + 2 * far) * far * secants[outer] + near * near * secants[inner]) / (near + far),
    ];
  };
  [diagonal[0], above[0], right[0]] = endRow(0, 1);
  [diagonal[last], below[last], right[last]] = endRow(last - 1, last - 2);

  for (let k = 1; k <= last; k++) {
    const multiple = below[k] / diagonal[k - 1];
    diagonal[k] -= multiple * above[k - 1];
    right[k] -= multiple * right[k - 1];
  }
  for (let k = last; k >= 0; k--) right[k] = (right[k] - (k < last ? above[k] * right[k + 1] : 0)) / diagonal[k];
  return right;
}
