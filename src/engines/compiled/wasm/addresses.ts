import type { Access, Region } from '../loops/plan.js';
import { sequence } from '../structure/columns.js';
import { control, i32, TYPE, type Address, type Code } from './encoding.js';
import type { FunctionBuilder, Variable } from './module.js';
import { traverse, type Cursor, type Traversal } from './traversal.js';

export const DOUBLE = 8;
export const INTEGER = 4;

/** Walks a loop run by run and two iterations at a time, and says where each access then falls. */
export class Addresses {
  private readonly iteration: Int32Array;
  private readonly traversal: Traversal;
  /** Where each cursor, or its place in its table, is at the start of the run, in bytes. */
  private readonly origins = new Map<Cursor, Code>();
  private readonly tables = new Map<Cursor, number>();
  /** How far the run has gone, in bytes, for each number of bytes per iteration. */
  private readonly progress = new Map<number, Variable>();
  private readonly current = new Map<Cursor, readonly Address[]>();

  constructor(
    private readonly f: FunctionBuilder,
    private readonly regions: ReadonlyMap<Region, number>,
    count: number,
    accesses: readonly Access[],
  ) {
    this.iteration = sequence(count);
    const columns = accesses.map(({ index }) => index ?? this.iteration);
    this.traversal = traverse(count, columns);
    for (const cursor of this.traversal.cursors) {
      if (cursor.stride === undefined) this.tables.set(cursor, f.module.place(cursor.index.map((i) => i * DOUBLE)));
      if (!this.progress.has(paceOf(cursor))) this.progress.set(paceOf(cursor), f.variable(TYPE.i32));
    }
  }

  /** Whether some run is left with one iteration over. */
  get hasOddRun(): boolean {
    const { starts } = this.traversal;
    return starts.some((start) => start % 2 === 1);
  }

  strideOf(access: Access): number | undefined {
    return this.cursorOf(access).stride;
  }

  /** The index of an access in the middle of the loop, which is typical of it. */
  sample({ index = this.iteration }: Access): number {
    return index[index.length >> 1];
  }

  /** How far `b` lies beyond `a`, if that is the same in every iteration. */
  distance(a: Access, b: Access): number | undefined {
    return a.region === b.region && this.cursorOf(a) === this.cursorOf(b) ? this.sample(b) - this.sample(a) : undefined;
  }

  /** Emits `write` once, inside a loop over the runs. It is given the run's length. */
  forEachRun(write: (length: Code) => void): void {
    const { f } = this;
    const { cursors, starts } = this.traversal;
    const originOf = ({ index, stride }: Cursor, start: number): number =>
      stride === undefined ? start * INTEGER : index[start] * DOUBLE;
    const runs = starts
      .slice(0, -1)
      .map((start, k) => [starts[k + 1] - start, ...cursors.map((c) => originOf(c, start))]);
    const begin = ([length, ...origins]: Code[]): void => {
      cursors.forEach((cursor, k) => this.origins.set(cursor, origins[k]));
      for (const variable of this.progress.values()) f.emit(variable.set(i32.const(0)));
      this.current.clear();
      write(length);
    };
    if (runs.length === 1) return begin(runs[0].map(i32.const));

    const table = f.module.place(Int32Array.from(runs.flat()));
    const width = runs[0].length * INTEGER;
    const run = f.variable(TYPE.i32);
    const body = f.block(() => {
      begin(runs[0].map((_, k) => f.bind(i32.load({ base: run.get, offset: table + k * INTEGER }), TYPE.i32)));
      f.emit(run.set(i32.add(run.get, i32.const(width))));
    });
    f.emit(control.doWhile(body, i32.lt(run.get, i32.const(runs.length * width))));
  }

  /** Forgets addresses worked out in code that may not have run. */
  beginBlock(): void {
    this.current.clear();
  }

  advance(iterations: number): void {
    for (const [pace, variable] of this.progress) {
      if (pace) this.f.emit(variable.set(i32.add(variable.get, i32.const(iterations * pace))));
    }
  }

  /** Where the access falls in this iteration and, with two lanes, in the next. */
  of(access: Access, lanes: 1 | 2): Address[] {
    const cursor = this.cursorOf(access);
    if (!this.current.has(cursor)) this.current.set(cursor, this.locate(cursor, lanes));
    const shift = (access.index ?? this.iteration)[0] - cursor.index[0];
    const start = (this.regions.get(access.region) as number) + shift * DOUBLE;
    return (this.current.get(cursor) as Address[]).map(({ base, offset }) => ({ base, offset: start + offset }));
  }

  private locate(cursor: Cursor, lanes: 1 | 2): Address[] {
    const { f } = this;
    const pace = paceOf(cursor);
    const progress = this.progress.get(pace) as Variable;
    const base = f.bind(i32.add(this.origins.get(cursor) as Code, progress.get), TYPE.i32);
    const table = this.tables.get(cursor);
    return Array.from({ length: lanes }, (_, lane) =>
      table === undefined
        ? { base, offset: lane * pace }
        : { base: f.bind(i32.load({ base, offset: table + lane * pace }), TYPE.i32), offset: 0 },
    );
  }

  private cursorOf({ index = this.iteration }: Access): Cursor {
    return this.traversal.cursorOf.get(index) as Cursor;
  }
}

/** Bytes per iteration. */
function paceOf({ stride }: Cursor): number {
  return stride === undefined ? INTEGER : stride * DOUBLE;
}
