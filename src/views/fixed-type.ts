import { Graph } from '../graph/graph.js';
import type { Node } from '../graph/node.js';
import { substitute } from '../graph/walk.js';
import type { DerivativeCard, ElementType } from '../model/model.js';

export interface FixedType {
  /** It has no variables if the fixed ones determine its value. */
  readonly type: ElementType;
  /** The parameters that it takes after the original ones, given the values of the fixed elemental variables. */
  shifts(valueOf: (position: number) => number): number[];
}

/**
 * An element type with some elemental variables held fixed. In u = U·x, the part of each uᵢ that comes from the fixed
 * variables becomes a parameter, and a uᵢ with no other part stops being a variable.
 */
export function fixType(type: ElementType, isFixed: readonly boolean[], name: string): FixedType {
  const width = type.elementalVariables.length;
  const coefficient = (i: number, j: number): number => type.range?.[i * width + j] ?? Number(i === j);
  const free = [...isFixed.keys()].filter((j) => !isFixed[j]);
  const fixed = [...isFixed.keys()].filter((j) => isFixed[j]);
  const uses = (i: number, positions: number[]): boolean => positions.some((j) => coefficient(i, j) !== 0);
  const kept = [...type.variables.keys()].filter((i) => uses(i, free));
  const shifted = [...type.variables.keys()].filter((i) => uses(i, fixed));

  const g = new Graph();
  const replacements = type.variables.map((_, i) => {
    const variable = kept.includes(i) ? [g.variable(kept.indexOf(i))] : [];
    const shift = shifted.includes(i) ? [g.parameter(type.parameters.length + shifted.indexOf(i))] : [];
    return g.sum([...variable, ...shift]);
  });
  const rewrite = (node: Node): Node =>
    substitute(g, [node], (input) => (input.kind === 'variable' ? replacements[input.index] : undefined))[0];
  const rewriteCards = (cards: readonly DerivativeCard[]): DerivativeCard[] =>
    cards
      .filter((card) => card.variables.every((i) => kept.includes(i)))
      .map((card) => ({ ...card, variables: card.variables.map((i) => kept.indexOf(i)), value: rewrite(card.value) }));

  return {
    type: {
      name,
      variables: kept.map((i) => type.variables[i]),
      elementalVariables: free.map((j) => type.elementalVariables[j]),
      parameters: [...type.parameters, ...shifted.map((i) => `${type.variables[i]}_FIXED`)],
      value: rewrite(type.value),
      range: type.range && Float64Array.from(kept.flatMap((i) => free.map((j) => coefficient(i, j)))),
      cards: type.cards && {
        line: type.cards.line,
        gradient: rewriteCards(type.cards.gradient),
        hessian: rewriteCards(type.cards.hessian),
        temporaries: new Map(Array.from(type.cards.temporaries, ([temporary, node]) => [temporary, rewrite(node)])),
      },
    },
    shifts: (valueOf) => shifted.map((i) => fixed.reduce((sum, j) => sum + coefficient(i, j) * valueOf(j), 0)),
  };
}
