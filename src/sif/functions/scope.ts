import { foldExpression, type CallExpression, type Expression, type Name } from '../../../grammar/fortran/index.js';
import type { Field } from '../../../grammar/sif/tree.js';
import type { Graph } from '../../graph/graph.js';
import type { Node } from '../../graph/node.js';
import type { CardArgument, Contents, Externals, History } from '../../fortran/externals.js';
import { assignedIf, assuming, guardOf, mayBeUnset, type Condition } from './conditional.js';
import { applyIntrinsic, INTRINSICS } from '../../fortran/intrinsics.js';
import { Mistake } from '../../fortran/mistake.js';
import { fortranName } from '../../fortran/names.js';
import { expressionOf, required, type Statement } from './statements.js';
import { offsetOf, sizeOf, type Declaration, type Declarations } from './temporaries.js';
import { convert, literal, operate } from '../../fortran/typing.js';

/** What all the types of one function part share. */
export interface Environment {
  readonly graph: Graph;
  readonly declarations: Declarations;
  readonly externals: Externals;
  readonly nesting: number;
}

/** A name is not read until its use is known, since an external function may be about to set it. */
type Operand = Node | Name;

/** Runs the cards of one type symbolically: each name stands for the graph of its current value. */
export class Scope {
  readonly graph: Graph;
  private readonly hidden = new Set<string>();
  /** That of the I or E card being run. */
  private condition?: Condition;

  constructor(
    private readonly environment: Environment,
    private values = new Map<string, Contents>(),
    private history?: History,
  ) {
    this.graph = environment.graph;
  }

  fork(): Scope {
    return new Scope(this.environment, new Map(this.values), this.history);
  }

  bind(name: string, value: Node): void {
    this.values.set(fortranName(name), () => value);
  }

  /** For an elemental variable that lies behind a range matrix. */
  hide(name: string): void {
    this.hidden.add(fortranName(name));
    this.values.delete(fortranName(name));
  }

  scalars(): [string, Node][] {
    const { variables } = this.environment.declarations;
    const scalars = [...this.values].filter(([name]) => !variables.get(name)?.extents);
    return scalars.map(([name, contents]) => [name, contents(this.graph.zero)]);
  }

  /** Executes an A, I or E card. */
  assign(statement: Statement): void {
    const { card } = statement;
    const target = nameIn(required(card, card.code === 'A' ? 2 : 3, 'the name to assign'));
    const { type } = this.scalar(target);
    try {
      const condition = card.code === 'A' ? undefined : this.conditionOf(statement);
      const expression = expressionOf(statement, this.environment.nesting);
      const known = condition?.test.kind === 'constant' ? Boolean(condition.test.value) : undefined;
      if (condition && known === !condition.outcome) return;
      this.condition = known === undefined ? condition : undefined;
      const value = convert(this.graph, this.translate(expression), type, target.name, expression);
      this.store(target.name, () => value);
    } catch (error) {
      // One mistake is enough: the cards that use the target should not also find it unset.
      this.bind(target.name, this.graph.constant(0, type));
      throw error;
    } finally {
      this.condition = undefined;
    }
  }

  /** The value of an F, G or H card. Fortran runs the later cards without the F card, so that sets no temporary. */
  evaluate(statement: Statement): Node {
    const { code } = statement.card;
    const before = code === 'F' ? new Map(this.values) : this.values;
    const expression = expressionOf(statement, this.environment.nesting);
    const value = convert(this.graph, this.translate(expression), 'real', `the ${code} card`, expression);
    this.values = before;
    return value;
  }

  private conditionOf({ card }: Statement): Condition {
    const name = nameIn(required(card, 2, 'a logical temporary'));
    const test = this.resolve(name);
    if (test.type === 'logical') return { test, outcome: card.code === 'I' };
    throw new Mistake('type-mismatch', `${name.name} is ${test.type}, but a condition must be logical`, name);
  }

