import { Algebra } from '../../graph/algebra.js';
import { decompose } from '../../graph/decompose.js';
import { argumentsOf, match, type Node, type ValueType } from '../../graph/node.js';
import { printGraph } from '../../graph/print.js';
import { spelledNodes } from '../../graph/simplify/branches.js';
import { card, statementCards } from './cards.js';
import { FORTRAN, plainLiteral } from './fortran.js';

export interface Formula {
  readonly code: 'F' | 'G' | 'H';
  /** The names in fields 2 and 3: none for an F card, or in a group type. */
  readonly variables: readonly string[];
  readonly value: Node;
}

/** The names that an element or group type's cards may use. */
export interface Scope {
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
  /** Those that are already assigned. */
  readonly temporaries?: ReadonlyMap<string, Node>;
  /** Other names that a new temporary must not take. */
  readonly reserved?: Iterable<string>;
}

export interface WrittenFormulas {
  /** TEMPORARIES cards. A new name fixes its type, so several element types can share a declaration. */
  readonly declarations: string[];
  /** The intrinsic functions called, for M cards. */
  readonly intrinsics: string[];
  /** The A, I and E cards, which go before the formulas. */
  readonly assignments: string[];
  /** For each formula, its card and continuations. */
  readonly formulas: string[][];
}

const NEW_TEMPORARIES: Readonly<Record<ValueType, { code: string; stem: string }>> = {
  real: { code: 'R', stem: 'AD' },
  integer: { code: 'I', stem: 'IAD' },
  logical: { code: 'L', stem: 'LAD' },
};

/** An expression has at most two arguments this long, so it fits the 19 continuation cards that SIF allows. */
const LENGTHS = { argumentLength: 220, repeatLength: 24 };

/** Writes graphs as fixed-format cards. Conditionals, and parts that are shared or too long, become temporaries. */
export function writeFormulas(formulas: readonly Formula[], scope: Scope): WrittenFormulas {
  const names = new Names(scope);
  const values = decompose(
    new Algebra(),
    formulas.map((formula) => formula.value),
    FORTRAN.operations,
  );
  const spelled = spelledNodes(values, (node) => names.of(node) !== undefined);

  // I and E cards assign to a name, on a test that is a name too. What is assigned is printed beside the formulas;
  // for a test that is a copy, which unlike the original has no name.
  const assigned = new Map<Node, readonly Node[]>();
  for (const node of spelled) {
    const [test, ...branches] = match(node, 'select') ?? [];
    if (!test) continue;
    if (names.of(test) === undefined) assigned.set(names.add(test), [{ ...test }]);
    assigned.set(names.add(node), branches);
  }
  const roots = [...values, ...[...assigned.values()].flat()];
  const { definitions, results } = printGraph(roots, FORTRAN, {
    ...LENGTHS,
    name: (node) => names.of(node),
    temporary: (_, node) => names.declare(node.type),
  });
  const texts = new Map(roots.map((root, k) => [root, plainLiteral(root, results[k]).text]));
  const textOf = (root: Node): string => texts.get(root) as string;
  const defined = new Map(definitions.map((definition) => [definition.node, definition]));

  function assignmentsOf(node: Node): string[] {
    const definition = defined.get(node);
    if (definition) return statementCards('A', definition.name, '', definition.text);
    const [first, second] = assigned.get(node) ?? [];
    if (!first) return [];
    const name = names.of(node) as string;
    if (!second) return statementCards('A', name, '', textOf(first));
    const test = names.of(argumentsOf(node)[0]) as string;
    return [...statementCards('I', test, name, textOf(first)), ...statementCards('E', test, name, textOf(second))];
  }

  const printed = [...definitions, ...results].map(({ text }) => text).join(' ');
  return {
    declarations: names.declarations,
    intrinsics: [...new Set(printed.match(/\b[A-Z]\w*(?=\()/g))].sort(),
    assignments: spelled.flatMap(assignmentsOf),
    formulas: formulas.map(({ code, variables: [first = '', second = ''] }, k) =>
      statementCards(code, first, second, textOf(values[k])),
    ),
  };
}

/** The names in scope, and those made up since. */
class Names {
  readonly declarations: string[] = [];
  private readonly temporaries = new Map<Node, string>();
  private readonly taken: Set<string>;
  private readonly counts = { real: 0, integer: 0, logical: 0 };

  constructor(private readonly scope: Scope) {
    const { variables, parameters, temporaries = new Map<string, Node>(), reserved = [] } = scope;
    const all = [...variables, ...parameters, ...temporaries.keys(), ...reserved];
    this.taken = new Set(all.map((name) => name.toUpperCase()));
    for (const [name, node] of temporaries) {
      if (argumentsOf(node).length && !this.temporaries.has(node)) this.temporaries.set(node, name);
    }
  }

  of(node: Node): string | undefined {
    if (node.kind === 'variable') return this.scope.variables[node.index];
    if (node.kind === 'parameter') return this.scope.parameters[node.index];
    return this.temporaries.get(node);
  }

  /** Gives `node` a new name, and returns the node. */
  add(node: Node): Node {
    this.temporaries.set(node, this.declare(node.type));
    return node;
  }

  declare(type: ValueType): string {
    const { code, stem } = NEW_TEMPORARIES[type];
    let name: string;
    do name = stem + ++this.counts[type];
    while (this.taken.has(name));
    this.declarations.push(card(code, name));
    return name;
  }
}
