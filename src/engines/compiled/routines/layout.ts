import type { Area, Dummy, Place } from '../../../graph/procedure.js';
import { DOUBLE } from '../wasm/addresses.js';
import { copyMemory, i32, i64, v128, type Address, type Code } from '../wasm/encoding.js';
import type { ModuleBuilder } from '../wasm/module.js';
import type { Activity } from '../../../fortran/analyse/activity.js';
import { decline } from '../../../fortran/analyse/decline.js';
import { PAIR, type JetShape } from './jet.js';

/** An integer or a logical that is unset. */
export const UNSET = -(2 ** 31);
/** The high half of a real that is unset: a NaN that no operation makes. */
export const UNSET_REAL = 0x7ffc0000;
export const HALF = DOUBLE / 2;
const MAX_BYTES = 2 ** 29;
/** Up to this many bytes are copied sooner than V8 can call its own routine for it. */
const SHORT_COPY = 1024;

/** The cells that a variable covers: `length` is an i64. */
export interface Extent {
  readonly first: Address;
  readonly length: Code;
}

/** Where each cell lies. The areas that a run may change lie together, so that one copy restores them. */
export class Layout {
  /** Where the count of steps is kept. */
  readonly steps: Address;
  private readonly addresses = new Map<Area, number>();
  private readonly complete = new Map<Area, boolean>();
  private readonly slots = new Map<Dummy, number>();
  private readonly changing: { readonly start: number; readonly bytes: number; readonly original: number };

  constructor(
    private readonly module: ModuleBuilder,
    private readonly activity: Activity,
    readonly shape: JetShape,
    areas: readonly Area[],
  ) {
    const [changing, fixed] = [true, false].map((changes) =>
      areas.filter((area) => activity.mayChange(area) === changes),
    );
    const { start, bytes } = this.place(changing, PAIR);
    this.changing = { start, bytes, original: module.reserve(bytes) };
    this.steps = at(start);
    this.place(fixed, 0);
    if (module.size > MAX_BYTES) decline('it needs too much memory');
  }

  addressOf(area: Area): number {
    return this.addresses.get(area) as number;
  }

  hasJets(of: Area | Place): boolean {
    return this.activity.isActive(of);
  }

  /** What a cell holds, if that never changes. */
  constantAt({ variable, offset }: Place): number | undefined {
    if (variable.kind === 'dummy' || this.activity.mayChange(variable.area)) return undefined;
    const cell = variable.start + (offset.value ?? NaN);
    if (!(cell >= variable.start && cell < variable.end)) return undefined;
    return variable.area.data.findLast(({ start, end }) => cell >= start && cell < end)?.value.value;
  }

  /** Whether it is in a table that never changes and has no gaps. */
  isAlwaysSet({ variable }: Place): boolean {
    if (variable.kind === 'dummy' || this.activity.mayChange(variable.area)) return false;
    const { data, size } = variable.area;
    if (!this.complete.has(variable.area)) {
      const set = new Uint8Array(size);
      for (const { start, end } of data) set.fill(1, start, end);
      this.complete.set(variable.area, !set.includes(0));
    }
    return this.complete.get(variable.area) as boolean;
  }

  strideOf(of: Area | Place): number {
    return this.hasJets(of) ? this.shape.bytes : DOUBLE;
  }

  /** What a call leaves for a dummy: the address and the number of its cells, or the index of a routine. */
  slotOf(dummy: Dummy): { address: Address; length: Address } {
    if (!this.slots.has(dummy)) this.slots.set(dummy, this.module.reserve(DOUBLE));
    const slot = this.slots.get(dummy) as number;
    return { address: at(slot), length: at(slot + HALF) };
  }

  extentOf(dummy: Dummy): Extent {
    const { address, length } = this.slotOf(dummy);
    return { first: { base: i32.load(address), offset: 0 }, length: i64.fromI32(i32.load(length)) };
  }

  restore(): Code {
    const { start, original, bytes } = this.changing;
    if (bytes > SHORT_COPY) return copyMemory(i32.const(start), i32.const(original), i32.const(bytes));
    return Array.from({ length: Math.ceil(bytes / PAIR) }, (_, k) =>
      v128.store(at(start + k * PAIR), v128.load(at(original + k * PAIR))),
    );
  }

  initialize(memory: ArrayBuffer): void {
    const [reals, integers] = [new Float64Array(memory), new Int32Array(memory)];
    for (const [area, address] of this.addresses) {
      const isReal = area.type === 'real';
      const stride = this.strideOf(area);
      const [cells, width] = isReal ? [reals, DOUBLE] : [integers, HALF];
      const [mark, unset] = isReal ? [address + HALF, UNSET_REAL] : [address, UNSET];
      for (let k = 0; k < area.size; k++) integers[(mark + k * stride) / HALF] = unset;
      for (const { start, end, value } of area.data) {
        const last = Math.min(end, area.size);
        for (let k = start; k < last; k++) cells[(address + k * stride) / width] = value.value as number;
      }
    }
    const { start, original, bytes } = this.changing;
    new Uint8Array(memory).copyWithin(original, start, start + bytes);
  }

  private place(areas: readonly Area[], skipped: number): { start: number; bytes: number } {
    const start = this.module.size;
    let end = start + skipped;
    for (const area of areas) {
      if (this.hasJets(area)) end = Math.ceil(end / PAIR) * PAIR;
      this.addresses.set(area, end);
      end += area.size * this.strideOf(area);
    }
    this.module.reserve(end - start);
    return { start, bytes: end - start };
  }
}

export function at(offset: number): Address {
  return { base: i32.const(0), offset };
}
