import { LimitError, type Limits } from '../../model/limits.js';
import type { Model } from '../../model/model.js';
import { datumOf } from '../family.js';
import { range } from '../indices.js';
import { isConstant, isHeavy, type Term } from '../term.js';
import type { Cuts } from './cuts.js';
import { isDropped, isTall, type GroupFamily } from './families.js';
import { sortByLevel } from './levels.js';
import {
  addPart,
  checkCoefficient,
  isDataRow,
  linearForm,
  weighted,
  type DataRow,
  type LinearForm,
} from './linear-form.js';
import { groupArgument, isDeclared } from './outer-function.js';
import { LinearRows, RowWriter } from './rows.js';
import { isSmall } from './small.js';
import { TypeTable } from './type-table.js';

export type Structure = Pick<Model, 'elementTypes' | 'elements' | 'groupTypes' | 'groups' | 'intermediates'>;

/** What a model's terms are functions of. */
export interface Inputs {
  readonly variableCount: number;
  /** The start of each variable's name, up to its indices. */
  readonly variableStems: readonly string[];
  readonly parameters: { readonly values: Float64Array; names(): string[] };
}

/** Finds the groups and elements in an objective, constraints and intermediates, and writes a Model's tables. */
export class GroupWriter {
  /** Whether some group function has an argument that is not small. */
  hasWideGroups = false;

  private readonly groupTypes: TypeTable;
  private readonly linear: LinearRows;
  private readonly uses: RowWriter;
  private readonly constants: number[] = [];
  private readonly scales: number[] = [];
  /** The inputs of a row of data, which the rows of one matrix share. */
  private lastRow?: { readonly args: readonly Term[]; readonly indices: Int32Array; readonly isDistinct: boolean };

  private readonly elementTypes: TypeTable;
  private readonly elementVariables: RowWriter;
  private readonly sharedElements = new Map<Term, number>();

  constructor(
    private readonly inputs: Inputs,
    private readonly cuts: Cuts,
    /** If so, a wide group's argument becomes an intermediate, which keeps the lifted Hessian sparse. */
    private readonly isNested: boolean,
    private readonly limits: Limits,
  ) {
    this.groupTypes = new TypeTable('group', limits.nonzeros);
    this.elementTypes = new TypeTable('element', limits.nonzeros);
    this.linear = new LinearRows(limits.nonzeros);
    this.uses = new RowWriter(limits.nonzeros);
    this.elementVariables = new RowWriter(limits.nonzeros);
  }

  get count(): number {
    return this.constants.length;
  }

  /** Each function of a sum becomes a group, and one trivial group takes the rest. */
  addObjective(objective: Term, sign: number): void {
    const { constant, parts, weights } = linearForm(objective, sign);
    const rest: LinearForm = { constant, parts: [], weights: [] };
    parts.forEach((part, k) => {
      const argument = groupArgument(part, true, this.isNested);
      if (!argument) addPart(rest, part, weights[k]);
      else if (isDeclared(part, 'group')) this.addGroup(part, argument, checkCoefficient(1 / weights[k]));
      else this.addGroup(weighted(part, weights[k]), argument, 1);
    });
    if (rest.parts.length || rest.constant || !this.count) this.addTrivialGroup(rest);
  }

  addFamily(family: GroupFamily): void {
    this.hasWideGroups ||= !isTall(family);
    const addType = this.groupTypes.adderOfMembers(family.outer, family.argument);
    for (let member = 0; member < family.count; member++) {
      if (isDropped(family, member)) continue;
      addType(member);
      this.writeArgument(family.addends, 1, member);
    }
  }

  /** Returns the constraint's group. It can have a group function only if all of it is a function of one sum. */
  addConstraint(body: Term): number {
    const argument = groupArgument(body, false, this.isNested);
    if (argument) this.addGroup(body, argument, 1);
    else this.addTrivialGroup(linearForm(body));
    return this.count - 1;
  }

  /** Writes the parameters and the other intermediates, which may have to be cut in their turn. */
  addIntermediates(): void {
    for (const constant of this.inputs.parameters.values) this.addTrivialGroup({ constant, parts: [], weights: [] });
    for (const definition of this.cuts.definitions) this.addTrivialGroup(linearForm(definition));
  }

