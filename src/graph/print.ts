import { argumentsOf, type Application, type Call, type Constant, type Node } from './node.js';
import type { Implementations } from './operations.js';
import { topologicalOrder } from './walk.js';

/** How tightly printed text binds, loosest first. A target may use numbers in between. */
export const PRECEDENCE = {
  choice: 1,
  equivalence: 2,
  or: 3,
  and: 4,
  not: 5,
  comparison: 6,
  sum: 7,
  negation: 8,
  product: 9,
  power: 10,
  atom: 11,
} as const;

export interface Printed {
  readonly text: string;
  readonly precedence: number;
}

export interface Operand extends Printed {
  /** The text, in parentheses if it binds less tightly than `precedence`. */
  at(precedence: number): string;
}

export type Rule = (args: readonly Operand[], node: Application) => Printed;

/** How one language spells expressions. */
export interface Notation {
  /** Pass these to `decompose` first, unless there is a rule for every function. */
  readonly operations: Implementations<Rule>;
  /** See `signed` for negative numbers. */
  constant(node: Constant): Printed;
  call(args: readonly Operand[], node: Call): Printed;
  /** Round brackets, by default. */
  parenthesize?(text: string): string;
}

export interface PrintOptions {
  /** What to print for a node that needs no spelling out. Every variable and parameter must have a name. */
  name(node: Node): string | Printed | undefined;
  /** A fresh name for definition number `index`, counted from 0. */
  temporary(index: number, node: Node): string;
  /** A shared subexpression is repeated if its text is no longer than this, and otherwise defined once. Default 0. */
  readonly repeatLength?: number;
  /** An argument whose text is longer than this gets a definition, which bounds lines and nesting. Default 200. */
  readonly argumentLength?: number;
}

export interface Definition {
  readonly name: string;
  readonly text: string;
  readonly node: Node;
}

export interface Listing {
  /** Each uses only those before it. */
  readonly definitions: readonly Definition[];
  /** One for each root. */
  readonly results: readonly Printed[];
}

/** Prints `roots` as infix formulas. Time and output are linear in the number of nodes, and depth is no limit. */
export function printGraph(roots: readonly Node[], notation: Notation, options: PrintOptions): Listing {
  const { repeatLength = 0, argumentLength = 200 } = options;
  const order = topologicalOrder(roots);
  const { uses, names } = findUses(roots, order, options);
  const isRoot = new Set(roots);
  const definitions: Definition[] = [];
  const operands = new Map<Node, Operand>();
  const operandOf = (node: Node): Operand => operands.get(node) as Operand;

  function print(node: Node): Printed {
    const name = names.get(node);
    if (name) return name;
    if (node.kind === 'constant') return notation.constant(node);
    if (node.kind !== 'operation' && node.kind !== 'call') throw new Error(`${node.kind} ${node.index} has no name`);

    const args = node.args.map(operandOf);
    const printed = node.kind === 'call' ? notation.call(args, node) : ruleFor(notation, node)(args, node);
    const isShared = uses.get(node) !== 1;
    if (!isShared && isRoot.has(node)) return printed;
    if (printed.text.length <= (isShared ? repeatLength : argumentLength)) return printed;
    const definition = { name: options.temporary(definitions.length, node), text: printed.text, node };
    definitions.push(definition);
    return atom(definition.name);
  }

  for (const node of order) if (uses.has(node)) operands.set(node, operand(print(node), notation));
  return { definitions, results: roots.map(operandOf) };
}

function ruleFor({ operations }: Notation, { operation }: Application): Rule {
  const rule = operations[operation];
  if (!rule) throw new Error(`this notation lacks ${operation}, which should have been decomposed`);
  return rule;
}

/** How often each node is printed, not counting what lies beneath a named one, and the names met on the way. */
function findUses(
  roots: readonly Node[],
  order: readonly Node[],
  options: PrintOptions,
): { uses: Map<Node, number>; names: Map<Node, Printed> } {
  const uses = new Map<Node, number>();
  const names = new Map<Node, Printed>();
  const use = (node: Node): void => void uses.set(node, (uses.get(node) ?? 0) + 1);
  roots.forEach(use);
  for (const node of order.toReversed()) {
    if (!uses.has(node)) continue;
    const name = options.name(node);
    if (name === undefined) argumentsOf(node).forEach(use);
    else names.set(node, typeof name === 'string' ? atom(name) : name);
  }
  return { uses, names };
}

export function operand({ text, precedence }: Printed, notation: Notation): Operand {
  const at = (needed: number): string => (precedence >= needed ? text : (notation.parenthesize?.(text) ?? `(${text})`));
  return { text, precedence, at };
}

export function atom(text: string): Printed {
  return { text, precedence: PRECEDENCE.atom };
}

/** A number's text, which binds as a negation if it starts with a minus. */
export function signed(text: string): Printed {
  return { text, precedence: text.startsWith('-') ? PRECEDENCE.negation : PRECEDENCE.atom };
}

/** A binary operator; `symbol` includes its spaces. On the side that it does not chain, equals get parentheses. */
export function infix(symbol: string, precedence: number, chains: 'left' | 'none' = 'left'): Rule {
  const tighter = precedence + 0.5;
  return ([a, b]) => ({ text: a.at(chains === 'left' ? precedence : tighter) + symbol + b.at(tighter), precedence });
}

export function prefix(symbol: string, precedence: number): Rule {
  return ([a]) => ({ text: symbol + a.at(precedence + 0.5), precedence });
}

/** `name(a, b)` */
export function applied(name: string): (args: readonly Printed[]) => Printed {
  return (args) => atom(`${name}(${args.map((arg) => arg.text).join(', ')})`);
}

/** An operator that adds or subtracts. It never puts two signs in a row, which Fortran forbids. */
export function additive(symbol: string): Rule {
  return ([a, b]) => ({ text: a.at(PRECEDENCE.sum) + symbol + b.at(PRECEDENCE.product), precedence: PRECEDENCE.sum });
}

/** An operator that multiplies or divides. A leading minus needs no parentheses, since both readings agree. */
export function multiplicative(symbol: string): Rule {
  return ([a, b]) => ({
    text: a.at(PRECEDENCE.negation) + symbol + b.at(PRECEDENCE.power),
    precedence: a.precedence === PRECEDENCE.negation ? PRECEDENCE.negation : PRECEDENCE.product,
  });
}

/** Drops the parentheses of a + (b − c) or a·(b / c). It is for people only, since a program would round otherwise. */
export function associative(rule: Rule, precedence: number): Rule {
  return ([a, b], node) => {
    const isBare = b.precedence === precedence && !b.text.startsWith('-');
    return rule([a, isBare ? { ...b, at: () => b.text } : b], node);
  };
}
