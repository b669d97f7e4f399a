import { regionsOf, targetsOf, type Plan, type Region } from '../../engines/compiled/loops/plan.js';
import { evaluate } from '../../engines/compiled/run/executable.js';
import type { ArrayTable } from './arrays.js';

/** Where one plan's regions and tables live: in the caller's arrays, or in the workspace. */
export class Storage {
  /** The packed arrays among them. */
  readonly needs = new Set<number>();

  constructor(
    private readonly arrays: ArrayTable,
    /** Begins with the regions that are the caller's. */
    private readonly places: Map<Region, string>,
    /** What the plan's set-up computes, which the file holds as data. */
    private readonly known: ReadonlyMap<Region, Float64Array> = new Map(),
    private readonly written: ReadonlySet<Region> = new Set(),
    /** The outputs that a run does not write afresh, which are copied from the workspace to the caller's array. */
    private readonly kept: ReadonlyMap<Region, string> = new Map(),
  ) {}

  of(item: Region | Int32Array): string {
    if (ArrayBuffer.isView(item)) return this.inWorkspace(this.arrays.integers(item));
    if (!this.places.has(item)) {
      const contents = item.data ?? this.known.get(item);
      const isConstant = contents && !this.written.has(item);
      const id = isConstant ? this.arrays.doubles(contents) : this.arrays.work(item.length, contents);
      this.places.set(item, this.inWorkspace(id));
    }
    return this.places.get(item) as string;
  }

  /** Room for so many integers, which start as zeros. */
  integers(length: number): string {
    return this.inWorkspace(this.arrays.integerWork(length));
  }

  deliveries(): string[] {
    return [...this.kept].map(([region, given]) => `copy(${given}, ${this.of(region)}, ${region.length});`);
  }

  private inWorkspace(id: number): string {
    if (this.arrays.isPacked(id)) this.needs.add(id);
    return `call->arrays[${id}]`;
  }
}

export function storageOf(
  arrays: ArrayTable,
  { inputs, setUp, prepare, run }: Plan,
  outputs: readonly Region[],
): Storage {
  const places = new Map(Object.entries(inputs).map(([name, region]) => [region, `call->${name}`]));
  const kept = new Map<Region, string>();
  const [inRun, earlier] = [new Set(run.flatMap(targetsOf)), new Set([...setUp, ...prepare].flatMap(regionsOf))];
  outputs.forEach((region, k) => {
    (inRun.has(region) && !earlier.has(region) ? places : kept).set(region, k ? 'call->second' : 'call->first');
  });
  const known = setUp.length ? evaluate(setUp) : undefined;
  return new Storage(arrays, places, known, new Set([...prepare.flatMap(targetsOf), ...inRun]), kept);
}
