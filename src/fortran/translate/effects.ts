import type { Callee } from './signature.js';

/** A variable given to a procedure, which may assign to it. `callee` is unknown if it is itself an argument. */
export interface Handover {
  readonly variable: string;
  readonly callee: Callee | undefined;
  readonly position: number;
}

/** What one routine's own statements can change, beside its result. */
export class Effects {
  readonly assigned = new Set<string>();
  readonly handovers: Handover[] = [];
  /** Every procedure that it calls or passes on. */
  readonly callees = new Set<Callee>();
  /** The variables that have DATA. */
  readonly initialized = new Set<string>();
  hasCommonOrSave = false;
}

export type EffectsOf = (procedure: Callee) => Effects | undefined;

/** Whether a call may assign to the argument at `position`, itself or through other routines. */
export function mayAssign(procedure: Callee, position: number, effectsOf: EffectsOf): boolean {
  const dummy = procedure.dummies?.[position];
  return dummy !== undefined && mayChange(procedure, dummy.name, effectsOf);
}

/** Whether a call may leave something behind for the next, or find something left by an earlier one. */
export function hasMemory(procedure: Callee, effectsOf: EffectsOf): boolean {
  const reached = new Set([procedure]);
  for (const routine of reached) {
    const effects = effectsOf(routine);
    if (!effects) continue;
    if (effects.hasCommonOrSave) return true;
    if ([...effects.initialized].some((name) => mayChange(routine, name, effectsOf))) return true;
    for (const callee of effects.callees) reached.add(callee);
  }
  return false;
}

function mayChange(routine: Callee, variable: string, effectsOf: EffectsOf): boolean {
  const aliases = new Map([[`${routine.name} ${variable}`, { routine, variable }]]);
  for (const alias of aliases.values()) {
    const effects = effectsOf(alias.routine);
    if (effects?.assigned.has(alias.variable)) return true;
    for (const { variable, callee, position } of effects?.handovers ?? []) {
      if (variable !== alias.variable) continue;
      if (!callee) return true;
      const dummy = callee.dummies?.[position]?.name;
      if (dummy) aliases.set(`${callee.name} ${dummy}`, { routine: callee, variable: dummy });
    }
  }
  return false;
}
