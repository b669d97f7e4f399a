import type { Node } from '../graph/node.js';
import { foldGraph } from '../graph/walk.js';
import { TRIVIAL, type FunctionType, type Model } from './model.js';

/** The highest polynomial degree, as written, among some groups of a model. Infinity if one is no polynomial. */
export function degreeOfGroups(model: Model, indices: Int32Array): number {
  const degrees = new Degrees(model);
  return indices.reduce((highest, group) => Math.max(highest, degrees.ofGroup(group)), 0);
}

/** The degrees in x of a model's groups. An intermediate counts as what it stands for, so a parameter is a constant. */
export class Degrees {
  private readonly intermediates: Float64Array;
  /** By type, and then by the degrees of the type's variables. */
  private readonly known = new Map<FunctionType, Map<string, number>>();

  constructor(private readonly model: Model) {
    this.intermediates = new Float64Array(model.intermediates?.count ?? 0);
    model.intermediates?.groups.forEach((group, k) => (this.intermediates[k] = this.ofGroup(group)));
  }

  ofGroup(group: number): number {
    const { linear, elements, type } = this.model.groups;
    let inner = 0;
    for (let k = linear.start[group]; k < linear.start[group + 1]; k++) {
      if (linear.weights[k] !== 0) inner = Math.max(inner, this.ofInput(linear.items[k]));
    }
    for (let k = elements.start[group]; k < elements.start[group + 1] && inner < Infinity; k++) {
      if (elements.weights[k] !== 0) inner = Math.max(inner, this.ofElement(elements.items[k]));
    }
    return type[group] === TRIVIAL ? inner : times(inner, this.ofType(this.model.groupTypes[type[group]]));
  }

  private ofInput(index: number): number {
    const { count } = this.model.variables;
    return index < count ? 1 : this.intermediates[index - count];
  }

  private ofElement(element: number): number {
    const { elements, elementTypes } = this.model;
    const type = elementTypes[elements.type[element]];
    if (!this.intermediates.length) return this.ofType(type);
    const { start, items } = elements.variables;
    const inputs: number[] = [];
    for (let k = start[element]; k < start[element + 1]; k++) inputs.push(this.ofInput(items[k]));
    return this.ofType(type, inputs);
  }

  private ofType(type: FunctionType, inputs?: readonly number[]): number {
    let byInputs = this.known.get(type);
    if (!byInputs) this.known.set(type, (byInputs = new Map()));
    const key = inputs?.join() ?? '';
    if (!byInputs.has(key)) byInputs.set(key, degreeOf(type.value, inputs));
    return byInputs.get(key) as number;
  }
}

/** `inputs` are the degrees of the variables, which are otherwise 1. */
export function degreeOf(root: Node, inputs?: readonly number[]): number {
  const [degree] = foldGraph<number>([root], (node, args) => {
    if (node.kind === 'variable') return inputs?.[node.index] ?? 1;
    if (args.every((arg) => arg === 0)) return 0;
    if (node.kind !== 'operation') return Infinity;
    switch (node.operation) {
      case 'neg':
      case 'real':
      case 'detach':
      case 'add':
      case 'sub':
        return Math.max(...args);
      case 'mul':
        return args[0] + args[1];
      case 'div':
        return args[1] === 0 ? args[0] : Infinity;
      case 'select':
        return args[0] === 0 ? Math.max(...args) : Infinity;
      case 'pow': {
        const exponent = node.args[1];
        const isWhole = exponent.kind === 'constant' && Number.isInteger(exponent.value) && exponent.value >= 0;
        return isWhole ? times(args[0], exponent.value) : Infinity;
      }
      default:
        return Infinity;
    }
  });
  return degree;
}

/** Any function of a constant is constant, so here 0·∞ is 0. */
function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}
