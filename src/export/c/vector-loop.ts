/** Prints a loop so that it runs several iterations at once, with the means of runtimes/c/lanes.c. */
import { costOf, COSTLY } from '../../engines/compiled/loops/cost.js';
import { accessesOf, loadsOf, nodesOf, type Access, type Loop, type Store } from '../../engines/compiled/loops/plan.js';
import { pick, sequence, strideOf } from '../../engines/compiled/structure/columns.js';
import { traverse, type Cursor, type Traversal } from '../../engines/compiled/wasm/traversal.js';
import type { Application, Input } from '../../graph/node.js';
import { affine, Statements, type Kernel } from './kernel.js';
import { CIRCULAR, VECTOR } from './operations.js';
import { scalarKernel } from './scalar-loop.js';
import { block } from './syntax.js';

/** The most lanes that a vector has. A shorter run cannot fill one. */
export const MAX_LANES = 4;
/** A shorter loop gains too little from vectors to repay compiling them. */
const MIN_ITERATIONS = 8;
/** An elementary function runs up to twice as fast inside its loop, but each copy takes time to compile. */
const FLATTENING = { minIterations: 100, maxCalls: 8 };

/** The kernels that together run a loop: one for its long runs, and one for the iterations that are left. */
export function kernelsOf(loop: Loop): Kernel[] {
  if (!loop.stores.length) return [];
  if (loop.count < MIN_ITERATIONS) return [scalarKernel(loop)];
  const iterations = sequence(loop.count);
  const traversal = traverse(loop.count, [iterations, ...accessesOf(loop).map(({ index }) => index ?? iterations)]);

  const runs: Run[] = [];
  const left: number[] = [];
  traversal.starts.slice(1).forEach((end, r) => {
    const start = traversal.starts[r];
    if (end - start >= MAX_LANES) runs.push({ start, count: end - start });
    else left.push(...iterations.subarray(start, end));
  });
  const calls = nodesOf(loop).filter((node) => costOf(node) >= COSTLY).length;
  const isFlattened = loop.count >= FLATTENING.minIterations && calls <= FLATTENING.maxCalls;
  const vector = { ...new VectorBody(loop, iterations, traversal, runs).kernel(), isFlattened };
  return left.length ? [vector, scalarKernel(partOf(loop, Int32Array.from(left)))] : [vector];
}

function partOf(loop: Loop, iterations: Int32Array): Loop {
  const part = <Given extends Access>(access: Given): Given => ({
    ...access,
    index: access.index ? pick(access.index, iterations) : iterations,
  });
  return { kind: 'loop', count: iterations.length, loads: loop.loads.map(part), stores: loop.stores.map(part) };
}

interface Run {
  readonly start: number;
  readonly count: number;
}

/** An access as a cursor and a fixed distance from it. */
interface Place {
  readonly cursor: Cursor;
  readonly offset: number;
}

class VectorBody extends Statements {
  /** The statements before and after the whole loop, and before and after each run. */
  private readonly outer = { before: new Set<string>(), after: [] as string[] };
  private readonly inner = { before: new Set<string>(), after: [] as string[] };
  /** The cursors whose place at the start of each run is listed in a table, after the run's length. */
  private readonly listed: Cursor[] = [];
  /** The name of what has been defined, by its formula. */
  private readonly known = new Map<string, string>();
  private readonly loadPairs: ReadonlyMap<Access, readonly [Access, Access]>;

  constructor(
    loop: Loop,
    private readonly iterations: Int32Array,
    private readonly traversal: Traversal,
    private readonly runs: readonly Run[],
  ) {
    super(loop, VECTOR);
    this.loadPairs = this.pairsOf(loadsOf(loop));
  }

  kernel(): Kernel {
    const { loop, runs, outer, inner } = this;
    const pairs = new Map(
      [true, false].flatMap((adds) => [...this.pairsOf(loop.stores.filter((s) => s.adds === adds))]),
    );
    const waiting = new Set<readonly Store[]>();
    for (const store of loop.stores) {
      const pair = pairs.get(store);
      // A pair is written when the second of its values is ready.
      if (!pair || waiting.has(pair)) this.write(pair ?? [store]);
      else waiting.add(pair);
    }

    const count = runs.length > 1 ? 'run[0]' : runs[0].count;
    let body = [...inner.before, ...block(`FOR_LANES(${count})`, this.lines), ...inner.after];
    if (runs.length > 1) {
      const rows = runs.flatMap(({ start, count }) => [count, ...this.listed.map(({ index }) => index[start])]);
      const table = this.parameters.table(Int32Array.from(rows));
      const width = this.listed.length + 1;
      body = block(`for (const int *run = ${table}; run < ${table} + ${rows.length}; run += ${width})`, body);
    }
    return this.parameters.kernel([...outer.before, ...body, ...outer.after]);
  }

