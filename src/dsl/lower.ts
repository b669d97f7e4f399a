import type { Graph } from '../graph/graph.js';
import type { Node } from '../graph/node.js';
import { OPERATION_NAMES, OPERATIONS } from '../graph/operations.js';
import { substitute } from '../graph/walk.js';
import { isConstant, type Operator, type Term } from './term.js';

const CONDITIONS: ReadonlySet<Operator> = new Set(
  OPERATION_NAMES.filter((name) => ['comparison', 'logical'].includes(OPERATIONS[name].typing)),
);

/**
 * The graph of the last of `terms`, which come arguments first. `leaf` gives the node of each variable, and may give
 * one for any other term.
 */
export function lower(graph: Graph, terms: Iterable<Term>, leaf: (term: Term) => Node | undefined): Node {
  const nodes = new Map<Term, Node>();
  const nodeOf = (term: Term): Node => nodes.get(term) as Node;
  let last = graph.zero;
  for (const term of terms) {
    last = leaf(term) ?? (isConstant(term) ? constant(graph, term) : operation(graph, term, term.args.map(nodeOf)));
    nodes.set(term, last);
  }
  return last;
}

function constant(graph: Graph, term: Term): Node {
  return graph.constant(term.value, isLogical(term) ? 'logical' : 'real');
}

function operation(graph: Graph, term: Term, args: Node[]): Node {
  const { operator, value, weights } = term;
  if (weights) return graph.sum(args.map((arg, k) => graph.mul(graph.constant(weights[k]), arg)));
  if (typeof operator === 'object') {
    const firstParameter = operator.variables.length;
    const offset = { variable: 0, parameter: firstParameter };
    return substitute(graph, [operator.value], (input) => args[offset[input.kind] + input.index])[0];
  }
  if (operator === 'constant' || operator === 'variable') throw new Error(`A ${operator} has no node`);
  if (operator === 'sum') return graph.sum(args);
  if (operator === 'power') return graph.apply('pow', args[0], graph.constant(value));
  const node = graph.apply(operator, ...args);
  return node.type === 'integer' ? graph.apply('real', node) : node;
}

/** Whether a term is a condition. The DSL's `select` only ever chooses between numbers. */
export function isLogical({ operator }: Term): boolean {
  return CONDITIONS.has(operator);
}
