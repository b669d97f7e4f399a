import { Algebra } from '../../graph/algebra.js';
import { isConstant } from '../../graph/node.js';
import { gradientOf } from '../../model/derivatives.js';
import { asEquations, withFreeIntermediates } from '../../model/lift.js';
import { changed } from '../../model/lists.js';
import type { Intermediates, Model } from '../../model/model.js';

export type NestedModel = Model & { readonly intermediates: Intermediates };

export function isNested(model: Model): model is NestedModel {
  return model.intermediates !== undefined;
}

/** The values of the changeable parameters. */
export function parametersOf({ intermediates, groups }: NestedModel): Float64Array {
  const own = intermediates.groups.subarray(0, intermediates.parameterCount);
  return Float64Array.from(own, (group) => 0 - groups.constant[group]);
}

/** Which intermediates carry derivatives, and the two plain models through which an engine gives those. */
export class Dependencies {
  readonly n: number;
  /** The number of inputs: x, and then z. */
  readonly size: number;
  /** By input: whether it changes with x, and the objective or a constraint changes with it. */
  readonly carries: Uint8Array;
  /** The intermediates that carry derivatives and have elements, by their index among the inputs. */
  readonly curved: Int32Array;
  /** The objective and the constraints, as functions of x and z. */
  readonly outer: Model;
  /** Its constraints are the sums of the elements of `curved`. Linear entries are constant, so they are left out. */
  readonly inner: Model;
  /** By element type, the places of the variables in which it has a slope. */
  private readonly sloped: number[][];

  constructor(readonly model: NestedModel) {
    const { variables, intermediates, groups, objective, constraints } = model;
    const n = (this.n = variables.count);
    this.size = n + intermediates.count;
    this.sloped = model.elementTypes.map((type) =>
      gradientOf(new Algebra(), type, 'ad').flatMap((slope, k) => (isConstant(slope, 0) ? [] : [k])),
    );

    const varies = new Uint8Array(this.size).fill(1, 0, n);
    intermediates.groups.forEach((group, k) => this.eachInput(group, (input) => (varies[n + k] |= varies[input])));
    const carries = (this.carries = new Uint8Array(this.size).fill(1, 0, n));
    const reach = (input: number): number => (carries[input] = varies[input]);
    for (const group of objective.groups) this.eachInput(group, reach);
    for (const group of constraints.groups) this.eachInput(group, reach);
    const curved: number[] = [];
    for (let input = this.size - 1; input >= n; input--) {
      if (!carries[input]) continue;
      const group = this.groupOf(input);
      this.eachInput(group, reach);
      if (groups.elements.start[group] < groups.elements.start[group + 1]) curved.push(input);
    }
    this.curved = new Int32Array(curved).reverse();

    this.outer = withFreeIntermediates(model);
    const linear = { start: new Int32Array(groups.count + 1), items: new Int32Array(0), weights: new Float64Array(0) };
    const elementsOnly = changed(groups, { linear, constant: new Float64Array(groups.count) });
    const curvedGroups = this.curved.map((input) => this.groupOf(input));
    this.inner = asEquations({ ...this.outer, groups: elementsOnly }, curvedGroups);
  }

  groupOf(input: number): number {
    return this.model.intermediates.groups[input - this.n];
  }

  /** Visits the inputs in which a group has a slope, perhaps more than once. */
  eachInput(group: number, visit: (input: number) => unknown): void {
    const { linear, elements: uses } = this.model.groups;
    const { type, variables } = this.model.elements;
    for (let k = linear.start[group]; k < linear.start[group + 1]; k++) visit(linear.items[k]);
    for (let use = uses.start[group]; use < uses.start[group + 1]; use++) {
      const element = uses.items[use];
      for (const place of this.sloped[type[element]]) visit(variables.items[variables.start[element] + place]);
    }
  }
}
