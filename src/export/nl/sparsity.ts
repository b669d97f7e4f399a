import type { Bodies, Body, Row } from './bodies.js';

/** A row of the Jacobian, or the objective's gradient, by the file's ascending indices. */
export interface SparseRow {
  readonly columns: Int32Array;
  /** Those of the linear part: 0 for a variable that only the expressions use. */
  readonly coefficients: Float64Array;
}

/** A function that lists every variable that a row depends on, also by way of defined variables. */
export function sparseRows(bodies: Bodies, numbering: Int32Array): (row: Row) => SparseRow {
  const n = bodies.variableCount;
  const lastSeenIn = new Int32Array(numbering.length);
  const coefficientAt = new Float64Array(n);
  let rowCount = 0;

  return (row) => {
    rowCount++;
    const found: number[] = [];
    const pending: number[] = [];
    const visit = (index: number): void => {
      if (lastSeenIn[index] === rowCount) return;
      lastSeenIn[index] = rowCount;
      if (index < n) found.push(numbering[index]);
      else pending.push(index - n);
    };
    for (let body: Body | undefined = row; body; body = bodies.definitions[pending.pop() ?? -1]) {
      body.variables.forEach(visit);
      bodies.forEachReference(body, visit);
    }

    const columns = Int32Array.from(found).sort();
    for (const column of columns) coefficientAt[column] = 0;
    row.variables.forEach((j, k) => (coefficientAt[numbering[j]] = row.coefficients[k]));
    return { columns, coefficients: Float64Array.from(columns, (column) => coefficientAt[column]) };
  };
}
