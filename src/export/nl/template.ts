import { argumentsOf, match, type Node } from '../../graph/node.js';
import { OPERATIONS } from '../../graph/operations.js';
import { topologicalOrder } from '../../graph/walk.js';
import type { Bodies } from './bodies.js';
import { apply, isCompound, type Expression } from './expression.js';
import { inAmplOperations } from './operations.js';

/**
 * A shared part is written out again up to this many lines, and beyond that becomes a defined variable. Solvers
 * evaluate those whether or not a branch needs them, so a part that only branches need is repeated for longer.
 */
const REPEAT_UP_TO = { always: 6, inBranches: 200 };
/** Readers of the format recurse, so a deeper tree is cut into defined variables. */
const MAX_DEPTH = 100;
/** The most tests that guard one defined variable. */
const MAX_TESTS = 32;

/** The tests that lead to a branch: this one's outcome, and those of the branch around it. */
interface Branch {
  readonly outer?: Branch;
  readonly test: Node;
  readonly outcome: boolean;
  readonly depth: number;
}

interface Usage {
  count: number;
  /** The innermost branch that holds all the uses, if there is one. */
  branch?: Branch;
  /** Whether the node is certain to be needed in that branch. */
  isCertain: boolean;
}

/** Makes a type's function into an expression, for one element or group. */
export type Template = (variables: readonly Expression[], parameters: ArrayLike<number>) => Expression;

/** The format has trees, not graphs, so the parts that are used twice become defined variables. */
export function templateOf(value: Node, { define, compared }: Bodies): Template {
  const order = topologicalOrder([inAmplOperations(value)]);
  const positions = new Map(order.map((node, position) => [node, position]));
  const positionOf = (node: Node): number => positions.get(node) as number;
  const usages = usagesIn(order);
  const slots = order.map((node) => {
    const { count, branch, isCertain } = usages.get(node) as Usage;
    const isInput = node.kind === 'variable';
    const repeatable = isInput || (isCertain && !branch) ? REPEAT_UP_TO.always : REPEAT_UP_TO.inBranches;
    return {
      node,
      operands: argumentsOf(node).map(positionOf),
      maxSize: count > 1 ? repeatable : Infinity,
      branch: isInput ? undefined : branch,
    };
  });

  return (variables, parameters) => {
    const results: Expression[] = [];

    /** The definition is 0 outside its branch, where it could fail. A defined variable is a number, so a test is 0 or 1. */
    function defined(expression: Expression, { type }: Node, branch: Branch | undefined): Expression {
      let guarded = type === 'logical' ? apply('select', expression, 1, 0) : expression;
      for (let around = branch; around; around = around.outer) {
        if (around.depth > MAX_TESTS) continue;
        const test = results[positionOf(around.test)];
        guarded = around.outcome ? apply('select', test, guarded, 0) : apply('select', test, 0, guarded);
      }
      return type === 'logical' ? apply('ne', define(guarded), 0) : define(guarded);
    }

    for (const { node, operands, maxSize, branch } of slots) {
      let result: Expression;
      if (node.kind === 'operation') {
        const args = operands.map((operand) => results[operand]);
        result = apply(
          node.operation,
          ...(OPERATIONS[node.operation].typing === 'comparison' ? args.map(compared) : args),
        );
      } else if (node.kind === 'variable') result = variables[node.index];
      else result = node.kind === 'parameter' ? parameters[node.index] : (node as { value: number }).value;
      const isCut = isCompound(result) && (result.size > maxSize || result.depth > MAX_DEPTH);
      results.push(isCut ? defined(result, node, branch) : result);
    }
    return results[results.length - 1];
  };
}

/** `order` has arguments before their users, and the root last. */
function usagesIn(order: readonly Node[]): Map<Node, Usage> {
  const usages = new Map<Node, Usage>([[order[order.length - 1], { count: 1, isCertain: true }]]);
  const known = new Map<Node, Branch[]>();

  function branchOf(outer: Branch | undefined, test: Node, outcome: boolean): Branch {
    const branches = known.get(test) ?? [];
    known.set(test, branches);
    const earlier = branches.find((branch) => branch.outer === outer && branch.outcome === outcome);
    if (!earlier) branches.push({ outer, test, outcome, depth: (outer?.depth ?? 0) + 1 });
    return earlier ?? branches[branches.length - 1];
  }

  for (const node of order.toReversed()) {
    const { branch: outer, isCertain } = usages.get(node) as Usage;
    const args = argumentsOf(node);
    const isLazy = match(node, 'select') ?? match(node, 'and') ?? match(node, 'or');
    args.forEach((arg, k) => {
      const branch = isLazy && k > 0 ? branchOf(outer, args[0], k === 1 && !match(node, 'or')) : outer;
      const earlier = usages.get(arg) ?? { count: 0, branch, isCertain };
      const common = commonBranch(earlier.branch, branch);
      usages.set(arg, {
        count: earlier.count + 1,
        branch: common,
        isCertain: (earlier.isCertain && earlier.branch === common) || (isCertain && branch === common),
      });
    });
  }
  return usages;
}

function commonBranch(a: Branch | undefined, b: Branch | undefined): Branch | undefined {
  while (a && b && a !== b) [a, b] = a.depth > b.depth ? [a.outer, b] : [a, b.outer];
  return a && b;
}
