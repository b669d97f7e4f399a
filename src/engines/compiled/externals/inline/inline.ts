import { evaluator, FLOAT64 } from '../../../../graph/evaluate.js';
import type { Node } from '../../../../graph/node.js';
import type { Entry } from '../../../../graph/procedure.js';
import { foldGraph, rebuild, topologicalOrder, dependentNodes } from '../../../../graph/walk.js';
import { decline, unlessDeclined } from '../decline.js';
import { Execution } from './execute.js';
import { FoldingAlgebra } from './values.js';

/** A graph computes both sides of every choice. With few inputs, AD that follows the branches then costs less. */
const MAX_WASTE = 1 / 3;
const FEW_INPUTS = 2;
/** The Hessian's graph is about twice the value's for each variable, and a kernel must hold it. */
const MAX_HESSIAN = 25_000;
const MAX_NODES = 20_000;

/**
 * The same functions with every call of a Fortran routine written out, or undefined if one cannot be.
 * The first is a type's value. They serve for the given lists of parameters alone.
 */
export function inlineCalls(roots: readonly Node[], instances: readonly Float64Array[]): Node[] | undefined {
  const graph = new FoldingAlgebra();
  const executions: { entry: Entry; inputs: readonly Node[]; execution: Execution }[] = [];
  const executionOf = (entry: Entry, inputs: readonly Node[]): Execution => {
    const known = executions.find(
      (each) => each.entry === entry && each.inputs.every((input, k) => input === inputs[k]),
    );
    if (known) return known.execution;
    const execution = new Execution(graph, entry, inputs);
    if (!alwaysHold(execution.assumptions, instances)) decline('it may fail');
    const isNarrow = inputs.filter((input) => dependentNodes([input]).size).length <= FEW_INPUTS;
    if (isNarrow && execution.waste > MAX_WASTE) decline('it is faster to branch');
    executions.push({ entry, inputs, execution });
    return execution;
  };

  const inlined = unlessDeclined(() =>
    foldGraph<Node>(roots, (node, args) => {
      if (node.kind !== 'call') return rebuild(graph, node, args);
      const { entry, output } = node.external.source ?? decline('it has no instructions');
      const offset = args[entry.inputs.length] ?? graph.zero;
      // Elements that each pick their own output do better to share one run.
      if (offset.kind !== 'constant') return decline('the output is not known');
      return executionOf(entry, args.slice(0, entry.inputs.length)).output(output, offset.value);
    }),
  );
  return inlined && isSmallEnough(inlined) ? inlined : undefined;
}

function isSmallEnough(roots: readonly Node[]): boolean {
  const varying = [...dependentNodes(roots.slice(0, 1))];
  const variables = varying.filter((node) => node.kind === 'variable');
  return varying.length * variables.length <= MAX_HESSIAN && topologicalOrder(roots).length <= MAX_NODES;
}

function alwaysHold(conditions: readonly Node[], instances: readonly Float64Array[]): boolean {
  if (!conditions.length) return true;
  if (dependentNodes(conditions).size) return false;
  const used = topologicalOrder(conditions).flatMap((node) => (node.kind === 'parameter' ? [node.index] : []));
  const distinct = new Map(instances.map((parameters) => [used.map((k) => parameters[k]).join(), parameters]));
  const evaluate = evaluator(conditions, FLOAT64);
  return [...distinct.values()].every((parameters) => evaluate([], parameters).every(Boolean));
}
