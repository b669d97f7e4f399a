import { CutegradError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { changed } from '../model/lists.js';
import type { Model } from '../model/model.js';
import { FLOAT64_NUMBERS } from '../engines/float64.js';
import { checkLength } from '../problem/arguments.js';
import { Problem } from '../problem/problem.js';
import { asBound, checkInterval, describe } from './arguments.js';
import { LogicalArray, RealArray } from './arrays.js';
import { Constraints, type ByConstraint } from './constraints.js';
import { valuesOf } from './evaluate.js';
import { Logical, realTerm, type RealLike } from './expression.js';
import type { Shaped } from './layout.js';
import { isScalar } from './operands.js';
import type { Parameters, ParameterValues } from './parameters.js';
import type { Row } from './relation.js';
import { checkScope, type Scope, type Term } from './term.js';
import { withFormulas, type VariableFormula } from './variable-table.js';

/** What `evaluate` takes: an expression, an array of them, or a plain list of either. */
export type Readable = RealLike | Logical | Iterable<unknown>;

/** The same shape, with values in place of expressions. */
export type ValueOf<What> = What extends RealLike
  ? number
  : What extends Logical
    ? boolean
    : What extends { readonly shape: unknown; at(...index: infer Index): infer Entry }
      ? Shaped<Index, Entry extends Logical ? boolean : number>
      : { -readonly [K in keyof What]: ValueOf<What[K]> };

/** What a problem remembers of the model that it was built from. Problems that differ in their parameters share it. */
export interface Blueprint {
  readonly scope: Scope;
  readonly limits: Limits;
  /** In the problem's order. */
  readonly rows: readonly Row[];
  readonly variableFormulas: readonly VariableFormula[];
  /** The constraints whose bounds are formulas in the parameters. */
  readonly rangeRows: readonly number[];
  positionOf(row: Row): number | undefined;
}

/** A problem from the DSL, which also knows the expressions, constraints and parameters of its model. */
export class BuiltProblem extends Problem {
  readonly #blueprint: Blueprint;
  readonly #parameters: Parameters;

  /** @internal */
  constructor(model: Model, blueprint: Blueprint, parameters: Parameters, twin?: BuiltProblem) {
    super(withValues(model, blueprint, parameters), { limits: blueprint.limits }, twin);
    this.#blueprint = blueprint;
    this.#parameters = parameters;
  }

  /** The problem with new values for some parameters. It shares this one's kernels and sparsity, and leaves it alone. */
  withParameters(values: ParameterValues): BuiltProblem {
    return new BuiltProblem(this.model, this.#blueprint, this.#parameters.with(values), this);
  }

  /** The value at x of any variable, array or expression of the model, in the shape in which it was declared. */
  evaluate<const What extends Readable>(what: What, x: ArrayLike<number> = this.x0): ValueOf<What> {
    checkLength(x, 'x', this.n, 'n');
    const point = FLOAT64_NUMBERS.read(x, 'x');
    const { scope } = this.#blueprint;
    const terms: Term[] = [];
    const arrange = plan(what, terms);
    for (const term of terms) checkScope(term, scope);
    const values = valuesOf(terms, ({ value: index }) => {
      const value = index < 0 ? this.#parameters.values[~index] : point[index];
      if (value !== undefined) return value;
      throw new CutegradError(`${scope.variableName(index)} was declared after this problem was built`);
    });
    return arrange(values) as ValueOf<What>;
  }

  /** Where a constraint, or each of a family, stands among the problem's, which are ordered ≤, =, ≥. */
  indexOf<Index extends unknown[]>(constraints: Constraints<Index>): ByConstraint<Index> {
    return this.#arrange(constraints, (position) => position);
  }

  /** The entries that belong to a constraint or a family, of a vector with one for each constraint, such as y or c. */
  pick<Index extends unknown[]>(constraints: Constraints<Index>, values: ArrayLike<number>): ByConstraint<Index> {
    checkLength(values, 'values', this.m, 'm');
    return this.#arrange(constraints, (position) => values[position]);
  }

  #arrange<Index extends unknown[]>(
    constraints: Constraints<Index>,
    valueAt: (position: number) => number,
  ): ByConstraint<Index> {
    if (!(constraints instanceof Constraints)) {
      throw new CutegradError(`Expected what subjectTo() returned, not ${describe(constraints)}`);
    }
    return constraints.arrange((row) => {
      const position = this.#blueprint.positionOf(row);
      if (position !== undefined) return valueAt(position);
      throw new CutegradError(
        `The constraint ${row.name} is of another model, or was added after this problem was built`,
      );
    });
  }
}

/** Appends the terms that `what` holds, and returns what puts their values in its shape. */
function plan(what: Readable, terms: Term[]): (values: Float64Array) => unknown {
  const first = terms.length;
  if (what instanceof RealArray || what instanceof LogicalArray) {
    for (const term of what.terms) terms.push(term);
    const read = what instanceof RealArray ? Number : Boolean;
    return (values) => what.layout.arrange((position) => read(values[first + position]));
  }
  if (!isScalar(what)) {
    const parts = Array.from(what as Iterable<Readable>, (part) => plan(part, terms));
    return (values) => parts.map((part) => part(values));
  }
  terms.push(what instanceof Logical ? what.term : realTerm(what as RealLike));
  return (values) => (what instanceof Logical ? values[first] !== 0 : values[first]);
}

/** The model with these values of the parameters, and the start values and bounds that follow from them. */
function withValues(model: Model, { variableFormulas, rows, rangeRows }: Blueprint, { values }: Parameters): Model {
  const { intermediates, groups, constraints } = model;
  if (!intermediates || !values.length) return model;
  const evaluate = (terms: readonly Term[]): Float64Array => valuesOf(terms, ({ value: index }) => values[~index]);

  const constant = groups.constant.slice();
  values.forEach((value, k) => (constant[intermediates.groups[k]] = 0 - value));
  const [lower, upper] = [constraints.lower.slice(), constraints.upper.slice()];
  const ends = evaluate(rangeRows.flatMap((i) => rows[i].range ?? [])).map(asBound);
  rangeRows.forEach((i, k) => {
    [lower[i], upper[i]] = [ends[2 * k], ends[2 * k + 1]];
    checkInterval(lower[i], upper[i], () => `the constraint ${rows[i].name}`);
  });
  return {
    ...model,
    variables: withFormulas(model.variables, variableFormulas, evaluate(variableFormulas.map(({ term }) => term))),
    groups: changed(groups, { constant }),
    constraints: { ...constraints, lower, upper },
  };
}
