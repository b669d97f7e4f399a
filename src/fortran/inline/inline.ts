import { FoldingAlgebra } from '../../graph/algebra.js';
import { evaluator, FLOAT64 } from '../../graph/evaluate.js';
import type { Node } from '../../graph/node.js';
import type { Entry } from '../../graph/procedure.js';
import { dependentNodes, foldGraph, rebuild, topologicalOrder } from '../../graph/walk.js';
import { decline, unlessDeclined } from '../analyse/decline.js';
import { demandsOf, type Demand } from '../analyse/demand.js';
import { Execution } from './execute.js';

/** A graph computes both sides of every choice. With few inputs, AD that follows the branches then costs less. */
const MAX_WASTE = 1 / 3;
const FEW_INPUTS = 2;
/** The Hessian's graph is about twice the value's for each variable, and a kernel must hold it. */
const MAX_NODES_BY_VARIABLES = 25_000;
const MAX_NODES = 20_000;

/**
 * A type's value and any of its cards, with every call of a Fortran routine written out, or undefined if one cannot be.
 * They serve for the given lists of parameters alone, or for any parameters if no lists are given.
 */
export function inlineCalls(
  roots: readonly Node[],
  instances: readonly Float64Array[] | undefined,
  evenIfSlower = false,
): Node[] | undefined {
  const graph = new FoldingAlgebra();
  const demands = demandsOf(roots);
  const executions = new Map<Entry, Execution>();
  const execute = (entry: Entry, inputs: readonly Node[]): Execution => {
    const { directions, outputs } = demands.get(entry) as Demand;
    const execution = new Execution(graph, entry, inputs, outputs);
    if (!alwaysHold(execution.assumptions, instances)) decline('it may fail');
    const isWasteful = directions.length <= FEW_INPUTS && execution.waste > MAX_WASTE;
    if (isWasteful && !evenIfSlower) decline('it is faster to branch');
    executions.set(entry, execution);
    return execution;
  };

  const inlined = unlessDeclined(() =>
    foldGraph<Node>(roots, (node, args) => {
      if (node.kind !== 'call') return rebuild(graph, node, args);
      const { entry, output } = node.external.source ?? decline('it has no instructions');
      const offset = args[entry.inputs.length] ?? graph.zero;
      // Elements that each pick their own output do better to share one run.
      if (offset.kind !== 'constant') return decline('the output is not known');
      return (executions.get(entry) ?? execute(entry, args)).output(output, offset.value);
    }),
  );
  return inlined && (evenIfSlower || isSmallEnough(inlined)) ? inlined : undefined;
}

function isSmallEnough(roots: readonly Node[]): boolean {
  const varying = [...dependentNodes(roots.slice(0, 1))];
  const variables = varying.filter((node) => node.kind === 'variable');
  return varying.length * variables.length <= MAX_NODES_BY_VARIABLES && topologicalOrder(roots).length <= MAX_NODES;
}

function alwaysHold(conditions: readonly Node[], instances?: readonly Float64Array[]): boolean {
  if (dependentNodes(conditions).size) return false;
  const used = topologicalOrder(conditions).flatMap((node) => (node.kind === 'parameter' ? [node.index] : []));
  if (!instances && used.length) return false;
  const distinct = new Map(
    (instances ?? [new Float64Array()]).map((parameters) => [used.map((k) => parameters[k]).join(), parameters]),
  );
  const evaluate = evaluator(conditions, FLOAT64);
  return [...distinct.values()].every((parameters) => evaluate([], parameters).every(Boolean));
}
