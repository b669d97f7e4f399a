import { Algebra } from '../../graph/algebra.js';
import { gradient } from '../../graph/differentiate.js';
import { evaluator, FLOAT64, type Evaluator } from '../../graph/evaluate.js';
import { degreeOf } from '../../model/degree.js';
import { listAt, weightedAt } from '../../model/lists.js';
import { TRIVIAL, type ElementType, type Model } from '../../model/model.js';
import { FlatWriter, type FlatSum } from './writer.js';

/**
 * The DSL keeps a short sum such as (b − a)/h whole, as an element. In SIF a group is linear only if it has no elements,
 * so here each group that has none but such affine ones gets their coefficients instead.
 */
export function withLinearGroups(model: Model): Model {
  const { groups, elements, elementTypes, groupTypes } = model;
  const expansions = elementTypes.map(expansionOf);
  const isAffine = (element: number): boolean => expansions[elements.type[element]] !== undefined;
  const isMultipliedOut = Uint8Array.from(groups.type, (type, group) => {
    const used = listAt(groups.elements, group);
    return Number(type === TRIVIAL && used.length > 0 && used.every(isAffine));
  });
  if (!isMultipliedOut.includes(1)) return model;

  const writer = new FlatWriter();
  const copies = new Map<number, number>();
  function copyOf(element: number): number {
    const [variables, parameters] = [listAt(elements.variables, element), listAt(elements.parameters, element)];
    if (!copies.has(element))
      copies.set(element, writer.addElement(elementTypes[elements.type[element]], variables, parameters));
    return copies.get(element) as number;
  }
  function multiplyOut(sum: FlatSum, element: number, weight: number): void {
    const variables = listAt(elements.variables, element);
    const expand = expansions[elements.type[element]] as Evaluator<number>;
    const [atZero, ...slopes] = expand(new Float64Array(variables.length), listAt(elements.parameters, element));
    sum.constant -= weight * atZero;
    variables.forEach((variable, k) => sum.linear.set(variable, (sum.linear.get(variable) ?? 0) + weight * slopes[k]));
  }

  for (let group = 0; group < groups.count; group++) {
    const sum: FlatSum = {
      linear: new Map(weightedAt(groups.linear, group).map(({ index, weight }) => [index, weight])),
      elements: [],
      constant: groups.constant[group],
    };
    for (const { index: element, weight } of weightedAt(groups.elements, group)) {
      if (isMultipliedOut[group]) multiplyOut(sum, element, weight);
      else sum.elements.push([copyOf(element), weight]);
    }
    const [type, parameters] = [groupTypes[groups.type[group]], listAt(groups.parameters, group)];
    writer.addGroup(groups.names[group], sum, groups.scale[group], type, parameters);
  }
  return { ...model, ...writer.finish() };
}

/** The value and the slopes of an affine type. One from a SIF file stays as its author wrote it. */
function expansionOf({ value, variables, cards, range }: ElementType): Evaluator<number> | undefined {
  if (cards || range || degreeOf(value) > 1) return undefined;
  return evaluator([value, ...gradient(new Algebra(), value, variables.length)], FLOAT64);
}