  protected load({ index }: Input): string {
    const access = this.loop.loads[index];
    const pair = this.loadPairs.get(access);
    if (pair)
      return `${this.once('Pair', `gather_pair(${this.address(pair[0])})`)}.${access === pair[0] ? 'first' : 'second'}`;
    const { stride } = this.placeOf(access).cursor;
    return stride === 0 ? `all(${this.fixed(access)})` : `${stride === 1 ? 'load' : 'gather'}(${this.address(access)})`;
  }

  protected override operandsOf(node: Application): string[] {
    const operands = super.operandsOf(node);
    return node.operation in CIRCULAR ? [this.once('Pair', `sine_and_cosine(${operands[0]})`)] : operands;
  }

  /** One store, or two to neighbouring places. */
  private write(stores: readonly Store[]): void {
    const [store] = stores;
    const values = stores.map(({ value, adds }) =>
      adds ? `only(fresh, ${this.valueOf(value)})` : this.valueOf(value),
    );
    const { cursor } = this.placeOf(store);
    if (cursor.stride === 0 && store.adds) {
      // A sum that stays in one place is kept in a register.
      const scope = strideOf(cursor.index) === 0 ? this.outer : this.inner;
      const sum = `sum${this.lines.length}`;
      scope.before.add(`Lanes ${sum} = all(0);`);
      scope.after.push(`${this.fixed(store)} += total(${sum});`);
      this.lines.push(`${sum} += ${values[0]};`);
    } else {
      const name =
        (cursor.stride === 1 ? 'store' : 'scatter') + (store.adds ? '_add' : '') + (stores[1] ? '_pair' : '');
      this.lines.push(`${name}(${this.address(store)}, ${values.join(', ')});`);
    }
  }

  /** The arguments that say where the lanes are: a pointer, and unless they are adjacent, their distances from it. */
  private address(access: Access): string {
    const { cursor, offset } = this.placeOf(access);
    const { stride } = cursor;
    const array = this.parameters.region(access.region);
    const shift = offset ? ` + ${offset}` : '';
    if (stride === undefined) {
      const iteration = this.position(this.traversal.cursorOf.get(this.iterations) as Cursor, this.iterations);
      return `${array}${shift}, ${this.parameters.table(cursor.index)} + ${iteration}`;
    }
    const pointer = `${array} + ${this.position(cursor)}${shift}`;
    if (stride === 1) return pointer;
    const distances = Array.from({ length: MAX_LANES }, (_, lane) => lane * stride);
    this.outer.before.add(`static const int apart${stride}[] = {${distances.join(', ')}};`);
    return `${pointer}, apart${stride}`;
  }

  /** The entry of an access that does not move within a run. */
  private fixed(access: Access): string {
    const { cursor, offset } = this.placeOf(access);
    const start = this.startOf(cursor);
    return `${this.parameters.region(access.region)}[${typeof start === 'number' ? start + offset : `${start} + ${offset}`}]`;
  }

  /** The index of the first lane, along the cursor or along a column that is parallel to it. */
  private position(cursor: Cursor, column = cursor.index): string {
    const formula = affine(this.startOf(cursor), cursor.stride as number);
    const shift = column[0] - cursor.index[0];
    return (formula === 'k' ? formula : this.once('ptrdiff_t', formula)) + (shift ? ` + ${shift}` : '');
  }

  private startOf(cursor: Cursor): number | string {
    if (this.runs.length === 1 || strideOf(cursor.index) === 0) return cursor.index[this.runs[0].start];
    if (!this.listed.includes(cursor)) this.listed.push(cursor);
    return `run[${this.listed.indexOf(cursor) + 1}]`;
  }

  private once(type: string, formula: string): string {
    if (!this.known.has(formula)) this.known.set(formula, this.define(type, formula));
    return this.known.get(formula) as string;
  }

  private placeOf({ index = this.iterations }: Access): Place {
    const cursor = this.traversal.cursorOf.get(index) as Cursor;
    return { cursor, offset: index[0] - cursor.index[0] };
  }

  /** Matches scattered accesses with those to the next place of the same region. Both of a pair lead to it. */
  private pairsOf<Given extends Access>(accesses: readonly Given[]): Map<Given, readonly [Given, Given]> {
    const pairs = new Map<Given, readonly [Given, Given]>();
    const unmatched = new Map<Cursor, Map<Access['region'], Given>>();
    for (const access of accesses.toSorted((a, b) => this.placeOf(a).offset - this.placeOf(b).offset)) {
      const { cursor, offset } = this.placeOf(access);
      if (cursor.stride === 0 || cursor.stride === 1) continue;
      const latest = unmatched.get(cursor) ?? new Map();
      unmatched.set(cursor, latest);
      const previous = latest.get(access.region);
      if (previous && this.placeOf(previous).offset === offset - 1) {
        const pair = [previous, access] as const;
        pairs.set(previous, pair).set(access, pair);
        latest.delete(access.region);
      } else {
        latest.set(access.region, access);
      }
    }
    return pairs;
  }
}
