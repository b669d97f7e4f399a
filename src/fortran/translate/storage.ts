import type { Position, TypeName } from '../../../grammar/fortran/index.js';
import type { ValueType } from '../../graph/node.js';
import type { Area, Dummy, Fill, Place, Stretch } from '../../graph/procedure.js';
import type { Limits } from '../../model/limits.js';
import { Mistake } from '../mistake.js';
import { FORMULAS, integer } from './formulas.js';

/** An area that is still being declared. */
export interface OpenArea extends Area {
  size: number;
  readonly data: Fill[];
}

export interface OpenStretch extends Stretch {
  readonly area: OpenArea;
}

/** Consecutive members of a COMMON block that are all of one type. */
export interface Run {
  readonly type: TypeName;
  size: number;
}

/** The areas that a program's routines share, and the count of its memory. */
export class Storage {
  private words = 0;
  private readonly blocks = new Map<string, { readonly type: TypeName; readonly area: OpenArea }[]>();

  constructor(readonly limits: Limits) {}

  /** Counts memory against the limit. No call could set more words than it may take steps. */
  reserve(size: number, at: Position): void {
    const limit = this.limits.externalSteps;
    if (this.words + size <= limit) this.words += size;
    else throw new Mistake('too-large', `the arrays need more than ${limit} words (the limit "externalSteps")`, at);
  }

  /** An area for each run of the block called `name`. Routines may differ on where the block ends. */
  common(name: string, runs: readonly Run[], at: Position): OpenArea[] {
    const known = this.blocks.get(name) ?? [];
    this.blocks.set(name, known);
    const agrees = ({ type, area }: (typeof known)[number], k: number): boolean => {
      const run = runs[k];
      const endsShorter = run.size < area.size ? runs : known;
      return run.type === type && (run.size === area.size || k === endsShorter.length - 1);
    };
    if (!known.slice(0, runs.length).every(agrees)) {
      const message = `COMMON /${name}/ holds other types in another routine, which is not supported`;
      throw new Mistake('unsupported-fortran', message, at);
    }
    return runs.map(({ type, size }, k) => {
      const { area } = (known[k] ??= { type, area: commonArea(type) });
      this.reserve(Math.max(size - area.size, 0), at);
      area.size = Math.max(area.size, size);
      return area;
    });
  }
}

/** Programs count on flags and counters in COMMON starting at 0. A real that was never set is a mistake. */
function commonArea(type: TypeName): OpenArea {
  const { area } = newStretch(type, 0);
  if (area.type !== 'real') area.data.push({ start: 0, end: Infinity, value: FORMULAS.constant(0, area.type) });
  return area;
}

/** Text is never looked at, so any type will hold it. */
export function newStretch(type: TypeName, size: number): OpenStretch {
  const area = { type: type === 'character' ? 'integer' : type, size, data: [] } satisfies OpenArea;
  return { kind: 'stretch', area, start: 0, end: size };
}

/** The first cell of a variable. `name` is what a message calls it. */
export function firstCell<V extends Stretch | Dummy>(
  type: ValueType,
  variable: V,
  name: string,
): Place & { readonly variable: V } {
  return { type, variable, offset: integer(0), name, subscripts: [] };
}

/** A cell for the compiler's own use. */
export function temporary(type: ValueType, name = 'a value'): Place & { readonly variable: OpenStretch } {
  return firstCell(type, newStretch(type, 1), name);
}
