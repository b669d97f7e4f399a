import { CutegradError } from '../model/errors.js';
import { withAlignedKinks } from '../model/kinks.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import { CONSTRAINT_KINDS, type Model } from '../model/model.js';
import { checkName, isIterable } from './arguments.js';
import { LogicalArray, type RealArray } from './arrays.js';
import { ConstraintTable, type Constraints, type RelationOf } from './constraints.js';
import type { Data } from './data.js';
import { Logical, realTerm, type Real, type RealLike } from './expression.js';
import { limitArguments } from './extras.js';
import type { AnyIndex, Axis, Key } from './layout.js';
import type { Matrix, Vector } from './operands.js';
import './operators.js';
import { BuiltProblem } from './problem.js';
import type { Row } from './relation.js';
import { findStructure } from './structure/find.js';
import { checkConstant, checkScope, isConstant, type Term } from './term.js';
import { VariableTable } from './variable-table.js';
import { Variable, Variables } from './variables.js';

export interface ModelOptions {
  /** What the problem is and whom to credit. Exported files carry it as comments. */
  readonly description?: string;
  /** The CUTEst classification, such as 'SUR2-AN-2-0'. */
  readonly classification?: string;
  readonly limits?: Partial<Limits>;
}

/** A number for each axis that has a length, and a name for each that has names. */
type IndexOf<Axes extends Axis[]> = {
  [K in keyof Axes]: Axes[K] extends Iterable<infer Name extends string> ? Name : number;
};

/** Collects a problem's variables, objective and constraints. */
export class ModelBuilder {
  readonly #name: string;
  readonly #options: ModelOptions;
  readonly #variables: VariableTable;
  readonly #rows: ConstraintTable;
  #objective?: { readonly term: Term; readonly negated: boolean };
  readonly #limits: Limits;

  /** @internal */
  constructor(name: string, options: ModelOptions) {
    this.#name = checkName(name, 'a model');
    this.#options = options;
    this.#limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.#variables = new VariableTable(`model '${name}'`, this.#limits.variables);
    this.#rows = new ConstraintTable(this.#variables);
  }

