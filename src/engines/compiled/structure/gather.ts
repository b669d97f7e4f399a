import { Graph } from '../../../graph/graph.js';
import { TRIVIAL, type ElementType, type Model } from '../../../model/model.js';
import { Columns, pick, pickData, sequence } from './columns.js';
import { partition, type CutGroups, type Pieces } from './partition.js';
import { findSharedElements } from './sharing.js';
import type { Batch, ElementColumns, ElementUse, Outer, System, WideGroups } from './system.js';

const IDENTITY: Outer = { parameters: [], factor: 1 };

export function objectiveSystem(model: Model, fuse: boolean): System {
  const { groups } = model.objective;
  const { batches, wideGroups } = gatherSystem(model, groups, new Int32Array(groups.length), fuse);
  return { batches: [...batches, ...quadraticBatches(model)], wideGroups };
}

export function constraintSystem(model: Model, fuse: boolean): System {
  const { groups } = model.constraints;
  return gatherSystem(model, groups, sequence(groups.length), fuse);
}

function gatherSystem(model: Model, groups: Int32Array, rows: Int32Array, fuse: boolean): System {
  const parts = partition(model, groups, rows, fuse);
  const gatherer = new Gatherer(model, findSharedElements(model, parts));
  return {
    batches: [...parts.fused, ...parts.trivial.pieces].map((pieces) => gatherer.batch(pieces)),
    wideGroups: parts.wide.map((family) => gatherer.wideGroups(family)),
  };
}

/** Copies the model's lists, which run group by group, into columns. */
class Gatherer {
  private readonly shared = new Map<number, ElementColumns>();
  /** Each shared element's place among those of its type. */
  private readonly places: Int32Array;

  constructor(
    private readonly model: Model,
    sharedElements: ReadonlyMap<number, Int32Array>,
  ) {
    this.places = new Int32Array(sharedElements.size ? model.elements.count : 0);
    for (const [type, elements] of sharedElements) {
      elements.forEach((element, place) => (this.places[element] = place));
      this.shared.set(type, this.elementColumns(elements, new Columns()));
    }
  }

  wideGroups({ groups, rows, pieces }: CutGroups): WideGroups {
    return {
      rows: new Int32Array(rows),
      outer: this.outer(new Int32Array(groups)),
      batches: pieces.map((each) => this.batch(each, true)),
    };
  }

  batch(pieces: Pieces, isArgument = false): Batch {
    const { elements, linear, constant } = this.model.groups;
    const [groups, rows, firstElement, firstLinear] = [
      pieces.groups,
      pieces.rows,
      pieces.firstElement,
      pieces.firstLinear,
    ].map((list) => new Int32Array(list));
    const known = new Columns();

    const elementUse = (k: number): ElementUse => {
      const used = pick(elements.items, firstElement, k);
      const shared = this.shared.get(this.model.elements.type[used[0]]);
      return {
        ...this.elementColumns(used, known),
        weight: pickData(elements.weights, firstElement, k),
        shared: shared && { elements: shared, at: pick(this.places, used) },
      };
    };
    return {
      rows,
      sums: isArgument ? new Int32Array(pieces.sums) : rows,
      outer: isArgument ? IDENTITY : this.outer(groups),
      elements: Array.from({ length: pieces.elementCount }, (_, k) => elementUse(k)),
      linear: Array.from({ length: pieces.linearCount }, (_, k) => ({
        variable: known.intern(pick(linear.items, firstLinear, k)),
        weight: pickData(linear.weights, firstLinear, k),
      })),
      constant: pieces.hasConstant ? pickData(constant, groups) : 0,
    };
  }

  private outer(groups: Int32Array): Outer {
    const { type: types, parameters, scale } = this.model.groups;
    const divisor = pickData(scale, groups);
    const factor = typeof divisor === 'number' ? 1 / divisor : divisor.map((sigma) => 1 / sigma);
    if (types[groups[0]] === TRIVIAL) return { parameters: [], factor };

    const type = this.model.groupTypes[types[groups[0]]];
    const first = pick(parameters.start, groups);
    return { type, parameters: type.parameters.map((_, k) => pickData(parameters.items, first, k)), factor };
  }

  private elementColumns(elements: Int32Array, known: Columns): ElementColumns {
    const { type: types, variables, parameters } = this.model.elements;
    const type = this.model.elementTypes[types[elements[0]]];
    const firstVariable = pick(variables.start, elements);
    const firstParameter = pick(parameters.start, elements);
    return {
      type,
      count: elements.length,
      variables: type.elementalVariables.map((_, k) => known.intern(pick(variables.items, firstVariable, k))),
      parameters: type.parameters.map((_, k) => pickData(parameters.items, firstParameter, k)),
    };
  }
}

/** ½ xᵀHx as weighted products: one batch for the diagonal of H, and one for the rest. */
function quadraticBatches(model: Model): Batch[] {
  const { rows, cols, values } = model.objective.quadratic;
  if (!values.length) return [];
  const graph = new Graph();
  const variables = ['x', 'y'];
  const value = graph.mul(graph.variable(0), graph.variable(1));
  const type: ElementType = { name: 'product', variables, elementalVariables: variables, parameters: [], value };

  return [true, false].flatMap((diagonal) => {
    const at = sequence(values.length).filter((k) => (rows[k] === cols[k]) === diagonal);
    if (!at.length) return [];
    const left = pick(rows, at);
    const right = diagonal ? left : pick(cols, at);
    const product = { type, count: at.length, variables: [left, right], parameters: [], weight: pickData(values, at) };
    const objectiveRow = new Int32Array(at.length);
    const outer = { parameters: [], factor: diagonal ? 0.5 : 1 };
    return { rows: objectiveRow, sums: objectiveRow, outer, elements: [product], linear: [], constant: 0 };
  });
}
