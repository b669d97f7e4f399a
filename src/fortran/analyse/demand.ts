import type { Node } from '../../graph/node.js';
import type { Area, Entry } from '../../graph/procedure.js';
import { dependentNodes, topologicalOrder } from '../../graph/walk.js';

/** What some formulas ask of an entry. */
export interface Demand {
  /** The real inputs that depend on a variable, ascending. */
  readonly directions: readonly number[];
  readonly outputs: readonly Area[];
}

export function demandsOf(roots: readonly Node[]): Map<Entry, Demand> {
  const varying = dependentNodes(roots);
  const demands = new Map<Entry, Demand>();
  for (const node of topologicalOrder(roots)) {
    if (node.kind !== 'call' || !node.external.source) continue;
    const { entry, output } = node.external.source;
    const known = demands.get(entry);
    // Every call of an entry has the same inputs.
    const varies = (k: number): boolean => node.args[k].type === 'real' && varying.has(node.args[k]);
    const directions = known?.directions ?? [...entry.inputs.keys()].filter(varies);
    demands.set(entry, { directions, outputs: [...new Set([...(known?.outputs ?? []), output])] });
  }
  return demands;
}
