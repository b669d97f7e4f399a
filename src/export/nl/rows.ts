import { listAt } from '../../model/lists.js';
import { TRIVIAL, type FunctionType, type Model } from '../../model/model.js';
import { Bodies, type Row } from './bodies.js';
import { apply, sumOf, type Expression } from './expression.js';
import { LinearForm } from './linear.js';
import { templateOf, type Template } from './template.js';

type Weighted = readonly [weight: number, expression: Expression];

/** A model's functions as the format has them, but in the model's order and with its indices. */
export interface Rows {
  readonly bodies: Bodies;
  readonly constraints: readonly Row[];
  /** The function that the author minimises or maximises, if there is one. */
  readonly objective?: Row;
}

export function rowsOf(model: Model): Rows {
  const { variables, elements, elementTypes, groups, groupTypes, objective } = model;
  const bodies = new Bodies(variables.count);

  const templates = new Map<FunctionType, Template>();
  function templateFor(type: FunctionType): Template {
    if (!templates.has(type)) templates.set(type, templateOf(type.value, bodies));
    return templates.get(type) as Template;
  }

  const intermediates: Expression[] = [];
  const input = (index: number): Expression =>
    index < variables.count ? { index } : intermediates[index - variables.count];

  function instantiate(element: number): Expression {
    const type = elementTypes[elements.type[element]];
    const { range } = type;
    const bound = Array.from(listAt(elements.variables, element), input);
    const internal = range
      ? type.variables.map((_, row) => sumOf(bound.map((x, k) => apply('mul', range[row * bound.length + k], x))))
      : bound;
    return templateFor(type)(internal, listAt(elements.parameters, element));
  }

  const useCounts = new Int32Array(elements.count);
  for (const element of groups.elements.items) useCounts[element]++;
  const shared = new Map<number, Expression>();
  function elementValue(element: number): Expression {
    if (useCounts[element] < 2) return instantiate(element);
    if (!shared.has(element)) shared.set(element, withNonlinearPartDefined(instantiate(element), bodies));
    return shared.get(element) as Expression;
  }

  /** The summands of a group's argument. */
  function* argumentOf(group: number): Iterable<Weighted> {
    for (const [{ start, items, weights }, valueOf] of [
      [groups.elements, elementValue],
      [groups.linear, input],
    ] as const) {
      for (let k = start[group]; k < start[group + 1]; k++) if (weights[k] !== 0) yield [weights[k], valueOf(items[k])];
    }
    yield [1, -groups.constant[group]];
  }
  const wholeArgument = (group: number): Expression =>
    sumOf(Array.from(argumentOf(group), ([weight, value]) => apply('mul', weight, value)));

  function* summandsOf(group: number, sign = 1): Iterable<Weighted> {
    const divisor = sign * groups.scale[group];
    if (groups.type[group] === TRIVIAL) {
      for (const [weight, value] of argumentOf(group)) yield [weight / divisor, value];
    } else {
      const template = templateFor(groupTypes[groups.type[group]]);
      yield [1 / divisor, template([wholeArgument(group)], listAt(groups.parameters, group))];
    }
  }

  function* objectiveSummands(): Iterable<Weighted> {
    const sign = objective.negated ? -1 : 1;
    for (const group of objective.groups) yield* summandsOf(group, sign);
    const { rows, cols, values } = objective.quadratic;
    for (let k = 0; k < values.length; k++) {
      if (rows[k] === cols[k]) yield [(sign * values[k]) / 2, apply('pow', input(rows[k]), 2)];
      else yield [sign * values[k], apply('mul', input(cols[k]), input(rows[k]))];
    }
  }

  for (const group of model.intermediates?.groups ?? []) intermediates.push(bodies.define(wholeArgument(group)));
  const hasObjective = objective.groups.length + objective.quadratic.values.length > 0;
  return {
    bodies,
    constraints: Array.from(model.constraints.groups, (group) => bodies.rowOf(summandsOf(group))),
    objective: hasObjective ? bodies.rowOf(objectiveSummands()) : undefined,
  };
}

/** The linear summands stay outside the defined variable, so that they can join each row's linear part. */
function withNonlinearPartDefined(expression: Expression, bodies: Bodies): Expression {
  const form = new LinearForm();
  const rest = form.extract(expression, 1, bodies.isLinear);
  if (typeof rest === 'number') return bodies.define(expression);
  const linear = Array.from(form.coefficients, ([index, coefficient]) => apply('mul', coefficient, { index }));
  return sumOf([bodies.define(rest), ...linear]);
}
