import type { FunctionPart, Reporter, SifFile } from '../../../grammar/sif/tree.js';
import { Graph } from '../../graph/graph.js';
import type { Limits } from '../../model/limits.js';
import type { ElementType, FunctionType } from '../../model/model.js';
import { Externals } from '../../fortran/externals.js';
import type { DecodeOptions } from '../options.js';
import { defineType, typeWithValue, type Individual, type PartKind } from './individual.js';
import { attempt, Mistake } from '../../fortran/mistake.js';
import { Scope } from './scope.js';
import type { Signature } from './signature.js';
import { joinContinuations, required } from './statements.js';
import { declarationsOf } from './temporaries.js';

export type { Signature };

export interface FunctionContext {
  readonly report: Reporter;
  readonly limits: Limits;
  readonly externals?: DecodeOptions['externals'];
}

const EMPTY_PART: FunctionPart = { temporaries: [], globals: [], individuals: [], line: 1, column: 1 };

/**
 * Turns the ELEMENTS and GROUPS parts into one graph for each declared type, in the order declared.
 * Mistakes go to the reporter, and a type that has one is returned as a placeholder.
 */
export function compileFunctions(
  file: SifFile,
  declared: { readonly elements: readonly Signature[]; readonly groups: readonly Signature[] },
  context: FunctionContext,
): { elementTypes: ElementType[]; groupTypes: FunctionType[] } {
  const { report, limits } = context;
  const externals = new Externals(file.fortran, context.externals ?? {}, limits, report);
  return {
    elementTypes: compilePart('element', file.elements ?? EMPTY_PART, declared.elements, externals, context),
    groupTypes: compilePart('group', file.groups ?? EMPTY_PART, declared.groups, externals, context),
  };
}

function compilePart(
  kind: PartKind,
  part: FunctionPart,
  types: readonly Signature[],
  externals: Externals,
  { report, limits }: FunctionContext,
): ElementType[] {
  const declarations = declarationsOf(part.temporaries, types, report);
  const globals = new Scope({ graph: new Graph(), declarations, externals, nesting: limits.nesting });
  for (const statement of joinContinuations(part.globals, report)) attempt(report, () => globals.assign(statement));

  const signatures = new Map(types.map((type) => [type.name, type]));
  const defined = new Map<string, ElementType>();
  const define = (individual: Individual): void => {
    const field = required(individual.head, 2, 'the name of a type');
    const type = signatures.get(field.text);
    if (!type) {
      const message = `${field.text} is not declared under ${kind.toUpperCase()} TYPE`;
      throw new Mistake('undefined-name', message, field, { name: field.text, known: signatures.keys() });
    }
    const earlier = defined.get(type.name)?.cards;
    if (earlier) throw new Mistake('duplicate-name', `${type.name} is already defined on line ${earlier.line}`, field);
    defined.set(
      type.name,
      defineType(kind, type, individual, globals, type.used === false ? lenient(report, type) : report),
    );
  };
  for (const individual of individualsOf(part, report)) attempt(report, () => define(individual));

  return types.map((type) => {
    if (!defined.has(type.name) && type.used !== false) {
      const message = `the ${kind} type ${type.name} has no T card in the ${kind.toUpperCase()}S part`;
      report.error('undefined-type', message, type.at);
    }
    return defined.get(type.name) ?? typeWithValue(type, globals.graph.zero);
  });
}

function individualsOf(part: FunctionPart, report: Reporter): Individual[] {
  const individuals: Individual[] = [];
  for (const statement of joinContinuations(part.individuals, report)) {
    const { card } = statement;
    const current = individuals.at(-1);
    if (card.code === 'T') individuals.push({ head: card, body: [] });
    else if (current) current.body.push(statement);
    else report.error('unexpected-card', `this ${card.code} card comes before any T card`, card);
  }
  return individuals;
}

/** A mistake in a type that nothing uses can change no result. */
function lenient(report: Reporter, { name }: Signature): Reporter {
  const warn: Reporter['warn'] = (code, message, at) => report.warn(code, `${message} (${name} is never used)`, at);
  return { error: warn, warn };
}
