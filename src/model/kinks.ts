import { SAMPLE_COUNT, sampleInput, sampler, type Sampler } from '../graph/fingerprint.js';
import { Graph } from '../graph/graph.js';
import { kinksOf, Sides, withKinksTurned, type Kink } from '../graph/kinks.js';
import { changed } from './lists.js';
import { TRIVIAL, type FunctionType, type Model } from './model.js';

interface Members {
  readonly count: number;
  readonly type: Int32Array;
}

/**
 * The same model, in which the kinks of one function that switch on the same quantity take one side at a tie, whichever
 * elements, groups and intermediates hold them. An element or group whose kinks must turn gets a variant of its type.
 */
export function withAlignedKinks(model: Model): Model {
  const [elementKinks, groupKinks] = [model.elementTypes, model.groupTypes].map((types) =>
    types.map((type) => kinksOf(type.value)),
  );
  if (![...elementKinks, ...groupKinks].some((kinks) => kinks.length)) return model;

  const { elements, groups } = model;
  const scopes = scopesOf(model, elementKinks, groupKinks);
  const points = Array.from(
    { length: SAMPLE_COUNT },
    (_, point) => new SamplePoint(model, point, elementKinks, groupKinks),
  );
  const sides = new Sides();
  const gather = (members: Members, kinks: Kink[][], scope: Int32Array, role: 'element' | 'group'): void => {
    for (let member = 0; member < members.count; member++) {
      const own = kinks[members.type[member]];
      if (!own?.length) continue;
      const [first, second, third] = points.map((point) => point[role](member));
      own.forEach((kink, k) => sides.add(kink, first[k + 1], second[k + 1], third[k + 1], scope[member]));
    }
  };
  gather(elements, elementKinks, scopes.ofElements, 'element');
  gather(groups, groupKinks, scopes.ofGroups, 'group');

  let next = 0;
  const mustTurn = (): boolean => sides.mustTurn(next++);
  const [elementTypes, elementType] = withVariants(model.elementTypes, elements, elementKinks, mustTurn);
  const [groupTypes, groupType] = withVariants(model.groupTypes, groups, groupKinks, mustTurn);
  if (elementTypes.length + groupTypes.length === elementKinks.length + groupKinks.length) return model;
  return {
    ...model,
    elementTypes,
    groupTypes,
    elements: changed(elements, { type: elementType }),
    groups: changed(groups, { type: groupType }),
  };
}

/** `mustTurn` answers for each kink of each member in turn. */
function withVariants<Type extends FunctionType>(
  original: readonly Type[],
  members: Members,
  kinks: readonly Kink[][],
  mustTurn: () => boolean,
): [Type[], Int32Array] {
  const types = [...original];
  const variants = new Map<string, number>();
  const typeOf = members.type.map((index) => {
    const turning = kinks[index]?.filter(mustTurn);
    if (!turning?.length) return index;
    const key = `${index} ${turning.map((kink) => kinks[index].indexOf(kink))}`;
    if (!variants.has(key)) {
      const type = original[index];
      const value = withKinksTurned(new Graph(), type.value, turning);
      variants.set(key, types.push({ ...type, name: `${type.name}_${variants.size + 1}`, value }) - 1);
    }
    return variants.get(key) as number;
  });
  return [types, typeOf];
}

/** The values of a model's parts at one of the sample points. */
class SamplePoint {
  /** The variables, and then the intermediates. */
  private readonly inputs: Float64Array;
  private readonly elementSamplers: Sampler[];
  private readonly groupSamplers: Sampler[];

  constructor(
    private readonly model: Model,
    point: number,
    elementKinks: readonly Kink[][],
    groupKinks: readonly Kink[][],
  ) {
    const { variables, intermediates, elementTypes, groupTypes } = model;
    const samplerOf = ({ value }: FunctionType, kinks: readonly Kink[]): Sampler =>
      sampler([value, ...kinks.map((kink) => kink.quantity)]);
    this.elementSamplers = elementTypes.map((type, k) => samplerOf(type, elementKinks[k]));
    this.groupSamplers = groupTypes.map((type, k) => samplerOf(type, groupKinks[k]));
    this.inputs = new Float64Array(variables.count + (intermediates?.count ?? 0));
    for (let j = 0; j < variables.count; j++) this.inputs[j] = sampleInput(j, point);
    intermediates?.groups.forEach((group, k) => (this.inputs[variables.count + k] = tamed(this.argument(group))));
  }

