import type { Node } from '../../graph/node.js';
import { externalsOf } from '../../graph/walk.js';
import type { DerivativeSource } from '../../model/derivatives.js';
import type { DerivativeCard, Elements, FunctionType, Model } from '../../model/model.js';
import { inlineCalls } from './inline.js';

export interface InliningOptions {
  /** Write a routine out even where calling it would be faster, or the formula is too long for a kernel. */
  readonly evenIfSlower?: boolean;
  /** The formulas must hold for any parameters, and not only for those of the model's elements and groups. */
  readonly anyParameters?: boolean;
}

type Instances = Pick<Elements, 'type' | 'parameters'>;

/** The same model, with calls of Fortran routines written out as formulas. A type that cannot be stays as it is. */
export function withInlinedCalls(model: Model, derivatives: DerivativeSource, options: InliningOptions = {}): Model {
  const inlined = new Map<FunctionType, Node[]>();
  const visit = (types: readonly FunctionType[], instances: Instances): void =>
    types.forEach((type, index) => {
      const roots = rootsOf(type, derivatives);
      if (!externalsOf(roots).length) return;
      const parameters = options.anyParameters ? undefined : parametersOf(instances, index);
      const formulas = inlineCalls(roots, parameters, options.evenIfSlower);
      if (formulas) inlined.set(type, formulas);
    });
  visit(model.elementTypes, model.elements);
  visit(model.groupTypes, model.groups);
  return withRoots(model, inlined);
}

/** A type's value, and then those of its cards that are in use. */
export function rootsOf({ value, cards }: FunctionType, derivatives: DerivativeSource): Node[] {
  const used = cards && derivatives === 'sif' ? [...cards.gradient, ...cards.hessian] : [];
  return [value, ...used.map((card) => card.value)];
}

/** The model with new formulas for some types, in the places of those that `rootsOf` gives. */
export function withRoots(model: Model, replacements: ReadonlyMap<FunctionType, readonly Node[]>): Model {
  function replaced<Type extends FunctionType>(type: Type): Type {
    const roots = replacements.get(type);
    if (!roots) return type;
    const { cards } = type;
    let next = 1;
    const replace = (card: DerivativeCard): DerivativeCard => ({ ...card, value: roots[next++] ?? card.value });
    return {
      ...type,
      value: roots[0],
      cards: cards && { ...cards, gradient: cards.gradient.map(replace), hessian: cards.hessian.map(replace) },
    };
  }
  if (!replacements.size) return model;
  return { ...model, elementTypes: model.elementTypes.map(replaced), groupTypes: model.groupTypes.map(replaced) };
}

function parametersOf({ type, parameters: { start, items } }: Instances, index: number): Float64Array[] {
  const lists: Float64Array[] = [];
  for (let k = 0; k < type.length; k++) if (type[k] === index) lists.push(items.subarray(start[k], start[k + 1]));
  return lists;
}