  finish(constraintNames: readonly string[]): Structure {
    const { variableCount, variableStems, parameters } = this.inputs;
    const parameterCount = parameters.values.length;
    const count = parameterCount + this.cuts.definitions.length;
    const first = this.count - count;
    const { types: elementTypes, ...elementUses } = this.elementTypes.finish();
    const { types: groupTypes, ...groupUses } = this.groupTypes.finish();
    const elements = { ...elementUses, count: this.elementTypes.count, variables: this.elementVariables.toRagged() };
    const groups = {
      ...groupUses,
      count: this.count,
      linear: this.linear.toSparse(),
      elements: this.uses.toSparse(),
      constant: new Float64Array(this.constants),
      scale: new Float64Array(this.scales),
    };
    const { items } = elements.variables;
    if (parameterCount) for (let k = 0; k < items.length; k++) items[k] = this.indexOf(items[k]);
    const sorted = count ? sortByLevel({ groups, elements }, variableCount, first, count) : undefined;

    const groupNames = (): string[] => {
      const given = [...constraintNames, ...parameters.names()];
      const names = [...numbered('objective', first - constraintNames.length, given), ...given];
      const others = numbered('z', count - parameterCount, [...given, ...variableStems]);
      sorted?.groups.slice(parameterCount).forEach((group, k) => (names[group] = others[k]));
      return names;
    };
    return {
      elementTypes: elementTypes.map((type) => ({ ...type, elementalVariables: type.variables })),
      elements: withNames(elements, () => numbered('element', elements.count, [])),
      groupTypes,
      groups: withNames(groups, groupNames),
      ...(sorted && { intermediates: { ...sorted, parameterCount } }),
    };
  }

  /** The parameters come after the variables. */
  private indexOf(input: number): number {
    return input < 0 ? this.inputs.variableCount + ~input : input;
  }

  private addGroup(outer: Term, argument: Term, scale: number): void {
    const isWide = !isSmall(argument);
    this.hasWideGroups ||= isWide;
    this.groupTypes.add(outer, argument);
    this.writeArgument(linearForm(isWide && this.isNested ? this.cuts.cut(argument) : argument), scale);
  }

  private addTrivialGroup(form: LinearForm): void {
    this.groupTypes.addTrivial();
    this.writeArgument(form, 1);
  }

  private writeArgument({ constant, parts, weights }: LinearForm, scale: number, member = 0): void {
    this.checkRoom('groups', this.count);
    let sum = constant;
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k];
      if (part.operator === 'variable') this.linear.accumulate(this.indexOf(part.value), weights[k]);
      else if (isDataRow(part)) this.addDataRow(part, weights[k], member);
      else if (isConstant(part)) sum += weights[k] * datumOf(part, member);
      else if (part.fixed !== undefined) sum += weights[k] * part.fixed;
      else this.addNonlinear(part, weights[k]);
    }
    this.linear.endRow();
    this.uses.endRow();
    this.constants.push(0 - checkCoefficient(sum));
    this.scales.push(scale);
  }

  private addDataRow({ args, weights }: DataRow, factor: number, member: number): void {
    if (this.lastRow?.args !== args) {
      const indices = Int32Array.from(args, ({ value }) => this.indexOf(value));
      this.lastRow = { args, indices, isDistinct: new Set(indices).size === indices.length };
    }
    const { indices, isDistinct } = this.lastRow;
    const row = weights.subarray(member * args.length, (member + 1) * args.length);
    if (isDistinct && factor === 1 && this.linear.isRowEmpty && !row.includes(0)) this.linear.startWith(indices, row);
    else this.linear.accumulateAll(indices, row, factor);
  }

  /** A light element is repeated wherever it is used, since engines do best when each group has its own. */
  private addNonlinear(term: Term, weight: number): void {
    const isShareable = isHeavy(term) || isDeclared(term, 'element');
    let element = isShareable ? this.sharedElements.get(term) : undefined;
    if (element === undefined) {
      const small = this.cuts.cutDown(term);
      if (small.operator === 'variable') return this.linear.accumulate(small.value, weight);
      element = this.elementTypes.count;
      this.checkRoom('elements', element);
      this.elementTypes.add(small, undefined, this.elementVariables.items);
      this.elementVariables.endRow();
      if (isShareable) this.sharedElements.set(term, element);
    }
    this.uses.add(element, weight);
  }

  private checkRoom(limit: 'groups' | 'elements', count: number): void {
    if (count < this.limits[limit]) return;
    throw new LimitError(limit, `The model needs more than the limit of ${this.limits[limit]} ${limit}`);
  }
}

/** stem[0], stem[1], …, with a stem that none of `taken` has. */
function numbered(stem: string, count: number, taken: readonly string[]): string[] {
  if (taken.some((name) => name.startsWith(`${stem}[`))) return numbered(`${stem}_`, count, taken);
  return range(count).map((k) => `${stem}[${k}]`);
}

/** The names are listed only when asked for. */
function withNames<Table>(table: Table, list: () => string[]): Table & { readonly names: readonly string[] } {
  let names: string[] | undefined;
  return {
    ...table,
    get names(): string[] {
      return (names ??= list());
    },
  };
}
