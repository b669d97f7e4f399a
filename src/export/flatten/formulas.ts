import { evaluator, FLOAT64 } from '../../graph/evaluate.js';
import { Graph } from '../../graph/graph.js';
import { match, type Node } from '../../graph/node.js';
import { foldGraph, substitute, topologicalOrder } from '../../graph/walk.js';
import { listAt, weightedAt } from '../../model/lists.js';
import type { ElementType } from '../../model/model.js';
import { rangeRows, type Inputs } from './intermediates.js';

/** An element or group function, and what one instance gives it. */
export interface Instance {
  readonly type: ElementType;
  /** Inputs of the nested model. */
  readonly inputs: readonly number[];
  readonly parameters: readonly number[];
}

/** Writes intermediates out in the formulas that use them. Data are parameters, so that like formulas share a type. */
export class Formulas {
  readonly graph = new Graph();
  private readonly data: number[] = [];
  private readonly written = new Map<number, Node>();
  private readonly typeGraph = new Graph();
  private readonly types = new Map<Node, ElementType>();

  /** `isKept` says which inputs are variables of the flat model. */
  constructor(
    private readonly inputs: Inputs,
    private readonly isKept: (input: number) => boolean,
  ) {}

  datum(value: number): Node {
    return this.graph.parameter(this.data.push(value) - 1);
  }

  times(weight: number, formula: Node): Node {
    return weight === 1
      ? formula
      : weight === -1
        ? this.graph.neg(formula)
        : this.graph.mul(this.datum(weight), formula);
  }

  /**
   * An input that is left as it is. Its place beside an intermediate is apart from any inside one, or else x[i] − mean(x)
   * would be another type for each i.
   */
  leaf(input: number, isInside = false): Node {
    return this.graph.variable(2 * input + Number(isInside));
  }

  /** The formula of an input. Those that it uses must be among the `writeOut` so far. */
  input(input: number, isInside = false): Node {
    if (this.inputs.isConstant[input]) return this.datum(this.inputs.values[input]);
    return this.isKept(input) ? this.leaf(input, isInside) : (this.written.get(input) as Node);
  }

  element(element: number, formulaOf = (input: number): Node => this.input(input)): Node {
    const { graph } = this;
    const { elements, elementTypes } = this.inputs.model;
    const type = elementTypes[elements.type[element]];
    const given = Array.from(listAt(elements.variables, element), (input) => formulaOf(input));
    const combine = (row: number[]): Node =>
      graph.sum(row.flatMap((weight, j) => (weight ? [graph.mul(graph.constant(weight), given[j])] : [])));
    const variables = rangeRows(type)?.map(combine) ?? given;
    const parameters = Array.from(listAt(elements.parameters, element), (value) => this.datum(value));
    return substitute(
      graph,
      [type.value],
      ({ kind, index }) => (kind === 'variable' ? variables : parameters)[index],
    )[0];
  }

  /** Makes the formulas of these inputs, and of all under them. False if they have more than `limit` operations. */
  writeOut(wanted: Iterable<number>, limit: number): boolean {
    const isOpen = (input: number): boolean => !this.isKept(input) && !this.inputs.isConstant[input];
    const needed = new Set([...wanted].filter(isOpen));
    let size = 0;
    for (const z of needed) {
      if ((size += this.inputs.ownSize(z)) > limit) return false;
      for (const input of this.inputs.usedBy(z)) if (isOpen(input)) needed.add(input);
    }
    for (const z of [...needed].sort((a, b) => a - b))
      if (!this.written.has(z)) this.written.set(z, this.definition(z));
    return true;
  }

  /** A formula as a type and its arguments. Formulas of one shape get the very same type. */
  instance(formula: Node): Instance {
    const { typeGraph } = this;
    const [inputs, parameters]: number[][] = [[], []];
    const [value] = substitute(typeGraph, [formula], ({ kind, index }) =>
      kind === 'variable'
        ? typeGraph.variable(inputs.push(index >> 1) - 1)
        : typeGraph.parameter(parameters.push(this.data[index]) - 1),
    );
    let type = this.types.get(value);
    if (!type) {
      const variables = inputs.map((_, k) => `V${k + 1}`);
      const names = parameters.map((_, k) => `P${k + 1}`);
      type = {
        name: `NESTED${this.types.size + 1}`,
        variables,
        elementalVariables: variables,
        parameters: names,
        value,
      };
      this.types.set(value, type);
    }
    return { type, inputs, parameters };
  }

  /** The value of an instance that has no inputs. */
  constantOf({ type, parameters }: Instance): number {
    return evaluator([type.value], FLOAT64)([], parameters)[0];
  }

  private definition(z: number): Node {
    const { linear, elements, constant } = this.inputs.model.groups;
    const group = this.inputs.groupOf(z);
    const inside = (input: number): Node => this.input(input, true);
    const sum = this.graph.sum([
      ...weightedAt(elements, group).map(({ index: element, weight }) =>
        this.times(weight, this.element(element, inside)),
      ),
      ...weightedAt(linear, group).map(({ index: input, weight }) => this.times(weight, inside(input))),
    ]);
    return constant[group] === 0 ? sum : this.graph.sub(sum, this.datum(constant[group]));
  }
}

/** A sum's second derivatives are simple, but those of a deep formula such as a simulation are many times its size. */
const DEEP_FORMULA_FACTOR = 30;
const MAX_SHALLOW_DEPTH = 12;

/** About the number of operations in a type's second derivatives. */
export function hessianCost({ value, variables }: ElementType): number {
  const [depth] = foldGraph<number>([value], (node, args) => Math.max(0, ...args) + (match(node, 'mul') ? 1 : 0));
  return topologicalOrder([value]).length * variables.length * (depth > MAX_SHALLOW_DEPTH ? DEEP_FORMULA_FACTOR : 1);
}
