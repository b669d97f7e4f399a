import type { Weighted } from '../../model/lists.js';
import type { Model } from '../../model/model.js';
import type { Selection } from '../engine.js';

/** Each variable of an element's function, as a weighted sum of the problem's variables: the rows of U. */
export function internalVariables({ elements, elementTypes }: Model, element: number): Weighted[][] {
  const { range, variables } = elementTypes[elements.type[element]];
  const { start, items } = elements.variables;
  const bound = Array.from(items.subarray(start[element], start[element + 1]));
  if (!range) return bound.map((index) => [{ index, weight: 1 }]);
  return variables.map((_, row) =>
    bound.map((index, k) => ({ index, weight: range[row * bound.length + k] })).filter(({ weight }) => weight !== 0),
  );
}

/** The groups of the selected constraints. */
export function selectedGroups({ constraints }: Model, selection: Selection): Int32Array {
  return selection?.map((constraint) => constraints.groups[constraint]) ?? constraints.groups;
}