  variable(name: string): Variable {
    return new Variable(this.#variables.add(name, []), 0);
  }

  /** A vector, whose entries are named `name[0]` and so on. */
  variables(name: string, length: number): Variables<[i: number]>;
  /** A variable for each of some names, read with `at('corn')`, and named `name[corn]`. */
  variables<const Name extends string>(name: string, names: Iterable<Name>): Variables<[name: Name]>;
  variables(name: string, axis: Axis): unknown {
    return new Variables(this.#variables.add(name, [axis]));
  }

  /** An array of two or more dimensions, each with a length or names. Its entries are named `name[0,0]` and so on. */
  grid<const Axes extends [Axis, Axis, ...Axis[]]>(name: string, ...axes: Axes): Variables<IndexOf<Axes>> {
    return new Variables(this.#variables.add(name, axes));
  }

  /** A number that `withParameters` can change without a rebuild. */
  parameter(name: string, value: number): Real {
    return this.#variables.addParameter(name, value, true) as Real;
  }

  /** Numbers that `withParameters` can change without a rebuild: a list, a list of rows, or a record by name. */
  parameters(name: string, rows: Data<[number, number]> | Iterable<Iterable<number>>): Matrix;
  parameters(name: string, values: Iterable<number>): Vector;
  parameters<Name extends string>(name: string, values: Readonly<Record<Name, number>>): RealArray<[Name]>;
  parameters(name: string, values: unknown): unknown {
    return this.#variables.addParameter(name, values, false);
  }

  minimize(objective: RealLike): this {
    return this.#setObjective(objective, false);
  }

  /** Problems are always minimised, so the problem's f is the negative of `objective`. */
  maximize(objective: RealLike): this {
    return this.#setObjective(objective, true);
  }

  /** One constraint, made with `le`, `ge`, `eq` or `between`. Its value c is the left side minus the right. */
  subjectTo(name: string, relation: Logical): Constraints;
  /** A constraint for each entry of an array of relations, named `name[0]` and so on. */
  subjectTo<Index extends Key[]>(name: string, relations: LogicalArray<Index>): Constraints<Index>;
  /** A family of constraints, named `name[0]` and so on. */
  subjectTo(name: string, relations: Iterable<Logical | LogicalArray<AnyIndex>>): Constraints<[i: number]>;
  /** One constraint for each item, named `name[item]`. */
  subjectTo<Item>(name: string, items: Iterable<Item>, relation: RelationOf<Item>): Constraints<[item: Item]>;
  /** An array of constraints for each item, named `name[item,0]` and so on. */
  subjectTo<Item, Index extends Key[]>(
    name: string,
    items: Iterable<Item>,
    relations: RelationOf<Item, LogicalArray<Index>>,
  ): Constraints<[Item, ...Index]>;
  /** Without a name, constraints and families are named `_c1`, `_c2` and so on. */
  subjectTo(relation: Logical): Constraints;
  subjectTo<Index extends Key[]>(relations: LogicalArray<Index>): Constraints<Index>;
  subjectTo(relations: Iterable<Logical | LogicalArray<AnyIndex>>): Constraints<[i: number]>;
  subjectTo<Item>(items: Iterable<Item>, relation: RelationOf<Item>): Constraints<[item: Item]>;
  subjectTo<Item, Index extends Key[]>(
    items: Iterable<Item>,
    relations: RelationOf<Item, LogicalArray<Index>>,
  ): Constraints<[Item, ...Index]>;
  subjectTo(...args: unknown[]): unknown {
    const isNamed = typeof args[0] !== 'object';
    const name = isNamed ? checkName(args[0] as string, 'a constraint') : this.#rows.freshName();
    const [source, relation, extra] = args.slice(Number(isNamed));
    if (extra !== undefined || (source instanceof Logical && relation !== undefined)) {
      throw new CutegradError('subjectTo() takes one relation or family: put several in a list');
    }
    if (relation !== undefined)
      return this.#rows.addFamily(name, source as Iterable<unknown>, relation as RelationOf<unknown>);
    if (source instanceof LogicalArray) return this.#rows.addArray(name, source);
    if (!isIterable(source)) return this.#rows.addOne(name, source as Logical);
    return this.#rows.addList(name, [...source]);
  }

  /** The problem as it now stands. Later changes to the model leave it alone. */
  build(): BuiltProblem {
    return this.buildWith({});
  }

  /** @internal `params` are the values of the size parameters. */
  buildWith(params: Readonly<Record<string, number>>): BuiltProblem {
    const table = this.#variables;
    const rows = this.#rows.sorted();
    let positions: Map<Row, number> | undefined;
    const blueprint = {
      scope: table,
      limits: this.#limits,
      rows,
      variableFormulas: table.formulas(),
      rangeRows: rows.flatMap(({ range }, i) => (range ? [i] : [])),
      positionOf: (row: Row) => (positions ??= new Map(rows.map((each, i) => [each, i]))).get(row),
    };
    return new BuiltProblem(withAlignedKinks(this.#toModel(rows, params)), blueprint, table.parameters);
  }

  #toModel(rows: readonly Row[], params: Readonly<Record<string, number>>): Model {
    const table = this.#variables;
    const variables = table.snapshot();
    if (!variables.count) throw new CutegradError(`The model '${this.#name}' has no variables`);
    const inputs = { variableCount: variables.count, variableStems: table.stems(), parameters: table.parameters };
    const functions = { objective: this.#objective, constraints: rows };
    const { structure, objectiveGroups, constraintGroups } = findStructure(functions, inputs, this.#limits);

    const { description, classification = '' } = this.#options;
    return {
      name: this.#name,
      variables,
      ...structure,
      objective: {
        groups: objectiveGroups,
        quadratic: { rows: new Int32Array(), cols: new Int32Array(), values: new Float64Array() },
        lower: -Infinity,
        upper: Infinity,
        negated: this.#objective?.negated ?? false,
      },
      constraints: {
        count: rows.length,
        groups: constraintGroups,
        kind: Uint8Array.from(rows, (row) => CONSTRAINT_KINDS.indexOf(row.kind)),
        lower: Float64Array.from(rows, (row) => row.lower),
        upper: Float64Array.from(rows, (row) => row.upper),
        multipliers: Float64Array.from(rows, (row) => row.multiplier),
      },
      origin: { params, classification, comments: description?.split(/\r\n?|\n/) ?? [], warnings: [] },
    };
  }

  #setObjective(objective: RealLike, negated: boolean): this {
    if (this.#objective) throw new CutegradError(`The model '${this.#name}' already has an objective`);
    const term = realTerm(objective);
    if (isConstant(term)) checkConstant(term);
    checkScope(term, this.#variables);
    this.#objective = { term, negated };
    return this;
  }
}
limitArguments(ModelBuilder.prototype, {
  variable: 1,
  variables: 2,
  parameter: 2,
  parameters: 2,
  minimize: 1,
  maximize: 1,
  build: 0,
});