  /** The element's value, and then the quantities of its kinks. */
  element(element: number): Float64Array {
    const { type, variables, parameters } = this.model.elements;
    const { range, variables: internal } = this.model.elementTypes[type[element]];
    const bound: number[] = [];
    for (let k = variables.start[element]; k < variables.start[element + 1]; k++)
      bound.push(this.inputs[variables.items[k]]);
    const given = range
      ? internal.map((_, row) => bound.reduce((sum, value, k) => sum + range[row * bound.length + k] * value, 0))
      : bound;
    return this.elementSamplers[type[element]](given, parameters.items.subarray(parameters.start[element]));
  }

  /** The same for a group that has a function. */
  group(group: number): Float64Array {
    const { type, parameters } = this.model.groups;
    return this.groupSamplers[type[group]]([this.argument(group)], parameters.items.subarray(parameters.start[group]));
  }

  private argument(group: number): number {
    const { linear, elements, constant } = this.model.groups;
    let sum = -constant[group];
    for (let k = linear.start[group]; k < linear.start[group + 1]; k++)
      sum += linear.weights[k] * this.inputs[linear.items[k]];
    for (let k = elements.start[group]; k < elements.start[group + 1]; k++) {
      sum += elements.weights[k] * this.element(elements.items[k])[0];
    }
    return sum;
  }
}

/** A long recurrence may overflow, and would then hide every kink after it. Its values start afresh instead. */
function tamed(value: number): number {
  return Math.abs(value) < 1e15 ? value : 1.5 + 0.5 * Math.sin(value);
}

/** A number for each function. Functions that share a kink get the same one, since it can take only one side. */
function scopesOf(
  { variables, elements, groups, objective, intermediates }: Model,
  elementKinks: readonly Kink[][],
  groupKinks: readonly Kink[][],
): { ofGroups: Int32Array; ofElements: Int32Array } {
  const parents = Int32Array.from({ length: groups.count }, (_, group) => group);
  const rootOf = (group: number): number => {
    while (parents[group] !== group) group = parents[group] = parents[parents[group]];
    return group;
  };
  const isKinked = Uint8Array.from(groups.type, (type) => Number(type !== TRIVIAL && groupKinks[type].length > 0));
  const share = (group: number, holder: number): void => {
    parents[rootOf(group)] = rootOf(holder);
    isKinked[group] = 1;
  };
  const use = (group: number, input: number): void => {
    const definition = input < variables.count ? undefined : intermediates?.groups[input - variables.count];
    if (definition !== undefined && isKinked[definition]) share(group, definition);
  };
  const holders = new Int32Array(elements.count).fill(-1);
  const visit = (group: number): void => {
    for (let k = groups.linear.start[group]; k < groups.linear.start[group + 1]; k++)
      use(group, groups.linear.items[k]);
    for (let k = groups.elements.start[group]; k < groups.elements.start[group + 1]; k++) {
      const element = groups.elements.items[k];
      if (holders[element] < 0) holders[element] = group;
      if (elementKinks[elements.type[element]].length) share(group, holders[element]);
      const { start, items } = elements.variables;
      for (let j = start[element]; j < start[element + 1]; j++) use(group, items[j]);
    }
  };

  // Intermediates go first, so that each is known to hold a kink before it is used.
  intermediates?.groups.forEach(visit);
  for (let group = 0; group < groups.count; group++) visit(group);
  for (const group of objective.groups) parents[rootOf(group)] = rootOf(objective.groups[0]);
  const ofGroups = parents.map((_, group) => rootOf(group));
  return { ofGroups, ofElements: holders.map((group) => ofGroups[group] ?? -1) };
}
