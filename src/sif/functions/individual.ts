import type { Card, Reporter } from '../../../grammar/sif/tree.js';
import type { Node } from '../../graph/node.js';
import type { DerivativeCard, ElementType } from '../../model/model.js';
import { attempt, Mistake } from '../../fortran/mistake.js';
import { fortranName } from '../../fortran/names.js';
import { rangeMatrix } from './range.js';
import type { Scope } from './scope.js';
import type { Signature } from './signature.js';
import { indexIn, isAssignment, required, textOf, type Statement } from './statements.js';

export type PartKind = 'element' | 'group';

/** A T card, and the cards up to the next. */
export interface Individual {
  readonly head: Card;
  readonly body: Statement[];
}

/** Runs the cards that define one type, starting from the globals. */
export function defineType(
  kind: PartKind,
  type: Signature,
  { head, body }: Individual,
  globals: Scope,
  report: Reporter,
): ElementType {
  const rangeCards = body.map(({ card }) => card).filter((card) => card.code === 'R');
  const range = rangeMatrix(type, head, rangeCards, report);
  const scope = globals.fork();
  const inputs = bindInputs(scope, type, report);
  const derivatives = new Map<string, DerivativeCard>();
  let value: Node | undefined;

  const run = (statement: Statement): void => {
    const { card } = statement;
    if (isAssignment(card.code)) scope.assign(statement);
    else if (card.code === 'F') {
      if (value) throw new Mistake('duplicate-card', `${type.name} already has an F card`, card);
      value = attempt(report, () => scope.evaluate(statement)) ?? scope.graph.zero;
    } else if (card.code === 'G' || card.code === 'H') {
      const variables = differentiatedBy(kind, type, card);
      const earlier = derivatives.get(variables.join());
      if (earlier) throw new Mistake('duplicate-card', `line ${earlier.line} already gives this derivative`, card);
      const formula = scope.evaluate(statement);
      derivatives.set(variables.join(), { variables, value: formula, line: card.line, text: textOf(statement) });
    }
  };
  for (const statement of body) attempt(report, () => run(statement));
  if (!value) report.error('missing-card', `${type.name} has no F card`, head);

  const ofOrder = (order: number): DerivativeCard[] =>
    [...derivatives.values()].filter((card) => card.variables.length === order);
  const temporaries = new Map(scope.scalars().filter(([name, node]) => node !== inputs.get(name)));
  const cards = { line: head.line, gradient: ofOrder(1), hessian: ofOrder(2), temporaries };
  return { ...typeWithValue(type, value ?? scope.graph.zero), range, cards };
}

export function typeWithValue(
  { name, variables, elementalVariables, parameters }: Signature,
  value: Node,
): ElementType {
  return { name, variables, elementalVariables: elementalVariables ?? variables, parameters, value };
}

/** Gives the type's variables and parameters their nodes, and returns those by Fortran name. */
function bindInputs(scope: Scope, type: Signature, report: Reporter): Map<string, Node> {
  const bound = new Map<string, Node>();
  const bind = (name: string, node: Node): void => {
    const message = `${type.name} has two variables or parameters that Fortran reads as ${fortranName(name)}`;
    if (bound.has(fortranName(name))) report.error('duplicate-name', message, type.at);
    bound.set(fortranName(name), node);
    scope.bind(name, node);
  };
  for (const name of type.elementalVariables ?? []) scope.hide(name);
  type.variables.forEach((name, k) => bind(name, scope.graph.variable(k)));
  type.parameters.forEach((name, k) => bind(name, scope.graph.parameter(k)));
  return bound;
}

/** The variables of a G or H card, the larger index first. A group's cards do not name its only variable. */
function differentiatedBy(kind: PartKind, type: Signature, card: Card): number[] {
  const fields = card.code === 'G' ? ([2] as const) : ([2, 3] as const);
  if (kind === 'group') return fields.map(() => 0);
  const what = `${type.elementalVariables ? 'an internal' : 'a'} variable of ${type.name}`;
  return fields.map((field) => indexIn(type.variables, required(card, field, what), what)).sort((a, b) => b - a);
}
