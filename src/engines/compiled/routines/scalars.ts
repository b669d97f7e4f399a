import type { Area, Body, Formula, Instruction, Place } from '../../../graph/procedure.js';

/** What one instruction does with memory. */
interface Uses {
  readonly read: readonly Place[];
  readonly written?: Place;
  readonly passed: readonly Place[];
}

/**
 * For each body, the cells that need no memory, since it alone uses them and always writes before it reads.
 * With each goes whether a copy may leave it unset.
 */
export function privateScalars(bodies: readonly Body[], shared: readonly Area[]): Map<Area, boolean>[] {
  const owners = new Map<Area | undefined, Body | undefined>(shared.map((area) => [area, undefined]));
  const claim = (place: Place, body?: Body): void => {
    const area = areaOf(place);
    const isOwn = area?.size === 1 && place.offset.value === 0 && (!owners.has(area) || owners.get(area) === body);
    owners.set(area, isOwn ? body : undefined);
  };
  const usesByBody = bodies.map((body) => {
    const uses = body.instructions.map(usesOf);
    for (const { read, written, passed } of uses) {
      for (const place of written ? [...read, written] : read) claim(place, body);
      for (const place of passed) claim(place);
    }
    // The caller reads the result.
    for (const place of loadsIn(body.result)) claim(place);
    return uses;
  });

  return bodies.map((body, k) => {
    const { instructions } = body;
    const copied = new Set(instructions.map((instruction) => instruction.kind === 'copy' && areaOf(instruction.place)));
    const own = [...owners.keys()].filter((area) => owners.get(area) === body) as Area[];
    const written = own.filter((area) => !mayReadFirst(area, instructions, usesByBody[k]));
    return new Map(written.map((area) => [area, copied.has(area)]));
  });
}

export function areaOf({ variable }: Place): Area | undefined {
  return variable.kind === 'stretch' ? variable.area : undefined;
}

function mayReadFirst(area: Area, instructions: readonly Instruction[], uses: readonly Uses[]): boolean {
  const reached = new Set([0]);
  for (const at of reached) {
    if (at === instructions.length) continue;
    const [instruction, { read, written }] = [instructions[at], uses[at]];
    if (read.some((place) => areaOf(place) === area)) return true;
    if (written && areaOf(written) === area) continue;
    if (instruction.kind === 'jump') reached.add(instruction.target);
    if (instruction.kind !== 'jump' || instruction.unless) reached.add(at + 1);
  }
  return false;
}

function usesOf(instruction: Instruction): Uses {
  switch (instruction.kind) {
    case 'assign':
    case 'copy': {
      const { place } = instruction;
      const read =
        instruction.kind === 'copy'
          ? [instruction.source, ...loadsIn(instruction.source.offset)]
          : loadsIn(instruction.value);
      return { read: [...read, ...loadsIn(place.offset)], written: place, passed: [] };
    }
    case 'call': {
      const passed = instruction.args.flatMap((arg) => (arg.kind === 'place' ? [arg.place] : []));
      return { read: passed.flatMap(({ offset }) => loadsIn(offset)), written: instruction.result, passed };
    }
    default:
      return { read: instruction.kind === 'jump' ? loadsIn(instruction.unless) : [], passed: [] };
  }
}

function loadsIn(formula: Formula | undefined): Place[] {
  if (formula?.kind === 'load') return [formula.place, ...loadsIn(formula.place.offset)];
  return formula?.kind === 'operation' ? formula.args.flatMap(loadsIn) : [];
}
