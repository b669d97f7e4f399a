import { selectedGroups } from '../assembly/structure.js';
import type { Combination, Selection, Vector } from '../engine.js';
import type { Elimination } from './elimination.js';
import type { Positions } from './links.js';
import { Part } from './part.js';
import { reducedJacobian, type Reduced } from './reduced.js';

/** The patterns of a nested model's matrices. Problems that differ only in their parameters share them. */
export class Patterns<Values extends Vector> {
  private wholeJacobian?: Reduced<Values>;
  private readonly wholeParts = new Map<string, Part<Values>>();
  private scratch?: { places: Int32Array; innerRows: Int32Array };

  constructor(private readonly elimination: Elimination<Values, unknown>) {}

  jacobian(lifted: Positions, selection: Selection): Reduced<Values> {
    const { dependencies } = this.elimination;
    const setting = this.elimination.taped();
    if (selection) return reducedJacobian(setting, lifted, selection.length);
    return (this.wholeJacobian ??= reducedJacobian(setting, lifted, dependencies.model.constraints.count));
  }

  partOf({ objective, multipliers, selection }: Combination<Values>): Part<Values> {
    const { model } = this.elimination.dependencies;
    const key = `${objective} ${multipliers !== undefined}`;
    const known = selection ? undefined : this.wholeParts.get(key);
    if (known) return known;
    const part = this.part([
      ...(objective ? model.objective.groups : []),
      ...(multipliers ? selectedGroups(model, selection) : []),
    ]);
    if (!selection) this.wholeParts.set(key, part);
    return part;
  }

  part(groups: readonly number[]): Part<Values> {
    if (!this.scratch) {
      const { size, curved } = this.elimination.dependencies;
      const [places, innerRows] = [0, 1].map(() => new Int32Array(size).fill(-1));
      curved.forEach((input, row) => (innerRows[input] = row));
      this.scratch = { places, innerRows };
    }
    return new Part(this.elimination, groups, this.scratch.places, this.scratch.innerRows);
  }
}
