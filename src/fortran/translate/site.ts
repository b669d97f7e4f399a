import type { Reporter } from '../../../grammar/sif/tree.js';
import type { Node, ValueType } from '../../graph/node.js';
import { loadOf, type Actual, type Area, type Body, type Place, type Stretch } from '../../graph/procedure.js';
import { Assembler } from './assembler.js';
import { integer } from './formulas.js';
import type { Callee } from './signature.js';
import { firstCell, newStretch, temporary } from './storage.js';

export interface SiteArgument {
  readonly name: string;
  readonly type: ValueType;
  readonly size: number;
  /** Which input each of its cells starts as. Empty if it is not set. */
  readonly inputs: readonly number[];
}

export interface SitePlan {
  readonly procedure: Callee;
  readonly line: number;
  readonly args: readonly SiteArgument[];
  readonly inputs: readonly Node[];
  /** A logical input without which the call is not made. Engines evaluate both sides of a choice. */
  readonly guard?: number;
  /** The call whose COMMON and SAVE variables this one finds. Its inputs are the first of this one's. */
  readonly previous?: SiteCode;
}

/** One call on a card, as instructions. */
export interface SiteCode {
  readonly name: string;
  readonly line: number;
  /** `varies` is whether derivatives can be asked for by it. */
  readonly inputs: readonly (Place & { readonly variable: Stretch; readonly varies: boolean })[];
  readonly body: Body;
  readonly result: Area;
  readonly args: readonly { readonly name: string; readonly area: Area }[];
}

export function compileSite({ procedure, line, guard, previous, ...plan }: SitePlan, report: Reporter): SiteCode {
  const inputs = plan.inputs.map(
    ({ type, kind }, k) =>
      previous?.inputs[k] ?? { ...temporary(type), varies: type === 'real' && kind !== 'constant' },
  );
  const code = new Assembler({ line, column: 1 }, report);
  const end = {};
  if (guard !== undefined) code.jump(end, loadOf(inputs[guard]));

  const places = plan.args.map(({ name, type, size, inputs: contents }) => {
    const place = firstCell(type, newStretch(type, size), name);
    contents.forEach((input, k) => code.store({ ...place, offset: integer(k) }, loadOf(inputs[input])));
    return place;
  });
  const result = temporary(procedure.result ?? 'real');
  const actuals = places.map((place): Actual => ({ kind: 'place', place }));
  code.emit({ kind: 'call', callee: procedure, args: actuals, result, mismatch: () => undefined });
  code.mark(end);

  return {
    name: procedure.name,
    line,
    inputs,
    body: { dummies: [], instructions: code.finish() },
    result: result.variable.area,
    args: places.map(({ name, variable }) => ({ name, area: variable.area })),
  };
}
