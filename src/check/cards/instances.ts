import { internalVariables } from '../../engines/assembly/structure.js';
import { FLOAT64, evaluator } from '../../graph/evaluate.js';
import { listAt, membersByType, weightedAt, type Weighted } from '../../model/lists.js';
import type { FunctionType, Model } from '../../model/model.js';
import type { Coordinates } from '../points.js';
import { operationCount } from './cost.js';

const COST_OF_A_SUMMAND = 10;

/** What one element or group passes to its type. */
export interface Inputs {
  readonly variables: readonly number[];
  readonly parameters: readonly number[];
}

/** An element or group type, and the elements or groups of that type. */
export interface UsedType {
  readonly kind: 'element' | 'group';
  readonly type: FunctionType;
  readonly instances: readonly number[];
  /** About how many operations it takes to work out one instance's inputs. */
  readonly inputCost: number;
  nameOf(instance: number): string;
  inputsOf(instance: number, x: Coordinates): Inputs;
}

/**
 * Types are tried only on inputs that the problem can give them: cards may rely on relations between parameters, and
 * on a group's argument being what its elements make it.
 */
export function usedTypes(model: Model): UsedType[] {
  const { elements, groups } = model;
  const valueOfType = model.elementTypes.map((type) => evaluator([type.value], FLOAT64));

  function elementInputs(element: number, x: Coordinates): Inputs {
    const variables = internalVariables(model, element).map((terms) => weightedSum(terms, x));
    return { variables, parameters: Array.from(listAt(elements.parameters, element)) };
  }

  function groupInputs(group: number, x: Coordinates): Inputs {
    const nonlinear = weightedSum(weightedAt(groups.elements, group), (element) => {
      const { variables, parameters } = elementInputs(element, x);
      return valueOfType[elements.type[element]](variables, parameters)[0];
    });
    const argument = nonlinear + weightedSum(weightedAt(groups.linear, group), x) - groups.constant[group];
    return { variables: [argument], parameters: Array.from(listAt(groups.parameters, group)) };
  }

  const elementTypes = membersByType(model.elementTypes, elements.type);
  const costOfType = new Float64Array(model.elementTypes.length);
  for (const { type, members } of elementTypes) {
    const { variables, parameters } = elementInputs(members[0], (j) => model.variables.start[j]);
    const cost = operationCount([type.value], variables, parameters);
    costOfType[elements.type[members[0]]] = Math.max(COST_OF_A_SUMMAND, cost);
  }
  const costOfArgument = (group: number): number =>
    weightedAt(groups.elements, group).reduce((cost, { index }) => cost + costOfType[elements.type[index]], 0) +
    COST_OF_A_SUMMAND * (groups.linear.start[group + 1] - groups.linear.start[group]);

  return [
    ...elementTypes.map(({ type, members: instances }): UsedType => {
      const nameOf = (element: number): string => elements.names[element];
      const inputCost = COST_OF_A_SUMMAND * type.variables.length;
      return { kind: 'element', type, instances, inputCost, nameOf, inputsOf: elementInputs };
    }),
    ...membersByType(model.groupTypes, groups.type).map(({ type, members: instances }): UsedType => {
      const nameOf = (group: number): string => groups.names[group];
      const inputCost = instances.reduce((sum, group) => sum + costOfArgument(group) / instances.length, 0);
      return { kind: 'group', type, instances, inputCost, nameOf, inputsOf: groupInputs };
    }),
  ];
}

function weightedSum(terms: readonly Weighted[], valueOf: (index: number) => number): number {
  return terms.reduce((sum, { index, weight }) => sum + weight * valueOf(index), 0);
}
