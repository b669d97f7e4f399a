import type { Card, Field, Position } from '../../../grammar/sif/tree.js';
import type { SetKind } from '../options.js';
import { MISSING } from '../setup/name-table.js';
import type { Setup } from '../setup/setup.js';

/** Reads one line of a section. */
export type LineReader = (line: Field) => void;

/** A name on a card, with the number that follows it. */
export interface Entry {
  readonly name: Field;
  readonly value: number;
}

export function entriesOf({ field3, field4, field5, field6 }: Card): Entry[] {
  if (!field3) return [];
  const first = { name: field3, value: field4?.value ?? 0 };
  return field5 && field6 ? [first, { name: field5, value: field6.value }] : [first];
}

/** The rows, columns and sets that an MPS file has declared so far. */
export class MpsNames {
  /** N rows other than the objective, which solvers drop. */
  readonly freeRows = new Set<string>();
  private readonly firstSets = new Map<SetKind, string>();
  private readonly mixedSets = new Set<SetKind>();

  constructor(readonly setup: Setup) {}

  /** Adds a name that is not in the table yet. */
  add(entity: 'variables' | 'groups', name: string, at: Position): number {
    const { names } = this.setup[entity];
    if (names.count >= this.setup.limits[entity]) this.setup.exceed(entity, entity, at);
    return names.find(names.stem(name), undefined, true);
  }

  hasRow(name: Field | undefined): boolean {
    return !name || this.setup.groups.names.findText(name.text) !== MISSING || this.freeRows.has(name.text);
  }

  hasColumn(name: Field | undefined): boolean {
    return !name || this.setup.variables.names.findText(name.text) !== MISSING;
  }

  readonly hasRowsOf = (card: Card): boolean => this.hasRow(card.field3) && this.hasRow(card.field5);

  /** MISSING for a row whose entries are to be ignored. */
  row(name: Field): number {
    const row = this.setup.groups.names.findText(name.text);
    if (row === MISSING && !this.freeRows.has(name.text) && !this.setup.hasLostCards) {
      this.setup.warn('undefined-name', `ROWS has no row ${name.text}, so this entry is ignored`, name);
    }
    return row;
  }

  /** MISSING after an error. */
  column(name: Field): number {
    const { variables, report, hasLostCards } = this.setup;
    const column = variables.names.findText(name.text);
    if (column === MISSING && !hasLostCards) {
      const unknown = { name: name.text, known: variables.names.names() };
      report.error('undefined-name', `COLUMNS has no column ${name.text}`, name, unknown);
    }
    return column;
  }

  /** Unless the user has chosen a set, all of them count. */
  isInUse(kind: SetKind, card: Card): boolean {
    if (this.setup.options.sets?.[kind] !== undefined) return this.setup.sets.includes(kind, card);
    if (!this.firstSets.has(kind)) this.firstSets.set(kind, card.field2?.text ?? '');
    return true;
  }

  /**
   * Whether a card may set a value, given whether an earlier card has set it. The first value stands. A later set is
   * expected to give other values, but solvers disagree on whether it may fill the gaps in the first.
   */
  maySet(kind: SetKind, card: Card, isSet: boolean, what: string, at: Position): boolean {
    const set = card.field2?.text ?? '';
    const isOfLaterSet = set !== (this.firstSets.get(kind) ?? set);
    if (isSet && !isOfLaterSet) this.setup.warn('duplicate-entry', `${what} is given twice, and the first stands`, at);
    if (!isSet && isOfLaterSet && !this.mixedSets.has(kind)) {
      this.mixedSets.add(kind);
      const message = `the set "${set}" adds to the first, as in HiGHS and Gurobi but not CPLEX; the option sets picks one`;
      this.setup.warn('mps-convention', message, card.field2 ?? card);
    }
    return !isSet;
  }
}
