import type { Graph } from '../../../graph/graph.js';
import type { Node } from '../../../graph/node.js';
import { substitute } from '../../../graph/walk.js';
import type { LoopBuilder, PlanBuilder } from '../loops/builder.js';
import type { Region } from '../loops/plan.js';
import type { Data } from '../structure/columns.js';
import type { ElementColumns, ElementUse } from '../structure/system.js';
import { LinearForm } from './forms.js';
import { mapJet, type Jet, type Jets } from './jets.js';

/** Elements as one loop sees them. */
export interface BoundElement {
  /** Each internal variable in terms of the problem's: the rows of the range matrix. */
  readonly internal: readonly LinearForm[];
  /** By the internal variables. */
  readonly jet: Jet;
  /** factor·∇²f·direction */
  product(factor: Node, direction: readonly Node[]): Node[];
}

/** A type's jet at the given variables and parameters. */
export function bindJet(loop: LoopBuilder, jet: Jet, variables: readonly Node[], parameters: readonly Data[]): Jet {
  return mapJet(jet, (nodes) =>
    substitute(loop.graph, nodes, ({ kind, index }) =>
      kind === 'variable' ? variables[index] : loop.data(parameters[index]),
    ),
  );
}

/** Puts elements into loops: written out in place or, when they are shared, read from a loop that ran before. */
export class ElementBinder {
  private readonly sharedLoops = new Map<ElementColumns, SharedLoop>();

  constructor(
    private readonly builder: PlanBuilder,
    private readonly jets: Jets,
    private readonly x: Region,
    private readonly sharing: boolean,
  ) {}

  bind(loop: LoopBuilder, use: ElementUse): BoundElement {
    if (!this.sharing || !use.shared) return this.inline(loop, use);
    const { elements, at } = use.shared;
    let shared = this.sharedLoops.get(elements);
    if (!shared) {
      const early = this.builder.earlyLoop(elements.count);
      this.sharedLoops.set(elements, (shared = new SharedLoop(early, this.inline(early, elements).jet)));
    }
    const jet = shared.jetIn(loop, at);
    return {
      internal: internalVariables(loop, use),
      jet,
      product: (factor, direction) => multiply(loop.graph, factor, jet, direction),
    };
  }

  private inline(loop: LoopBuilder, elements: ElementColumns): BoundElement {
    const internal = internalVariables(loop, elements);
    const values = internal.map((form) => form.dot((variable) => loop.load(this.x, variable)));
    const { type, parameters } = elements;
    const jet = bindJet(loop, this.jets.of(type), values, parameters);
    const product = (factor: Node, direction: readonly Node[]): Node[] => {
      const swept = this.jets.productOf(type);
      if (!swept) return multiply(loop.graph, factor, jet, direction);
      const given = [...parameters.map((data) => loop.data(data)), ...direction];
      const sums = substitute(loop.graph, swept, ({ kind, index }) => (kind === 'variable' ? values : given)[index]);
      return sums.map((sum) => loop.graph.mul(factor, sum));
    };
    return { internal, jet, product };
  }
}

/** A loop that saves those parts of a jet that later loops ask for. */
class SharedLoop {
  private readonly saved = new Map<Node, Region>();

  constructor(
    private readonly loop: LoopBuilder,
    private readonly jet: Jet,
  ) {}

  jetIn(reader: LoopBuilder, at: Int32Array): Jet {
    const read = (node: Node): Node =>
      node.kind === 'constant' ? reader.graph.constant(node.value) : reader.load(this.regionOf(node), at);
    return mapJet(this.jet, (nodes) => nodes.map(read));
  }

  private regionOf(node: Node): Region {
    let region = this.saved.get(node);
    if (!region) this.saved.set(node, (region = this.loop.save(node)));
    return region;
  }
}

function multiply(graph: Graph, factor: Node, jet: Jet, direction: readonly Node[]): Node[] {
  const sums = direction.map(() => graph.zero);
  for (const { row, column, value } of jet.hessian()) {
    const entry = graph.mul(factor, value);
    sums[row] = graph.add(sums[row], graph.mul(entry, direction[column]));
    if (row !== column) sums[column] = graph.add(sums[column], graph.mul(entry, direction[row]));
  }
  return sums;
}

function internalVariables({ graph }: LoopBuilder, { type, variables }: ElementColumns): LinearForm[] {
  const { range } = type;
  return type.variables.map((_, row) => {
    const form = new LinearForm(graph);
    if (!range) return form.add(variables[row], graph.one);
    variables.forEach((variable, k) => form.add(variable, graph.constant(range[row * variables.length + k])));
    return form;
  });
}
