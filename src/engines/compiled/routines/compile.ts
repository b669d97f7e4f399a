import { Graph } from '../../../graph/graph.js';
import type { ExternalFunction, Node } from '../../../graph/node.js';
import type { Entry } from '../../../graph/procedure.js';
import { foldGraph, rebuild } from '../../../graph/walk.js';
import type { CompiledFunction } from '../loops/calls.js';
import { once } from '../once.js';
import { unlessDeclined } from '../../../fortran/analyse/decline.js';
import { demandsOf, type Demand } from '../../../fortran/analyse/demand.js';
import { compiledReader } from './reader.js';
import { Runner } from './runner.js';

/** By the order of derivative. Each is compiled when a kernel first needs it. */
type Runners = readonly (() => { readonly runner?: Runner })[];

/** The same functions, calling WebAssembly for their Fortran routines. Calls of one entry share its last run. */
export function compileCalls(roots: readonly Node[]): Node[] {
  const runners = new Map([...demandsOf(roots)].map(([entry, demand]) => [entry, runnersOf(entry, demand)]));
  const compiled = new Map<ExternalFunction, ExternalFunction>();
  const graph = new Graph();
  return foldGraph<Node>(roots, (node, args) => {
    if (node.kind !== 'call' || !node.external.source) return rebuild(graph, node, args);
    const { external } = node;
    const { entry, output } = node.external.source;
    const reader: CompiledFunction['reader'] = (partials, interpreted) => {
      const order = partials.reduce((highest, { length }) => Math.max(highest, length), 0);
      const { runner } = (runners.get(entry) as Runners)[order]();
      return runner ? compiledReader(runner, output, partials, interpreted) : interpreted;
    };
    const replacement = compiled.get(external) ?? { ...external, reader };
    compiled.set(external, replacement);
    return graph.call(replacement, args);
  });
}

function runnersOf(entry: Entry, demand: Demand): Runners {
  return [0, 1, 2].map((order) => once(() => ({ runner: unlessDeclined(() => new Runner(entry, demand, order)) })));
}
