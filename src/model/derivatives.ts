import type { Algebra } from '../graph/algebra.js';
import { gradient, hessian, type HessianEntry } from '../graph/differentiate.js';
import { isConstant, type Node } from '../graph/node.js';
import { forDifferentiation } from '../graph/prepare.js';
import type { FunctionType } from './model.js';

/** 'ad' differentiates each type's value; 'sif' trusts the file's G and H cards. */
export type DerivativeSource = 'ad' | 'sif';

/** A type's first derivatives, one for each variable. A type without G cards is differentiated by AD regardless. */
export function gradientOf(g: Algebra, type: FunctionType, source: DerivativeSource): Node[] {
  const cards = source === 'sif' ? type.cards?.gradient : undefined;
  if (!cards?.length) return gradient(g, forDifferentiation(g, type.value), type.variables.length);
  const partials = type.variables.map(() => g.zero);
  for (const { variables, value } of cards) partials[variables[0]] = value;
  return partials;
}

/** A type's second derivatives. A type without H cards is differentiated by AD regardless. */
export function hessianOf(g: Algebra, type: FunctionType, source: DerivativeSource): HessianEntry[] {
  const cards = source === 'sif' ? type.cards?.hessian : undefined;
  if (!cards?.length) return hessian(g, gradientOf(g, type, 'ad'));
  return cards
    .filter(({ value }) => !isConstant(value, 0))
    .map(({ variables: [row, column], value }) => ({ row, column, value }));
}
