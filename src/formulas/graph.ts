import { Graph } from '../graph/graph.js';
import { isConstant, match, type Node } from '../graph/node.js';
import { substitute, topologicalOrder } from '../graph/walk.js';
import { abridge, sample } from './abridge.js';
import { ReadableAlgebra } from './algebra.js';
import { listAt } from '../model/lists.js';
import { TRIVIAL, type FunctionType, type Model, type SparseRows } from '../model/model.js';

/** A type with more nodes than this for each term allowed is shown by name alone. */
const NODES_PER_TERM = 50;
/** In characters: 0.25·x stays, and 0.3333333333333333·x becomes x / 3. */
const SAVING_WORTH_A_DIVISION = 8;

/** Stands for what was left out: some terms of a sum, or a type too long to show. */
export type Omission = { readonly terms: number } | { readonly type: string; readonly variables: number };

/** Writes out a model's functions over its own variables and numbers. The cost is that of the part shown. */
export class FormulaGraph {
  /** Each is a parameter of the graph, by index. */
  readonly omissions: Omission[] = [];
  private readonly algebra = new ReadableAlgebra();
  /** Joins terms without the algebra's reordering. */
  private readonly verbatim = new Graph();
  private readonly sizes = new Map<FunctionType, number>();

  constructor(
    private readonly model: Model,
    private readonly maxTerms: number,
  ) {}

  /** The terms of the function that the author minimises or maximises. */
  objective(): Node[] {
    const { algebra: g } = this;
    const { groups, quadratic, negated } = this.model.objective;
    const sign = negated ? -1 : 1;
    const entry = (k: number): Node[] => {
      const [a, b] = [g.variable(quadratic.cols[k]), g.variable(quadratic.rows[k])];
      const weight = sign * quadratic.values[k];
      return [a === b ? this.times(weight / 2, g.apply('pow', a, g.constant(2))) : g.mul(this.times(weight, a), b)];
    };
    return [
      ...this.terms(groups.length, (k) => this.group(groups[k], sign)),
      ...this.terms(quadratic.values.length, entry),
    ];
  }

  /** The terms that add up to a group's value, times `sign`. */
  group(group: number, sign = 1): Node[] {
    const { groups, groupTypes } = this.model;
    const [type, scale] = [groups.type[group], sign * groups.scale[group]];
    if (type === TRIVIAL && Math.abs(scale) === 1) return this.argument(group, scale);
    const sum = this.sum(this.argument(group, 1));
    const value = type === TRIVIAL ? sum : this.instance(groupTypes[type], () => sum, listAt(groups.parameters, group));
    // A SIF file writes a weight of 100 as a scale of 0.01.
    return [hasShorterReciprocal(scale) ? this.times(1 / scale, value) : this.over(value, scale)];
  }

  /** Elements come first, then the linear part, then the constant, unless another order spares a leading minus. */
  private argument(group: number, sign: number): Node[] {
    const { algebra: g } = this;
    const { elements, linear, constant } = this.model.groups;
    const nonlinear = { ...rowAt(elements, group), nodeOf: (element: number) => this.element(element) };
    const affine = { ...rowAt(linear, group), nodeOf: (variable: number) => this.input(variable) };
    const isAffineFirst = sign * nonlinear.weights[0] < 0 && sign * affine.weights[0] > 0;
    const [first, second] = isAffineFirst ? [affine, nonlinear] : [nonlinear, affine];

    const terms = this.terms(first.items.length + second.items.length, (k) => {
      const [part, entry] = k < first.items.length ? [first, k] : [second, k - first.items.length];
      return [this.times(sign * part.weights[entry], part.nodeOf(part.items[entry]))];
    });
    const shift = -sign * constant[group];
    if (!shift) return terms;
    const isShiftFirst = shift > 0 && terms.length > 0 && match(terms[0], 'neg');
    return isShiftFirst ? [g.constant(shift), ...terms] : [...terms, g.constant(shift)];
  }

  /** A unit that only keeps a formula in range is shown as 1. */
  private input(index: number): Node {
    const { variables, intermediates, groups, elements, elementTypes } = this.model;
    const group = intermediates?.groups[index - variables.count];
    const used = group === undefined ? [] : listAt(groups.elements, group);
    const isUnit = used.length === 1 && match(elementTypes[elements.type[used[0]]].value, 'unitFor');
    return isUnit ? this.algebra.one : this.algebra.variable(index);
  }

  private element(element: number): Node {
    const { elements, elementTypes } = this.model;
    const type = elementTypes[elements.type[element]];
    const bound = listAt(elements.variables, element);
    const variable = (k: number): Node => this.input(bound[k]);
    const internal = (row: number, range: Float64Array): Node => {
      const weights = range.subarray(row * bound.length, (row + 1) * bound.length);
      const used = [...weights.keys()].filter((k) => weights[k] !== 0);
      return this.sum(this.terms(used.length, (k) => [this.times(weights[used[k]], variable(used[k]))]));
    };
    const input = (k: number): Node => (type.range ? internal(k, type.range) : variable(k));
    return this.instance(type, input, listAt(elements.parameters, element));
  }

  private instance(type: FunctionType, variable: (index: number) => Node, parameters: Float64Array): Node {
    const size = this.sizes.get(type) ?? topologicalOrder([type.value]).length;
    this.sizes.set(type, size);
    if (size > NODES_PER_TERM * this.maxTerms) return this.omit({ type: type.name, variables: type.variables.length });
    return substitute(this.algebra, [type.value], ({ kind, index }) =>
      kind === 'variable' ? variable(index) : this.algebra.constant(parameters[index]),
    )[0];
  }

  private terms(count: number, show: (position: number) => Node[]): Node[] {
    const terms = abridge(count, sample(count, this.maxTerms), show, (length) => this.omit({ terms: length }));
    return terms.filter((term) => !isConstant(term, 0));
  }

  private sum(terms: readonly Node[]): Node {
    if (!terms.length) return this.algebra.zero;
    return terms.reduce((total, term) => {
      const subtracted = match(term, 'neg')?.[0];
      return subtracted ? this.verbatim.sub(total, subtracted) : this.verbatim.add(total, term);
    });
  }

  private times(weight: number, node: Node): Node {
    const isFraction = hasShorterReciprocal(weight, SAVING_WORTH_A_DIVISION);
    return isFraction ? this.over(node, 1 / weight) : this.algebra.mul(this.algebra.constant(weight), node);
  }

  private over(node: Node, divisor: number): Node {
    return this.algebra.div(node, this.algebra.constant(divisor));
  }

  private omit(omission: Omission): Node {
    return this.algebra.parameter(this.omissions.push(omission) - 1);
  }
}

function hasShorterReciprocal(value: number, saving = 1): boolean {
  return 1 / (1 / value) === value && String(1 / value).length + saving <= String(value).length;
}

function rowAt(rows: SparseRows, index: number): { items: Int32Array; weights: Float64Array } {
  return { items: listAt(rows, index), weights: listAt({ start: rows.start, items: rows.weights }, index) };
}
