import type { Node } from '../../../graph/node.js';
import { externalsOf } from '../../../graph/walk.js';
import type { DerivativeSource } from '../../../model/derivatives.js';
import type { DerivativeCard, Elements, FunctionType, Model } from '../../../model/model.js';
import { inlineCalls } from '../../../fortran/inline/inline.js';
import { compileCalls } from './compile.js';

/** The ways to run a Fortran routine, fastest first. Each gives way to the next where it cannot be used. */
export type RoutineMethod = 'inline' | 'compile' | 'interpret';

type Instances = Pick<Elements, 'type' | 'parameters'>;

/** The same model for this engine alone, with its calls of Fortran routines made fast. */
export function withFastCalls(model: Model, derivatives: DerivativeSource, method: RoutineMethod): Model {
  if (method === 'interpret') return model;
  const replaced = new Map<FunctionType, Node[]>();
  const remaining = new Map<FunctionType, Node[]>();
  const visit = (types: readonly FunctionType[], instances: Instances): void =>
    types.forEach((type, index) => {
      const roots = rootsOf(type, derivatives);
      if (!externalsOf(roots).length) return;
      const inlined = method === 'inline' && inlineCalls(roots, parametersOf(instances, index));
      (inlined ? replaced : remaining).set(type, inlined || roots);
    });
  visit(model.elementTypes, model.elements);
  visit(model.groupTypes, model.groups);
  if (!replaced.size && !remaining.size) return model;

  const compiled = compileCalls([...remaining.values()].flat());
  for (const [type, { length }] of remaining) replaced.set(type, compiled.splice(0, length));
  const replace = <Type extends FunctionType>(type: Type): Type => withRoots(type, replaced.get(type));
  return { ...model, elementTypes: model.elementTypes.map(replace), groupTypes: model.groupTypes.map(replace) };
}

function rootsOf({ value, cards }: FunctionType, derivatives: DerivativeSource): Node[] {
  const used = cards && derivatives === 'sif' ? [...cards.gradient, ...cards.hessian] : [];
  return [value, ...used.map((card) => card.value)];
}

/** `roots` take the places of those that `rootsOf` gives. */
function withRoots<Type extends FunctionType>(type: Type, roots?: readonly Node[]): Type {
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

function parametersOf({ type, parameters: { start, items } }: Instances, index: number): Float64Array[] {
  const lists: Float64Array[] = [];
  for (let k = 0; k < type.length; k++) if (type[k] === index) lists.push(items.subarray(start[k], start[k + 1]));
  return lists;
}
