import type { Node } from '../../../graph/node.js';
import type { LoopBuilder, PlanBuilder } from '../loops/builder.js';
import type { Region } from '../loops/plan.js';
import { pick } from '../structure/columns.js';
import type { Batch } from '../structure/system.js';
import { unite, type Pattern, type Positions } from './pattern.js';

/** A sparse matrix that a plan fills. */
export interface PlannedMatrix {
  readonly pattern: Pattern;
  readonly values: Region;
}

/** One entry of a matrix for each iteration of a loop. */
export interface Contribution extends Positions {
  readonly loop: LoopBuilder;
  readonly value: Node;
}

/** Collects what loops add to a Jacobian. Only when all is known can the entries be given their slots. */
export class JacobianAssembly {
  private readonly contributions: Contribution[] = [];

  /** `by` says what a row of the matrix is: a row of the system, or the argument of a wide group. */
  constructor(private readonly by: 'rows' | 'sums') {}

  add(loop: LoopBuilder, batch: Batch, variable: Int32Array, value: Node): void {
    this.contributions.push({ loop, rows: batch[this.by], cols: variable, value });
  }

  /** `owners` gives the constraint that each row of the matrix serves. */
  close(builder: PlanBuilder, owners: Int32Array, width: number, maxNonzeros: number): PlannedMatrix {
    const pattern = unite({ name: 'Jacobian', height: owners.length, width, maxNonzeros }, this.contributions);
    const values = builder.accumulator(pattern.size, pick(owners, pattern.rows));
    for (const entry of this.contributions) entry.loop.add(values, pattern.slotsOf(entry), entry.value);
    return { pattern, values };
  }
}
