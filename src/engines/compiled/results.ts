/** Copies what executables leave in their own storage into fresh vectors and matrices. */
import type { Triplets } from '../../model/model.js';
import type { MatrixList, Selection } from '../engine.js';
import type { CompiledHessian } from './executables.js';
import { unite, type Pattern } from './sparsity/pattern.js';

/** The selected constraints as ascending, half-open ranges, each constraint once. */
export function rangesOf(selection: Int32Array): [number, number][] {
  const ranges: [number, number][] = [];
  for (const row of selection.toSorted()) {
    const last = ranges.at(-1);
    if (last && row <= last[1]) last[1] = row + 1;
    else ranges.push([row, row + 1]);
  }
  return ranges;
}

export function entriesAt(values: Float64Array, at: Selection): Float64Array {
  if (!at) return values.slice();
  const entries = new Float64Array(at.length);
  for (let k = 0; k < at.length; k++) entries[k] = values[at[k]];
  return entries;
}

export function rowsAt(pattern: Pattern, values: Float64Array, selection: Selection): Triplets {
  const { start, cols } = pattern;
  if (!selection) return { rows: pattern.rows.slice(), cols: cols.slice(), values: values.slice() };

  const matrix = allocate(selection.reduce((size, row) => size + start[row + 1] - start[row], 0));
  let next = 0;
  selection.forEach((row, place) => {
    for (let slot = start[row]; slot < start[row + 1]; slot++, next++) {
      matrix.rows[next] = place;
      matrix.cols[next] = cols[slot];
      matrix.values[next] = values[slot];
    }
  });
  return matrix;
}

export function bothTriangles({ mirrored, executable }: CompiledHessian): Triplets {
  const { pattern, source } = mirrored();
  return {
    rows: pattern.rows.slice(),
    cols: pattern.cols.slice(),
    values: entriesAt(executable.results.values, source),
  };
}

/** The Hessians of the selected constraints. As there may be millions, each is a view, made when asked for. */
export function blocksOf(blocks: CompiledHessian & { readonly labels: Pattern }, selection: Int32Array): MatrixList {
  const { labels } = blocks;
  const { values } = blocks.executable.results;
  const { pattern, source } = blocks.mirrored();
  const { rows, cols } = pattern;
  const startOf = (constraint: number): number => pattern.start[labels.start[constraint]];

  const start = new Int32Array(selection.length + 1);
  selection.forEach((constraint, k) => (start[k + 1] = start[k] + startOf(constraint + 1) - startOf(constraint)));
  const all = allocate(start[selection.length]);
  selection.forEach((constraint, k) => {
    for (let slot = startOf(constraint), next = start[k]; next < start[k + 1]; slot++, next++) {
      all.rows[next] = labels.cols[rows[slot]];
      all.cols[next] = labels.cols[cols[slot]];
      all.values[next] = values[source[slot]];
    }
  });
  return viewsOf(all, start);
}

/** Only the latest views are kept, so that those of a walk through the list die young. */
function viewsOf({ rows, cols, values }: Triplets, start: Int32Array): MatrixList {
  let latest: Triplets | undefined;
  let latestPlace = -1;
  return {
    length: start.length - 1,
    at(place) {
      if (place === latestPlace) return latest;
      const [from, to] = [start[place], start[place + 1]];
      latestPlace = place;
      return (latest = {
        rows: rows.subarray(from, to),
        cols: cols.subarray(from, to),
        values: values.subarray(from, to),
      });
    },
  };
}

/** Σ weights[k]·matrices[k], for n × n matrices. One whose weight is 0 adds nothing, even if it holds NaNs. */
export function addMatrices(matrices: Triplets[], weights: number[], n: number, maxNonzeros: number): Triplets {
  const pattern = unite({ name: 'Hessian', height: n, width: n, maxNonzeros }, matrices);
  const values = new Float64Array(pattern.size);
  matrices.forEach((matrix, k) => {
    if (weights[k] === 0) return;
    pattern.slotsOf(matrix).forEach((slot, entry) => (values[slot] += weights[k] * matrix.values[entry]));
  });
  return { rows: pattern.rows, cols: pattern.cols, values };
}

function allocate(size: number): Triplets {
  return { rows: new Int32Array(size), cols: new Int32Array(size), values: new Float64Array(size) };
}
