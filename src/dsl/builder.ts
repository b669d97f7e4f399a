import { CutegradError } from '../model/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import { CONSTRAINT_KINDS, type Model } from '../model/model.js';
import { checkName, isIterable } from './arguments.js';
import { ConstraintTable, type Constraints, type RelationOf } from './constraints.js';
import { realTerm, type Logical, type RealLike } from './expression.js';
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

/** As many numbers as a shape has. */
type IndexOf<Shape extends number[]> = { [Axis in keyof Shape]: number };

/** Collects a problem's variables, objective and constraints. */
export class Builder {
  readonly #name: string;
  readonly #options: ModelOptions;
  readonly #variables: VariableTable;
  readonly #rows: ConstraintTable;
  #objective?: { readonly term: Term; readonly negated: boolean };
  /** @internal */
  readonly limits: Limits;

  /** @internal */
  constructor(name: string, options: ModelOptions) {
    this.#name = checkName(name, 'a model');
    this.#options = options;
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.#variables = new VariableTable(`model '${name}'`, this.limits.variables);
    this.#rows = new ConstraintTable(this.#variables);
  }

  variable(name: string): Variable {
    return new Variable(this.#variables.add(name, []), 0);
  }

  /** A vector, whose entries are named `name[0]` and so on. */
  variables(name: string, length: number): Variables<[i: number]> {
    return new Variables(this.#variables.add<[number]>(name, [length]));
  }

  /** An array of two or more dimensions, whose entries are named `name[0,0]` and so on. */
  grid<Shape extends [number, number, ...number[]]>(name: string, ...shape: Shape): Variables<IndexOf<Shape>> {
    return new Variables(this.#variables.add(name, shape as IndexOf<Shape>));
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
  /** A family of constraints, named `name[0]` and so on. */
  subjectTo(name: string, relations: Iterable<Logical>): Constraints<[i: number]>;
  /** One constraint for each item, named `name[item]`. */
  subjectTo<Item>(name: string, items: Iterable<Item>, relation: RelationOf<Item>): Constraints<[item: Item]>;
  subjectTo<Item>(
    name: string,
    source: Logical | Iterable<Item>,
    relation?: RelationOf<Item>,
  ): Constraints | Constraints<[number]> | Constraints<[Item]> {
    checkName(name, 'a constraint');
    if (relation) return this.#rows.addFamily(name, source as Iterable<Item>, relation);
    if (!isIterable(source)) return this.#rows.addOne(name, source);
    const relations = [...source] as Logical[];
    return this.#rows.addFamily(name, relations.keys(), (i) => relations[i]);
  }

  /** @internal */
  toModel(params: Readonly<Record<string, number>>): Model {
    const variables = this.#variables.snapshot();
    if (!variables.count) throw new CutegradError(`The model '${this.#name}' has no variables`);
    const rows = this.#rows.sorted();
    const inputs = {
      variableCount: variables.count,
      variableStems: this.#variables.stems(),
      parameters: { values: new Float64Array(), nameAt: String },
    };
    const functions = { objective: this.#objective, constraints: rows };
    const { structure, objectiveGroups, constraintGroups } = findStructure(functions, inputs, this.limits);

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
