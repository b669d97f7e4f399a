import type { Area } from '../../graph/procedure.js';

/** A number for an integer or a logical, a value of the arithmetic for a real, and undefined until it is set. */
export type Cell = unknown;

/** The cells of a run. It starts from what an earlier run left, or from the data, and changes neither. */
export class Memory {
  private readonly own = new Map<Area, Cell[]>();
  private readonly inherited: ReadonlyMap<Area, readonly Cell[]>;

  constructor(
    private readonly dataOf: (area: Area) => readonly Cell[],
    earlier?: Memory,
  ) {
    this.inherited = new Map(earlier && [...earlier.inherited, ...earlier.own]);
  }

  read(area: Area): readonly Cell[] {
    return this.own.get(area) ?? this.inherited.get(area) ?? this.dataOf(area);
  }

  write(area: Area, address: number, cell: Cell): void {
    let cells = this.own.get(area);
    if (!cells) this.own.set(area, (cells = this.read(area).slice()));
    cells[address] = cell;
  }
}
