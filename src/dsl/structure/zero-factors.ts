import { evaluator, FLOAT64 } from '../../graph/evaluate.js';
import { Graph } from '../../graph/graph.js';
import { argumentsOf, match, type Node } from '../../graph/node.js';
import { OPERATIONS, type OperationName } from '../../graph/operations.js';
import { foldGraph, rebuild, topologicalOrder } from '../../graph/walk.js';
import { listAt } from '../../model/lists.js';
import type { FunctionType, Ragged } from '../../model/model.js';

// prettier-ignore
const TAME: ReadonlySet<OperationName> = new Set([
  'neg', 'add', 'sub', 'mul', 'abs', 'min', 'max', 'sin', 'cos', 'detach',
]);

/**
 * With a datum t of 0, t·log p is 0 even where p is, and in √(D·t) the root's infinite slope meets a slope of 0. Where
 * either can happen, the product becomes a choice between 0 and itself, since a branch that is not taken has no effect.
 */
export function withZeroFactorsGuarded(
  type: FunctionType,
  instances: readonly number[],
  parameters: Ragged<Float64Array>,
): FunctionType {
  const order = topologicalOrder([type.value]);
  const varying = new Set<Node>();
  const mayBeInfinite = new Set<Node>();
  for (const node of order) {
    if (!isTame(node) || argumentsOf(node).some((arg) => mayBeInfinite.has(arg))) mayBeInfinite.add(node);
    const passes = !match(node, 'detach') && argumentsOf(node).some((arg) => varying.has(arg));
    if (passes || node.kind === 'variable') varying.add(node);
  }

  const mayBeZero = (datum: Node): boolean => {
    if (datum.kind === 'constant') return datum.value === 0;
    if (datum.kind === 'parameter')
      return instances.some((k) => parameters.items[parameters.start[k] + datum.index] === 0);
    if (topologicalOrder([datum]).some((node) => node.kind === 'variable')) return true;
    const valueOf = evaluator([datum], FLOAT64);
    return instances.some((instance) => valueOf([], listAt(parameters, instance))[0] === 0);
  };
  const underSteep = new Set<Node>();
  const factors = new Map<Node, number>();
  for (const node of order.reverse()) {
    if (node.kind !== 'operation' || !varying.has(node)) continue;
    if (underSteep.has(node) || isSteep(node.operation, node.args)) for (const arg of node.args) underSteep.add(arg);
    if (!underSteep.has(node) && !mayBeInfinite.has(node)) continue;
    const places = node.operation === 'mul' ? [0, 1] : node.operation === 'div' || node.operation === 'pow' ? [0] : [];
    const counts = (factor: Node): boolean =>
      underSteep.has(node) ? !varying.has(factor) : factor.kind === 'parameter' && node.operation !== 'pow';
    const place = places.find((k) => counts(node.args[k]) && mayBeZero(node.args[k]));
    if (place !== undefined) factors.set(node, place);
  }
  if (!factors.size) return type;

  const g = new Graph();
  const [value] = foldGraph<Node>([type.value], (node, args) => {
    const [same, place] = [rebuild(g, node, args), factors.get(node)];
    if (place === undefined) return same;
    const isZero = g.apply('eq', args[place], g.zero);
    return g.select(match(node, 'pow') ? g.apply('and', isZero, g.apply('gt', args[1], g.zero)) : isZero, g.zero, same);
  });
  return { ...type, value };
}

/** Whether a node is finite wherever its arguments are of ordinary size. */
function isTame(node: Node): boolean {
  if (node.kind !== 'operation') return true;
  const exponent = match(node, 'pow')?.[1];
  return (
    TAME.has(node.operation) ||
    (exponent?.kind === 'constant' && Number.isInteger(exponent.value) && exponent.value > 0)
  );
}

function isSteep(operation: OperationName, [, exponent]: readonly Node[]): boolean {
  if (operation === 'pow') return exponent.kind !== 'constant' || !Number.isInteger(exponent.value);
  return OPERATIONS[operation].isSteep === true;
}
