import { Graph } from '../../../graph/graph.js';
import type { ExternalFunction, Node } from '../../../graph/node.js';
import type { Area, Entry } from '../../../graph/procedure.js';
import { foldGraph, rebuild, topologicalOrder, dependentNodes } from '../../../graph/walk.js';
import { compileEntry } from './wasm/function.js';

/** The same functions, with each call of a Fortran routine made to one in WebAssembly. They are all a problem's. */
export function compileCalls(roots: readonly Node[]): Node[] {
  const varying = dependentNodes(roots);
  const demands = new Map<Entry, { directions: Set<number>; outputs: Map<ExternalFunction, Area> }>();
  for (const node of topologicalOrder(roots)) {
    if (node.kind !== 'call' || !node.external.source) continue;
    const { entry, output } = node.external.source;
    const demand = demands.get(entry) ?? { directions: new Set(), outputs: new Map() };
    demands.set(entry, demand);
    demand.outputs.set(node.external, output);
    node.args.forEach((arg, k) => arg.type === 'real' && varying.has(arg) && demand.directions.add(k));
  }

  const replacements = new Map<ExternalFunction, ExternalFunction>();
  for (const [entry, { directions, outputs }] of demands) {
    const compile = compileEntry(entry, {
      directions: [...directions].sort((a, b) => a - b),
      outputs: [...outputs.values()],
    });
    for (const external of outputs.keys()) replacements.set(external, compile(external));
  }
  const graph = new Graph();
  return foldGraph<Node>(roots, (node, args) =>
    node.kind === 'call'
      ? graph.call(replacements.get(node.external) ?? node.external, args)
      : rebuild(graph, node, args),
  );
}
