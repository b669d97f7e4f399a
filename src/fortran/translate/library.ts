import { parseUnits, type ParseError, type Reference, type Unit } from '../../../grammar/fortran/index.js';
import type { Field, Reporter } from '../../../grammar/sif/tree.js';
import type { Limits } from '../../model/limits.js';
import { INTRINSICS } from '../intrinsics.js';
import { attempt, Mistake, reportParseError } from '../mistake.js';
import type { Linker } from './calls.js';
import type { EffectsOf } from './effects.js';
import { Routine } from './routine.js';
import type { Callee } from './signature.js';
import { Storage } from './storage.js';

/** The Fortran at the end of a file. Only the routines that the cards can reach are compiled, or need be valid. */
export class Library implements Linker {
  readonly storage: Storage;
  private readonly units = new Map<string, Unit>();
  private readonly procedures: Map<string, Callee>;
  private readonly uncompiled: Routine[] = [];
  private readonly checks: (() => void)[] = [];
  /** Those outside any routine. They matter only if a routine turns out to be missing. */
  private readonly strayErrors: ParseError[];
  private isReadable = true;

  constructor(
    lines: readonly Field[],
    supplied: readonly Callee[],
    limits: Limits,
    private readonly report: Reporter,
  ) {
    this.storage = new Storage(limits);
    this.procedures = new Map(supplied.map((procedure) => [procedure.name, procedure]));
    const { units, errors } = parseUnits(lines, limits.nesting);
    this.strayErrors = errors;
    for (const unit of units) {
      const { header } = unit;
      if (header.kind === 'block-data') this.uncompiled.push(new Routine(unit, this, report));
      else if (!this.units.has(header.name)) this.units.set(header.name, unit);
      else report.error('duplicate-name', `there is already a routine called ${header.name}`, header);
    }
  }

  readonly effectsOf: EffectsOf = (procedure) => (procedure instanceof Routine ? procedure.effects : undefined);

  /** The procedure, with all that it calls compiled; undefined once any Fortran has been reported as unreadable. */
  link(name: Reference): Callee | undefined {
    const procedure = this.procedure(name);
    for (let routine = this.uncompiled.shift(); routine; routine = this.uncompiled.shift()) {
      if (!routine.compile()) this.isReadable = false;
    }
    if (!this.isReadable) return undefined;
    for (const check of this.checks.splice(0)) attempt(this.report, check);
    return procedure;
  }

  procedure(at: Reference): Callee {
    const { name } = at;
    const known = this.procedures.get(name);
    if (known) return known;
    const unit = this.units.get(name);
    if (!unit) {
      for (const error of this.strayErrors.splice(0)) reportParseError(this.report, error);
      const message = `${name} is not an array, an intrinsic, a routine of this file or a supplied function`;
      const known = [...this.procedures.keys(), ...this.units.keys(), ...INTRINSICS.keys()];
      throw new Mistake('undefined-name', message, at, { name, known });
    }
    const routine = new Routine(unit, this, this.report);
    this.procedures.set(name, routine);
    this.uncompiled.push(routine);
    return routine;
  }

  whenLinked(check: () => void): void {
    this.checks.push(check);
  }
}
