import { Algebra, FoldingAlgebra } from '../../graph/algebra.js';
import { scaledCurvature } from '../../graph/curvature.js';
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
export const ARGUMENT_LENGTH = 70;

/** How a kernel is to be written. */
export interface KernelStyle {
  readonly derivatives: DerivativeSource;
  readonly notation: Notation;
  readonly isGroup: boolean;
  /** Whether every operation is rounded, and so must stay as the decimal engine has it. */
  readonly isRounded: boolean;
}

export function kernelOf(name: string, type: FunctionType, style: KernelStyle): Kernel {
  const { derivatives, notation, isGroup, isRounded } = style;
  // Folding leaves no operation on constants, where Python's plain numbers would throw or turn complex.
  const graph = isRounded ? new Algebra() : new FoldingAlgebra();
  const partials = gradientOf(graph, type, derivatives);
  let entries = hessianOf(graph, type, derivatives);
  if (isGroup) {
    // A group function gives its second derivative as curvature · reciprocal², which is safe from underflow.
    const mayScale = !isRounded && !(derivatives === 'sif' && type.cards);
    const scaled = mayScale ? scaledCurvature(graph, partials[0]) : undefined;
    const parts = [scaled?.curvature ?? entries[0]?.value ?? graph.zero, scaled?.reciprocal ?? graph.one];
    entries = parts.map((value) => ({ row: 0, column: 0, value }));
  }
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
