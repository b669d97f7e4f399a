import { type Node } from '../../graph/node.js';
import { REFINED_NAMES, type RefinedName } from '../../graph/operations.js';
import { refinedFunction } from '../../graph/refinement.js';
import { topologicalOrder } from '../../graph/walk.js';
import { SCALAR } from './operations.js';
import { block } from './syntax.js';

/** The functions for those refined operations that `code` calls. */
export function refinementsFor(code: string): string[] {
  return REFINED_NAMES.filter((name) => code.includes(name)).map(definitionOf);
}

function definitionOf(name: RefinedName): string {
  const { test, value } = refinedFunction(name, {});
  const lines: string[] = [];
  const names = new Map<Node, string>();
  const print = (node: Node): string => {
    if (node.kind === 'constant') return SCALAR.constant(node);
    if (node.kind !== 'operation') return node.kind === 'variable' && node.index ? 'rough' : 'a';
    const formula = SCALAR.apply(
      node,
      node.args.map((arg) => names.get(arg) as string),
    );
    lines.push(`const ${SCALAR.types[Number(node.type === 'logical')]} t${names.size} = ${formula};`);
    return `t${names.size}`;
  };
  const nameOf = (root: Node): string => {
    for (const node of topologicalOrder([root])) if (!names.has(node)) names.set(node, print(node));
    return names.get(root) as string;
  };
  lines.push(`if (!${nameOf(test)}) return rough;`);
  lines.push(`return ${nameOf(value)};`);
  return block(`OUTLINE double ${name}(double a, double rough)`, lines).join('\n');
}
