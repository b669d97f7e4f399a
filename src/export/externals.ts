import { rootsOf, withInlinedCalls } from '../fortran/inline/model.js';
import { Graph } from '../graph/graph.js';
import { externalsOf, substitute } from '../graph/walk.js';
import type { DerivativeSource } from '../model/derivatives.js';
import { CutegradError } from '../model/errors.js';
import { listAt, membersByType } from '../model/lists.js';
import { TRIVIAL, type DerivativeCard, type Elements, type FunctionType, type Model } from '../model/model.js';
import { sourceOf } from '../sif/setup/source.js';
import type { Job } from './target.js';

/** How many types one may become, when each list of parameters gets its own. */
const MAX_SPECIAL_CASES = 100;

/** The model with its external routines written out. It keeps its source if those formulas hold at every size. */
export function withoutExternals(model: Model, derivatives: DerivativeSource): Pick<Job, 'model' | 'source'> {
  let inlined = withInlinedCalls(model, derivatives, { evenIfSlower: true, anyParameters: true });
  if (!externalsInUse(inlined, derivatives).length) return { model: inlined, source: sourceOf(model) };

  inlined = withInlinedCalls(inlined, derivatives, { evenIfSlower: true });
  const [elementTypes, elements] = specialised(inlined.elementTypes, inlined.elements, derivatives);
  const [groupTypes, groups] = specialised(inlined.groupTypes, inlined.groups, derivatives);
  inlined = withInlinedCalls({ ...inlined, elementTypes, elements, groupTypes, groups }, derivatives, {
    evenIfSlower: true,
  });
  const externals = externalsInUse(inlined, derivatives);
  if (!externals.length) return { model: inlined };
  throw new CutegradError(`it calls external code (${externals.join(', ')}), which cannot be written as formulas`);
}

function externalsInUse(
  { elementTypes, elements, groupTypes, groups }: Model,
  derivatives: DerivativeSource,
): string[] {
  const used = [...membersByType(elementTypes, elements.type), ...membersByType(groupTypes, groups.type)];
  return externalsOf(used.flatMap(({ type }) => rootsOf(type, derivatives)));
}

/**
 * A parameter may say which output of a routine is wanted, or how often it loops. So each type that still has calls
 * becomes one type for each list of parameters, with those as constants.
 */
function specialised<Type extends FunctionType, Members extends Pick<Elements, 'type' | 'parameters'>>(
  types: readonly Type[],
  members: Members,
  derivatives: DerivativeSource,
): [Type[], Members] {
  const all = [...types];
  const cases = types.map((type) =>
    type.parameters.length && externalsOf(rootsOf(type, derivatives)).length ? new Map<string, number>() : undefined,
  );
  const type = members.type.map((index, member) => {
    const known = index === TRIVIAL ? undefined : cases[index];
    if (!known) return index;
    const parameters = listAt(members.parameters, member);
    const key = parameters.join();
    if (!known.has(key) && known.size < MAX_SPECIAL_CASES) {
      known.set(key, all.push(atParameters(types[index], parameters, `${types[index].name}_${known.size + 1}`)) - 1);
    }
    return known.get(key) ?? index;
  });
  return [all, { ...members, type }];
}

function atParameters<Type extends FunctionType>(type: Type, parameters: Float64Array, name: string): Type {
  const g = new Graph();
  const fixed = <Formula extends Pick<DerivativeCard, 'value'>>(formula: Formula): Formula => {
    const [value] = substitute(g, [formula.value], ({ kind, index }) =>
      kind === 'parameter' ? g.constant(parameters[index]) : undefined,
    );
    return { ...formula, value };
  };
  const { cards } = type;
  return {
    ...fixed(type),
    name,
    cards: cards && { ...cards, gradient: cards.gradient.map(fixed), hessian: cards.hessian.map(fixed) },
  };
}
