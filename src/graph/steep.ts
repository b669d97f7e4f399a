import { argumentsOf, type Node } from './node.js';
import { OPERATIONS } from './operations.js';

/** The nodes whose first or second derivative may be infinite where their value is finite, as that of √x is at 0. */
export function steepNodes(order: readonly Node[]): Set<Node> {
  const steep = new Set<Node>();
  const varying = new Set<Node>();
  for (const node of order) {
    const args = argumentsOf(node);
    if (node.kind === 'variable' || args.some((arg) => varying.has(arg))) varying.add(node);
    if (node.type !== 'real' || node.kind !== 'operation') continue;
    const exponent = node.operation === 'pow' ? args[1] : undefined;
    const isWholePower =
      exponent?.type === 'integer' || (exponent?.kind === 'constant' && Number.isInteger(exponent.value));
    const isRoot = OPERATIONS[node.operation].isSteep && !isWholePower && varying.has(args[0]);
    if (isRoot || args.some((arg) => steep.has(arg))) steep.add(node);
  }
  return steep;
}
