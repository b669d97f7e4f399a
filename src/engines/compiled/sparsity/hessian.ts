import type { Graph } from '../../../graph/graph.js';
import type { Node } from '../../../graph/node.js';
import type { LoopBuilder, Plan } from '../loops/plan.js';
import type { Region, Routine } from '../loops/steps.js';
import { pick, sequence } from '../structure/columns.js';
import type { Contribution, PlannedMatrix } from './jacobian.js';
import { listByRow, Pattern, unite, type Cliques, type Positions } from './pattern.js';
import { squaresRoutine } from './squares.js';

/** Σᵢ weights[i]·aᵢaᵢᵀ over the rows aᵢ of a matrix. */
interface Squares {
  /** The row of the system that each aᵢ belongs to. */
  readonly owners: Int32Array;
  readonly matrix: PlannedMatrix;
  readonly weights: Region;
  /** Known once the Hessian is laid out. */
  routine?: Routine;
}

/** Gives the row and column of the Hessian that stand for a variable in a row of the system. */
type Numbering = (uses: Positions) => Int32Array;

/** Collects what loops add to the lower triangle of a Hessian, and then gives the entries their slots. */
export class HessianAssembly {
  private readonly contributions: (Contribution & { readonly owners: Int32Array })[] = [];
  private readonly squares: Squares[] = [];
  private values?: Region;

  constructor(
    private readonly plan: Plan,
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
    const squares: Squares = { owners, matrix, weights };
    this.squares.push(squares);
    this.plan.routine(() => squares.routine as Routine);
  }

  /** Multiplies all that has been added so far by factor[0]. Until then it is unscaled, and so may be constant. */
  scale(factor: Region): void {
    this.plan.routine(() => {
      const target = this.values as Region;
      const { length } = target;
      return {
        kind: 'routine',
        count: length,
        size: length,
        target,
        sources: [factor],
        run: scaleBy,
        unroll: scaleNodes,
      };
    });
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
    const values = (this.values = this.plan.accumulator(pattern.size, owners && pick(owners, pattern.rows)));
    this.contributions.forEach(({ loop, value }, k) => loop.add(values, pattern.slotsOf(positions[k]), value));
    this.squares.forEach((squares, k) => {
      const sources = [squares.matrix.values, squares.weights];
      const work = squaresRoutine(cliques[k], pattern);
      squares.routine = { kind: 'routine', count: size, rows: owners, target: values, sources, ...work };
    });
    return { pattern, values };
  }
}

function usesOf({ owners, matrix: { pattern } }: Squares): Positions {
  return { rows: pick(owners, pattern.rows), cols: pattern.cols };
}

function belowDiagonal(a: Int32Array, b: Int32Array): Positions {
  if (a === b || a.every((variable, k) => variable >= b[k])) return { rows: a, cols: b };
  if (a.every((variable, k) => variable <= b[k])) return { rows: b, cols: a };
  return { rows: a.map((i, k) => Math.max(i, b[k])), cols: a.map((i, k) => Math.min(i, b[k])) };
}

function scaleBy(target: Float64Array, sources: readonly Float64Array[]): void {
  const factor = sources[0][0];
  if (factor === 0) target.fill(0);
  else if (factor !== 1) for (let k = 0; k < target.length; k++) target[k] *= factor;
}

function scaleNodes(graph: Graph, target: Node[], [[factor]]: readonly Node[][]): void {
  const isZero = graph.apply('eq', factor, graph.zero);
  target.forEach((entry, k) => (target[k] = graph.select(isZero, graph.zero, graph.mul(factor, entry))));
}
