import type { Node } from '../../graph/node.js';
import type { Area } from '../../graph/procedure.js';
import type { Value, Values } from './values.js';

export type Cells = readonly (Value | undefined)[];

/** One way through a routine: the tests that lead there, and the memory that it has written. */
export class Path {
  /** The operations on unknown values along its longest branch. */
  work = 0;
  /** The areas that no other path shares. */
  private readonly own = new Set<Area>();

  constructor(
    private readonly values: Values,
    private readonly dataOf: (area: Area) => Cells,
    public tests: readonly Node[] = [],
    private readonly written = new Map<Area, Cells>(),
  ) {}

  read(area: Area): Cells {
    return this.written.get(area) ?? this.dataOf(area);
  }

  write(area: Area, address: number, value: Value | undefined): void {
    if (!this.own.has(area)) this.written.set(area, this.read(area).slice());
    this.own.add(area);
    (this.written.get(area) as (Value | undefined)[])[address] = value;
  }

  /** Goes on where `test` holds, and returns the path where it does not. */
  fork(test: Node): Path {
    const { values, tests } = this;
    this.own.clear();
    this.tests = [...tests, test];
    const other = new Path(values, this.dataOf, [...tests, values.graph.apply('not', test)], new Map(this.written));
    other.work = this.work;
    return other;
  }

  /** Takes in a path that has come to the same instruction. A cell on which they differ becomes a choice. */
  join(other: Path): void {
    const { values } = this;
    const { graph } = values;
    this.work = Math.max(this.work, other.work);
    let shared = 0;
    while (shared < this.tests.length && this.tests[shared] === other.tests[shared]) shared++;
    const [mine, theirs] = [this, other].map(({ tests }) =>
      tests.slice(shared).reduce((all, test) => graph.apply('and', all, test), graph.constant(1, 'logical')),
    );
    const areOpposite = mine === graph.apply('not', theirs);
    this.tests = [...this.tests.slice(0, shared), ...(areOpposite ? [] : [graph.apply('or', mine, theirs)])];

    for (const area of new Set([...this.written.keys(), ...other.written.keys()])) {
      const [a, b] = [this.read(area), other.read(area)];
      if (a === b) continue;
      this.written.set(
        area,
        Array.from({ length: Math.max(a.length, b.length) }, (_, k) => values.select(mine, area.type, a[k], b[k])),
      );
      this.own.add(area);
    }
  }
}
