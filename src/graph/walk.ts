import type { Graph } from './graph.js';
import { argumentsOf, type Input, type Node } from './node.js';

/** Every node under `roots`, once, arguments first. It does not recurse, so depth is no limit. */
export function topologicalOrder(roots: readonly Node[]): Node[] {
  const order: Node[] = [];
  const finished = new Map<Node, boolean>();
  const stack = roots.toReversed();
  while (stack.length) {
    const node = stack[stack.length - 1];
    const state = finished.get(node);
    if (state === undefined) {
      finished.set(node, false);
      const args = argumentsOf(node);
      for (let k = args.length - 1; k >= 0; k--) if (!finished.has(args[k])) stack.push(args[k]);
    } else {
      stack.pop();
      if (!state) order.push(node);
      finished.set(node, true);
    }
  }
  return order;
}

/** Computes a result for each node from its arguments' results, and returns those of `roots`. */
export function foldGraph<T>(roots: readonly Node[], visit: (node: Node, args: T[]) => T): T[] {
  const results = new Map<Node, T>();
  const resultOf = (node: Node): T => results.get(node) as T;
  for (const node of topologicalOrder(roots)) results.set(node, visit(node, argumentsOf(node).map(resultOf)));
  return roots.map(resultOf);
}

/** The node like `node`, on other arguments, in `graph`. */
export function rebuild(graph: Graph, node: Node, args: readonly Node[]): Node {
  switch (node.kind) {
    case 'constant':
      return graph.constant(node.value, node.type, node.digits);
    case 'variable':
      return graph.variable(node.index);
    case 'parameter':
      return graph.parameter(node.index);
    case 'operation':
      return graph.apply(node.operation, ...args);
    case 'call':
      return graph.call(node.external, args, node.partials);
  }
}

/** Like `rebuild`, but `node` itself if those are its arguments already. */
export function withArguments(graph: Graph, node: Node, args: readonly Node[]): Node {
  return argumentsOf(node).every((arg, k) => arg === args[k]) ? node : rebuild(graph, node, args);
}

/** Builds `roots` again in `graph`, with each input for which `replace` gives a node replaced by it. */
export function substitute(graph: Graph, roots: readonly Node[], replace?: (input: Input) => Node | undefined): Node[] {
  return foldGraph<Node>(roots, (node, args) => {
    const replacement = node.kind === 'variable' || node.kind === 'parameter' ? replace?.(node) : undefined;
    return replacement ?? rebuild(graph, node, args);
  });
}

/** The nodes under `roots` that depend on a variable, or on one of those that `counts`. */
export function dependentNodes(roots: readonly Node[], counts = (_: Input): boolean => true): Set<Node> {
  const varying = new Set<Node>();
  for (const node of topologicalOrder(roots)) {
    if (node.kind === 'variable' ? counts(node) : argumentsOf(node).some((arg) => varying.has(arg))) varying.add(node);
  }
  return varying;
}

/** The external functions that `roots` call, by name, apart from lookups in tables. */
export function externalsOf(roots: readonly Node[]): string[] {
  const calls = topologicalOrder(roots).flatMap((node) => (node.kind === 'call' && !node.external.lookup ? node : []));
  return [...new Set(calls.map((call) => call.external.name))];
}
