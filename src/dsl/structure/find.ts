import type { Limits } from '../../model/limits.js';
import { locate, mapAt } from '../arguments.js';
import { constantTerm, type Term } from '../term.js';
import { Cuts } from './cuts.js';
import { isTall, withoutFamilies, type GroupFamily } from './families.js';
import { GroupWriter, type Inputs, type Structure } from './group-writer.js';

export interface Functions {
  readonly objective?: { readonly term: Term; readonly negated: boolean };
  readonly constraints: readonly { readonly name: string; readonly body: Term }[];
}

export interface Found {
  readonly structure: Structure;
  readonly objectiveGroups: Int32Array;
  readonly constraintGroups: Int32Array;
}

/** The groups, elements and intermediates that make up an objective and constraints. */
export function findStructure({ objective, constraints }: Functions, inputs: Inputs, limits: Limits): Found {
  if (objective) {
    const { families, rest } = withoutFamilies(objective.term, objective.negated ? -1 : 1);
    const others = { objective: { ...objective, term: rest }, constraints };
    const found = families.length ? write(families, others, inputs, limits) : undefined;
    if (found) return found;
  }
  return write([], { objective, constraints }, inputs, limits) as Found;
}

/** It gives up if the model is nested and some family is not tall, since each member then needs an intermediate. */
function write(
  families: readonly GroupFamily[],
  { objective, constraints }: Functions,
  inputs: Inputs,
  limits: Limits,
): Found | undefined {
  const cuts = new Cuts(inputs.variableCount + inputs.parameters.values.length);
  const [term, ...bodies] = cuts.withoutSharing([
    objective?.term ?? constantTerm(0),
    ...constraints.map(({ body }) => body),
  ]);

  // A model that turns out to be nested only as it is written has to start again, if it has wide groups by then.
  for (let isNested = cuts.isNested; ; isNested = true) {
    if (isNested && !families.every(isTall)) return undefined;
    const writer = new GroupWriter(inputs, cuts, isNested, limits);
    within('the objective', () => {
      for (const family of families) writer.addFamily(family);
      if (objective) writer.addObjective(term, objective.negated ? -1 : 1);
    });
    const objectiveGroups = Int32Array.from({ length: writer.count }, (_, group) => group);
    const groups = mapAt(
      bodies,
      (body) => writer.addConstraint(body),
      (_, k) => `the constraint ${constraints[k].name}`,
    );
    within('a shared or nested expression', () => writer.addIntermediates());
    if (!isNested && writer.hasWideGroups && cuts.isNested) continue;
    const structure = writer.finish(constraints.map(({ name }) => name));
    return { structure, objectiveGroups, constraintGroups: new Int32Array(groups) };
  }
}

function within(place: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw locate(error, place);
  }
}
