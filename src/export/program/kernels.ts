import type { Algebra } from '../../graph/algebra.js';
import { decompose } from '../../graph/decompose.js';
import type { HessianEntry } from '../../graph/differentiate.js';
import type { Input, Node } from '../../graph/node.js';
import { printGraph, type Notation } from '../../graph/print.js';
import { substitute, topologicalOrder } from '../../graph/walk.js';
import { gradientOf, hessianOf, type DerivativeSource } from '../../model/derivatives.js';
import type { FunctionType } from '../../model/model.js';
import type { Language } from './language.js';

/** The graphs of one element or group type, under the name of the function that computes them. */
export interface Kernel {
  readonly name: string;
  readonly notation: Notation;
  readonly value: Node;
  readonly gradient: readonly Node[];
  readonly hessian: readonly HessianEntry[];
}

/** Keeps lines short, and brackets within the 32 levels that MATLAB allows. */
const ARGUMENT_LENGTH = 70;

export function kernelOf(
  name: string,
  type: FunctionType,
  source: DerivativeSource,
  graph: Algebra,
  notation: Notation,
): Kernel {
  const partials = gradientOf(graph, type, source);
  const entries = hessianOf(graph, type, source);
  const formulas = substitute(graph, [type.value, ...partials, ...entries.map((entry) => entry.value)]);
  const roots = decompose(graph, formulas, { ...notation.operations, lookup: true });
  return {
    name,
    notation,
    value: roots[0],
    gradient: roots.slice(1, 1 + partials.length),
    hessian: entries.map((entry, k) => ({ ...entry, value: roots[1 + partials.length + k] })),
  };
}

/** A function in three stages (value, gradient, Hessian), each of which uses what the earlier ones have computed. */
export function printKernel(kernel: Kernel, { kernel: syntax, base }: Language): string {
  const stages = [[kernel.value], kernel.gradient, kernel.hessian.map((entry) => entry.value)];
  const { definitions, results } = printGraph(stages.flat(), kernel.notation, {
    argumentLength: ARGUMENT_LENGTH,
    name: (node) => (isInput(node) ? `${arrayOf(node)}${node.index + 1}` : undefined),
    temporary: (index) => `t${index + 1}`,
  });
  const pending = new Map(definitions.map(({ node, name, text }) => [node, syntax.assign(name, text)]));
  for (const input of topologicalOrder(stages.flat()).filter(isInput)) {
    const array = arrayOf(input);
    pending.set(input, syntax.assign(`${array}${input.index + 1}`, syntax.entry(array, base + input.index)));
  }

  const statements: string[] = [];
  let printed = 0;
  stages.forEach((roots, order) => {
    if (order > 0 && roots.length) statements.push(syntax.returnBelow(order));
    for (const node of topologicalOrder(roots)) {
      const statement = pending.get(node);
      if (statement) statements.push(statement);
      pending.delete(node);
    }
    roots.forEach((_, k) => {
      const place = order === 0 ? syntax.value : syntax.entry(order === 1 ? 'g' : 'h', base + k);
      statements.push(syntax.assign(place, results[printed++].text));
    });
  });
  return syntax.define(kernel.name, statements);
}

function isInput(node: Node): node is Input {
  return node.kind === 'variable' || node.kind === 'parameter';
}

function arrayOf(input: Input): 'v' | 'p' {
  return input.kind === 'variable' ? 'v' : 'p';
}
