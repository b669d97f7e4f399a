import type { Node } from '../../../graph/node.js';
import type { LoopBuilder, PlanBuilder } from '../loops/builder.js';
import type { Region, Squares } from '../loops/plan.js';
import { pick, sequence } from '../structure/columns.js';
import type { Contribution, PlannedMatrix } from './jacobian.js';
import { listByRow, Pattern, unite, type Cliques, type Positions } from './pattern.js';

/** Σᵢ weights[i]·aᵢaᵢᵀ over the rows aᵢ of a matrix. */
interface PendingSquares {
  /** The row of the system that each aᵢ belongs to. */
  readonly owners: Int32Array;
  readonly matrix: PlannedMatrix;
  readonly weights: Region;
  /** Known once the Hessian is laid out. */
  pass?: Squares;
}

/** Gives the row and column of the Hessian that stand for a variable in a row of the system. */
type Numbering = (uses: Positions) => Int32Array;

/** Collects what loops add to the lower triangle of a Hessian, and then gives the entries their slots. */
export class HessianAssembly {
  private readonly contributions: (Contribution & { readonly owners: Int32Array })[] = [];
  private readonly squares: PendingSquares[] = [];
  private values?: Region;

  constructor(
    private readonly builder: PlanBuilder,
    private readonly n: number,
    private readonly maxNonzeros: number,
  ) {}

  /** Adds the value at (a, b) and, if those are two columns, at (b, a). */
  add(loop: LoopBuilder, owners: Int32Array, a: Int32Array, b: Int32Array, value: Node): void {
    // Where two columns happen to hold the same variable, both mirror images fall on the diagonal.
    const meet = a !== b && a.some((variable, k) => variable === b[k]);
    const images = meet ? Float64Array.from(a, (variable, k) => (variable === b[k] ? 2 : 1)) : 1;
    this.contributions.push({ loop, owners, ...belowDiagonal(a, b), value: loop.graph.mul(loop.data(images), value) });
  }

  addSquares(owners: Int32Array, matrix: PlannedMatrix, weights: Region): void {
    const squares: PendingSquares = { owners, matrix, weights };
    this.squares.push(squares);
    this.builder.later(() => squares.pass as Squares);
  }

  /** Multiplies all that has been added so far by factor[0]. */
  scale(factor: Region): void {
    this.builder.scale(() => this.values as Region, factor);
  }

  /** The sum over all rows. */
  close(): PlannedMatrix {
    return this.layOut(this.n, (uses) => uses.cols);
  }

  /**
   * The Hessian of each of the m rows, as the blocks of one block-diagonal matrix.
   * Its rows and columns are the slots of `labels`, whose row i lists the variables in block i.
   */
  closeAsBlocks(m: number): PlannedMatrix & { readonly labels: Pattern } {
    const uses = [
      ...this.contributions.flatMap(({ owners, rows, cols }) => [rows, cols].map((cols) => ({ rows: owners, cols }))),
      ...this.squares.map(usesOf),
    ];
    const labels = unite({ name: 'Hessian', height: m, width: this.n, maxNonzeros: this.maxNonzeros }, uses);
    return { labels, ...this.layOut(labels.size, (each) => labels.slotsOf(each), labels.rows) };
  }

  private layOut(size: number, number: Numbering, owners?: Int32Array): PlannedMatrix {
    const positions = this.contributions.map((entry) => ({
      rows: number({ rows: entry.owners, cols: entry.rows }),
      cols: number({ rows: entry.owners, cols: entry.cols }),
    }));
    const cliques = this.squares.map((squares): Cliques => {
      const members = new Pattern(squares.matrix.pattern.start, number(usesOf(squares)));
      return { members, memberships: listByRow(size, [{ rows: members.cols, cols: sequence(members.size) }]) };
    });

    const shape = { name: 'Hessian', height: size, width: size, maxNonzeros: this.maxNonzeros } as const;
    const pattern = unite(shape, positions, cliques);
    const values = (this.values = this.builder.accumulator(pattern.size, owners && pick(owners, pattern.rows)));
    this.contributions.forEach(({ loop, value }, k) => loop.add(values, pattern.slotsOf(positions[k]), value));
    this.squares.forEach((squares, k) => {
      const { matrix, weights } = squares;
      const work = { target: values, pattern, entries: matrix.values, weights, ...cliques[k] };
      squares.pass = { kind: 'squares', count: size, rows: owners, ...work };
    });
    return { pattern, values };
  }
}

function usesOf({ owners, matrix: { pattern } }: PendingSquares): Positions {
  return { rows: pick(owners, pattern.rows), cols: pattern.cols };
}

function belowDiagonal(a: Int32Array, b: Int32Array): Positions {
  if (a === b || a.every((variable, k) => variable >= b[k])) return { rows: a, cols: b };
  if (a.every((variable, k) => variable <= b[k])) return { rows: b, cols: a };
  return { rows: a.map((i, k) => Math.max(i, b[k])), cols: a.map((i, k) => Math.min(i, b[k])) };
}
