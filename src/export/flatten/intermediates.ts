import { evaluator, FLOAT64 } from '../../graph/evaluate.js';
import { match } from '../../graph/node.js';
import { topologicalOrder } from '../../graph/walk.js';
import { listAt, weightedAt } from '../../model/lists.js';
import type { ElementType, Intermediates, Model } from '../../model/model.js';

/** An intermediate is small if it has no more operations than this, with those that it uses written out in it. */
const MAX_SMALL_SIZE = 100;

/** What is known of each input: a variable, or from `n` on an intermediate. */
export class Inputs {
  readonly n: number;
  /** At the start point. */
  readonly values: Float64Array;
  readonly isConstant: Uint8Array;
  readonly isLarge: Uint8Array;
  private readonly typeSizes: readonly number[];
  private readonly evaluators: readonly ((variables: number[], parameters: Float64Array) => number[])[];

  constructor(
    readonly model: Model,
    readonly intermediates: Intermediates,
  ) {
    const n = (this.n = model.variables.count);
    const width = n + intermediates.count;
    this.values = new Float64Array(width);
    this.values.set(model.variables.start);
    this.isConstant = new Uint8Array(width);
    this.isLarge = new Uint8Array(width);
    this.typeSizes = model.elementTypes.map(({ value }) => topologicalOrder([value]).length);
    this.evaluators = model.elementTypes.map(({ value }) => evaluator([value], FLOAT64));

    // A large intermediate counts for nothing in another, as it would if it were a variable.
    const sizes = new Float64Array(width);
    for (let z = n; z < width; z++) {
      const used = this.usedBy(z);
      const size = used.reduce((total, input) => total + sizes[input], this.ownSize(z));
      const isUnit = this.isUnit(z);
      this.values[z] = isUnit ? 1 : this.groupValue(this.groupOf(z));
      this.isConstant[z] = Number(isUnit || used.every((input) => this.isConstant[input]));
      this.isLarge[z] = Number(!this.isConstant[z] && size > MAX_SMALL_SIZE);
      sizes[z] = this.isConstant[z] || this.isLarge[z] ? 0 : size;
    }
  }

  groupOf(z: number): number {
    return this.intermediates.groups[z - this.n];
  }

  /** The inputs in an intermediate's own formula, with repeats. */
  usedBy(z: number): number[] {
    return this.usedIn(this.groupOf(z));
  }

  /** The operations in an intermediate's own formula. */
  ownSize(z: number): number {
    const { groups, elements } = this.model;
    const linear = listAt(groups.linear, this.groupOf(z)).length;
    return listAt(groups.elements, this.groupOf(z)).reduce(
      (size, e) => size + this.typeSizes[elements.type[e]],
      2 * linear,
    );
  }

  elementValue(element: number): number {
    const { elements, elementTypes } = this.model;
    const inputs = Array.from(listAt(elements.variables, element), (input) => this.values[input]);
    const dot = (row: number[]): number => row.reduce((sum, weight, j) => sum + weight * inputs[j], 0);
    const variables = rangeRows(elementTypes[elements.type[element]])?.map(dot) ?? inputs;
    return this.evaluators[elements.type[element]](variables, listAt(elements.parameters, element))[0];
  }

  /** The large intermediates that the objective or a constraint depends on. */
  neededLarge(): number[] {
    const { objective, constraints } = this.model;
    const needed = new Set([...objective.groups, ...constraints.groups].flatMap((group) => this.usedIn(group)));
    for (const input of needed) {
      if (input >= this.n && !this.isConstant[input]) for (const used of this.usedBy(input)) needed.add(used);
    }
    return [...needed].filter((input) => this.isLarge[input]).sort((a, b) => a - b);
  }

  /** A unit guards against overflow beyond 1e60, and every formula has the same value with 1 in its place. */
  private isUnit(z: number): boolean {
    const { groups, elements, elementTypes } = this.model;
    const used = listAt(groups.elements, this.groupOf(z));
    return used.length === 1 && match(elementTypes[elements.type[used[0]]].value, 'unitFor') !== undefined;
  }

  private usedIn(group: number): number[] {
    const { groups, elements } = this.model;
    const used = [...listAt(groups.linear, group)];
    for (const element of listAt(groups.elements, group)) used.push(...listAt(elements.variables, element));
    return used;
  }

  private groupValue(group: number): number {
    const { linear, elements, constant } = this.model.groups;
    let sum = 0;
    for (const { index: element, weight } of weightedAt(elements, group)) sum += weight * this.elementValue(element);
    for (const { index: input, weight } of weightedAt(linear, group)) sum += weight * this.values[input];
    return sum - constant[group];
  }
}

export function rangeRows({ variables, elementalVariables: { length }, range }: ElementType): number[][] | undefined {
  return range && variables.map((_, i) => [...range.subarray(i * length, (i + 1) * length)]);
}
