import type { Position } from '../../../grammar/sif/tree.js';
import { TRIVIAL } from '../../model/model.js';
import { Column, Defaulted, Entries } from './column.js';
import { MISSING, NameTable } from './name-table.js';

/** What ELEMENT TYPE or GROUP TYPE says of a type. Its formal names are in upper case, as Fortran reads them. */
export interface DeclaredType {
  readonly name: string;
  readonly at: Position;
  readonly variables: string[];
  readonly internals: string[];
  readonly parameters: string[];
}

/** The types of the elements or groups, and the values of their parameters. */
export class Instances {
  readonly declared: DeclaredType[] = [];
  readonly typeByName = new Map<string, number>();
  /** The type that a 'DEFAULT' card has set. */
  defaultType = MISSING;
  /** Once a card has named an unknown type or formal name, what it left undone is not reported as well. */
  hasMisnamed = false;
  readonly type = Column.ofIndices(MISSING);
  /** The line of the card that gave each its type. */
  readonly line = Column.ofIndices();
  readonly parameterStart = Column.ofIndices();
  readonly parameters = Column.ofReals(NaN);

  setType(instance: number, type: number, line: number): void {
    this.type.set(instance, type);
    this.line.set(instance, line);
    const count = type === TRIVIAL ? 0 : this.declared[type].parameters.length;
    if (count === 0) return;
    this.parameterStart.set(instance, this.parameters.length);
    this.parameters.extend(this.parameters.length + count);
  }
}

/** A group's kind is an index into CONSTRAINT_KINDS, or this. */
export const OBJECTIVE = 3;

/** The problem as the cards have described it so far. */
export class Draft {
  readonly variables = {
    names: new NameTable(),
    kind: Column.ofIndices(),
    scale: Column.ofReals(1),
    start: new Defaulted(0),
    lower: new Defaulted(0),
    upper: new Defaulted(Infinity),
  };

  readonly groups = {
    names: new NameTable(),
    kind: Column.ofIndices(),
    scale: Column.ofReals(1),
    constant: new Defaulted(0),
    range: new Defaulted(Infinity),
    multiplier: new Defaulted(0),
    instances: new Instances(),
  };

  readonly elements = {
    names: new NameTable(),
    instances: new Instances(),
    variableStart: Column.ofIndices(),
    variables: Column.ofIndices(MISSING),
  };

  /** Rows are groups, and columns variables. */
  readonly linear = new Entries();
  /** From D cards. Rows are groups, and columns the earlier groups that they combine. */
  readonly combinations = new Entries();
  /** Rows are groups, and columns elements. */
  readonly uses = new Entries();
  /** The lower triangle of H. */
  readonly quadratic = new Entries();
  readonly objectiveBounds = { lower: -Infinity, upper: Infinity };
}