  private store(name: string, contents: Contents): void {
    const { graph, condition } = this;
    const previous = this.values.get(name);
    const merged: Contents = condition
      ? (offset) => assignedIf(graph, condition, contents(offset), previous?.(offset))
      : contents;
    if (this.environment.declarations.variables.get(name)?.extents) this.values.set(name, merged);
    else this.bind(name, merged(graph.zero));
  }

  private translate(expression: Expression): Node {
    const visit = (node: Expression, operands: Operand[]): Operand => {
      if (node.kind === 'name') return node.parenthesised ? this.resolve(node) : node;
      if (node.kind === 'call') return this.call(node, operands);
      if (node.kind === 'unary' || node.kind === 'binary') return operate(this.graph, node, operands.map(this.resolve));
      return literal(this.graph, node);
    };
    return this.resolve(foldExpression(expression, visit));
  }

  private readonly resolve = (operand: Operand): Node => {
    if (operand.kind !== 'name') return operand;
    this.scalar(operand);
    return this.read(operand, this.graph.zero);
  };

  private read(reference: Name | CallExpression, offset: Node): Node {
    const stored = this.values.get(reference.name)?.(offset);
    const value = stored && this.condition ? assuming(this.condition, stored) : stored;
    if (value && !(value.type === 'logical' && mayBeUnset(value))) return value;
    const cause = this.hidden.has(reference.name)
      ? 'is an elemental variable, but this type is written in its internal ones'
      : 'is used before it is set';
    throw new Mistake('unset-temporary', `${reference.name} ${cause}`, reference);
  }

  private call(call: CallExpression, operands: Operand[]): Node {
    const { variables, externals } = this.environment.declarations;
    const extents = variables.get(call.name)?.extents;
    if (extents) return this.read(call, offsetOf(this.graph, call, extents, operands.map(this.resolve)));
    const intrinsic = externals.has(call.name) ? undefined : INTRINSICS.get(call.name);
    if (intrinsic) return applyIntrinsic(this.graph, intrinsic, call, operands.map(this.resolve));
    return this.callExternal(call, operands);
  }

  private callExternal(expression: CallExpression, operands: Operand[]): Node {
    const { graph, condition, history } = this;
    const { declarations, externals } = this.environment;
    const args = operands.map((operand, k) => this.argument(operand, k));
    const outcome = externals.call(graph, { expression, args, history, guard: condition && guardOf(graph, condition) });
    this.history = outcome.history;
    operands.forEach((operand, k) => {
      const [output, written] = [outcome.outputs[k], expression.args[k]];
      if (operand.kind === 'name' && output) this.store(operand.name, output);
      else if (output && written.kind === 'call' && declarations.variables.get(written.name)?.extents) {
        const message = `${expression.name} may assign to this element, which is not supported; pass the whole array`;
        throw new Mistake('unsupported-fortran', message, written);
      }
    });
    const type = declarations.variables.get(expression.name)?.type ?? outcome.result.type;
    return convert(graph, outcome.result, type, expression.name, expression);
  }

  private argument(operand: Operand, position: number): CardArgument {
    if (operand.kind !== 'name') return { name: String(position + 1), type: operand.type, contents: () => operand };
    const { type, extents } = this.declarationOf(operand);
    return { name: operand.name, type, size: extents && sizeOf(extents), contents: this.values.get(operand.name) };
  }

  private scalar(name: Name): Declaration {
    const declaration = this.declarationOf(name);
    if (!declaration.extents) return declaration;
    throw new Mistake(
      'bad-array',
      `${name.name} is an array: cards read its elements, and external functions set them`,
      name,
    );
  }

  private declarationOf(name: Name): Declaration {
    const { variables } = this.environment.declarations;
    const declaration = variables.get(name.name);
    if (declaration) return declaration;
    const message = `${name.name} is not a variable, a parameter or a declared temporary`;
    throw new Mistake('undefined-name', message, name, { name: name.name, known: variables.keys() });
  }
}

function nameIn({ text, line, column }: Field): Name {
  return { kind: 'name', name: fortranName(text), line, column };
}
