import { Graph } from '../graph/graph.js';
import { CutegradError } from '../model/errors.js';
import { checkDistinct, checkFunction, checkName, describe } from './arguments.js';
import { declaredValue } from './evaluate.js';
import { Real, realTerm, type RealLike } from './expression.js';
import { taking } from './extras.js';
import { lower } from './lower.js';
import { postOrder } from './post-order.js';
import {
  checkConstant,
  checkScope,
  combine,
  constantTerm,
  isConstant,
  variableTerm,
  type DeclaredType,
  type Scope,
  type Term,
} from './term.js';
import { Variable } from './variables.js';

/** The parameters of a group: none to give if its type has none. */
type GroupParameters<P extends string> = [P] extends [never] ? [] : [parameters: Record<P, number>];

/**
 * Declares an element type: a function of a few variables that the builder keeps whole, under this name.
 * The result makes one element from a variable for each of `variables` and a number for each of `parameters`.
 */
export function elementType<V extends string, P extends string = never>(
  name: string,
  inputs: { readonly variables: readonly V[]; readonly parameters?: readonly P[] },
  formula: (inputs: Record<V | P, Real>) => RealLike,
): (bindings: Record<V, Variable> & Record<P, number>) => Real {
  checkFunction(formula, 'elementType(name, { variables, parameters }, formula)');
  const { variables, parameters = [] } = inputs;
  if (!variables?.length) throw new CutegradError(`The element type ${name} needs at least one variable`);
  const type = declare('element', name, variables, parameters, (symbols) =>
    formula(byName([...variables, ...parameters], symbols)),
  );

  return taking(1, name, (bindings) => {
    const bound = variables.map((variable) => {
      const value: unknown = bindings?.[variable];
      if (value instanceof Variable) return value.term;
      throw new CutegradError(`${variable} of the element type ${name} must be a variable, not ${describe(value)}`);
    });
    return new Real(combine(type, [...bound, ...parameterTerms(type, bindings)]));
  });
}

/** Declares a group type: a function of one value, which the result applies to any expression. */
export function groupType<P extends string = never>(
  name: string,
  inputs: { readonly parameters?: readonly P[] },
  formula: (argument: Real, parameters: Record<P, Real>) => RealLike,
): (argument: RealLike, ...parameters: GroupParameters<P>) => Real {
  checkFunction(formula, 'groupType(name, { parameters }, formula)');
  const { parameters = [] } = inputs;
  let argumentName = 'GVAR';
  while (parameters.includes(argumentName as P)) argumentName += '_';
  const type = declare('group', name, [argumentName], parameters, ([argument, ...symbols]) =>
    formula(argument, byName(parameters, symbols)),
  );

  return taking(2, name, (argument, ...[bindings]) =>
    applyDeclared(type, realTerm(argument), parameterTerms(type, bindings)),
  );
}

/** A declared function of one value. */
export function applyDeclared(type: DeclaredType, argument: Term, data: readonly Term[]): Real {
  const args = [argument, ...data];
  if (!isConstant(argument)) return new Real(combine(type, args));
  return new Real(
    constantTerm(
      declaredValue(
        type,
        args.map((arg) => arg.value),
      ),
    ),
  );
}

function declare(
  kind: DeclaredType['kind'],
  name: string,
  variables: readonly string[],
  parameters: readonly string[],
  formula: (symbols: Real[]) => RealLike,
): DeclaredType {
  const title = `the ${kind} type ${checkName(name, 'a type')}`;
  const names = [...variables, ...parameters].map((input) => checkName(input, `an input of ${title}`));
  checkDistinct(names, `inputs of ${title}`);
  const scope: Scope = { title, variableName: (index) => names[index] };
  const body = realTerm(formula(names.map((_, index) => new Real(variableTerm(scope, index)))));
  checkScope(body, scope);
  if (isConstant(body)) checkConstant(body);

  const graph = new Graph();
  const value = lower(graph, postOrder(body), ({ operator, value: index }) => {
    if (operator !== 'variable') return undefined;
    return index < variables.length ? graph.variable(index) : graph.parameter(index - variables.length);
  });
  return { kind, name, variables: [...variables], parameters: [...parameters], value };
}

function byName<Name extends string>(names: readonly Name[], symbols: readonly Real[]): Record<Name, Real> {
  return Object.fromEntries(names.map((name, k) => [name, symbols[k]])) as Record<Name, Real>;
}

function parameterTerms({ kind, name, parameters }: DeclaredType, bindings?: Record<string, unknown>): Term[] {
  return parameters.map((parameter) => {
    const value = bindings?.[parameter];
    if (typeof value === 'number' && Number.isFinite(value)) return constantTerm(value);
    throw new CutegradError(`${parameter} of the ${kind} type ${name} must be a finite number, not ${describe(value)}`);
  });
}
