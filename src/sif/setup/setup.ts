import type { Card, Field, NumberField, Position } from '../../../grammar/sif/tree.js';
import { grouped } from '../../model/counted.js';
import type { Limits } from '../../model/limits.js';
import type { Diagnostics } from '../diagnostics.js';
import type { DecodeOptions } from '../options.js';
import type { Entries } from './column.js';
import { Draft } from './draft.js';
import { MISSING } from './name-table.js';
import { Name, splitName, type Value } from './name.js';
import { IntegerParameters, RealParameters, plainName } from './parameters.js';
import { NamedSets } from './sets.js';

/** What a card does. A card is compiled once, however often its loop repeats it. */
export type CompiledCard = () => void;
export type CardCompiler = (card: Card) => CompiledCard;

/** Gives an index while a card runs: MISSING after an error, which has been reported. */
export type Lookup = () => number;

export type Entity = 'variables' | 'groups' | 'elements';

/** A name and its value: fields 3 and 4, fields 5 and 6, or on a Z card field 3 and the parameter in field 5. */
export interface Pair {
  readonly name: Field;
  readonly value: Value;
}

export const NOTHING: CompiledCard = () => {};

/** Most of a file runs before V8 has optimised anything, and until then `for…of` costs more than a card does. */
export function inTurn<Subject = void>(actions: readonly ((subject: Subject) => void)[]): (subject: Subject) => void {
  if (actions.length <= 1) return actions[0] ?? NOTHING;
  return (subject) => {
    for (let k = 0; k < actions.length; k++) actions[k](subject);
  };
}

/** A field that the grammar has made sure of. */
export function given(field: Field | undefined): Field {
  if (!field) throw new Error('the grammar let a card through without a field that it needs');
  return field;
}

/** The reserved word that a field holds, such as DEFAULT for 'DEFAULT'. */
export function keywordIn(field: Field | undefined): string | undefined {
  if (!field || field.text[field.text.length - 1] !== "'") return undefined;
  return /^ *'([A-Z-]+)'$/i.exec(field.text)?.[1].toUpperCase();
}

/** The state of one run through a file's data part, and the means by which cards are compiled against it. */
export class Setup extends Draft {
  readonly integers = new IntegerParameters(this);
  readonly reals = new RealParameters(this);
  readonly sets: NamedSets;
  /** Once an error has cost a card, a name that seems undefined may be that card's, and is not reported. */
  hasLostCards = false;
  /** Of each indexed name that a card declares, the ignored text after its bracket. */
  private readonly tails = new Map<string, string>();

  constructor(
    readonly report: Diagnostics,
    readonly options: DecodeOptions,
    readonly limits: Limits,
  ) {
    super();
    this.sets = new NamedSets(options.sets ?? {}, report);
    this.integers.other = this.reals;
    this.reals.other = this.integers;
  }

  warn(code: string, message: string, at: Position): void {
    this.report.warn(code, message, at);
  }

  exceed(limit: keyof Limits, things: string, at: Position): never {
    this.report.exceed(limit, `there are more ${things} than the limit of ${grouped(this.limits[limit])}`, at);
  }

  undefinedName(message: string, name: Name, known: Iterable<string>): void {
    if (name.isSpelled && !this.hasLostCards) {
      this.report.error('undefined-name', message, name.at, { name: String(name), known });
    }
  }

  /** A name in which, on an X, Z or A card, brackets hold indices. */
  name(card: Card, field: Field): Name {
    if (!takesIndices(card) || !field.text.includes('(')) return new Name(field, field.text);
    const { stem, indices, tail } = splitName(field);
    if (tail === undefined) {
      this.report.error('syntax', `${field.text} has no closing bracket within its field`, field);
      return new Name(field, stem, [{ cell: { value: NaN }, read: () => NaN }]);
    }
    const values = indices.map((index) => this.integers.operand(plainName(index)));
    return new Name(field, stem, values);
  }

  /** The name of a real parameter, which may have indices. */
  realName(card: Card, field: Field): Name {
    return this.name(card, field.text.startsWith(' ') ? { ...field, text: field.text.trim() } : field);
  }

  /** Looks up a name that must exist. */
  find(entity: Entity, card: Card, field: Field): Lookup {
    const name = this.name(card, field);
    const table = this[entity].names;
    const stem = name.stemIn(table);
    return () => {
      const found = table.find(stem, name.cells, false);
      if (found >= 0) return found;
      const index = name.findIn(table);
      if (index === MISSING) {
        const message = `the ${entity.slice(0, -1)} ${name} is not defined${likelyCause(card, field)}`;
        this.undefinedName(message, name, table.names());
      }
      return index;
    };
  }

  /** Looks up a name, and adds it if it is new. */
  declare(entity: Entity, card: Card, field: Field, onNew?: (index: number) => void): Lookup {
    const name = this.name(card, field);
    if (name.hasIndices) this.checkTail(entity, field);
    const table = this[entity].names;
    const limit = this.limits[entity];
    const stem = name.stemIn(table);
    return () => {
      const count = table.count;
      let index = table.find(stem, name.cells, true);
      if (index < 0 && (index = name.findIn(table, true)) === MISSING) this.hasLostCards = true;
      if (index !== count) return index;
      if (count >= limit) this.exceed(entity, entity, field);
      onNew?.(index);
      return index;
    };
  }

  /** The card's one value: field 4, or on a Z card the real parameter in field 5. */
  value(card: Card, blank = 0): Value {
    if (!card.code.startsWith('Z')) return constant(card.field4, blank);
    if (card.field5) return this.reals.reader(this.realName(card, card.field5));
    this.report.error('missing-field', 'this Z card needs a real parameter in field 5 (columns 40 to 49)', card);
    return () => NaN;
  }

  pairs(card: Card, blank = 0): Pair[] {
    const { field3, field5 } = card;
    if (!field3) return [];
    const first = { name: field3, value: this.value(card, blank) };
    if (!field5 || card.code.startsWith('Z')) return [first];
    return [first, { name: field5, value: constant(card.field6, blank) }];
  }

  /** The same, for values that are not bounds and so must be finite. */
  finitePairs(card: Card, blank = 0): Pair[] {
    const checked = ({ name, value }: Pair): number => {
      const number = value();
      if (Math.abs(number) === Infinity) this.report.error('overflow', 'the value for this name is infinite', name);
      return number;
    };
    return this.pairs(card, blank).map((pair) =>
      !card.code.startsWith('Z') && Number.isFinite(pair.value()) ? pair : { ...pair, value: () => checked(pair) },
    );
  }

  addEntry(entries: Entries, row: number, col: number, value: number, at: Position): void {
    if (row === MISSING || col === MISSING) return;
    if (entries.length >= this.limits.nonzeros) this.exceed('nonzeros', 'coefficients', at);
    entries.add(row, col, value);
  }

  /** U(I)A and U(I)B look like two names, and are one. */
  private checkTail(entity: Entity, field: Field): void {
    const { stem, indices, tail = '' } = splitName(field);
    const key = `${entity} ${indices.length} ${stem}`;
    const earlier = this.tails.get(key) ?? tail;
    this.tails.set(key, earlier);
    if (earlier === tail) return;
    const both = `${stem}(…)${tail} and ${stem}(…)${earlier}`;
    this.warn('ignored-text', `text after a closing bracket is ignored, so ${both} are the same ${entity}`, field);
  }
}

export function takesIndices({ code }: Card): boolean {
  return code[0] === 'X' || code[0] === 'Z' || code[0] === 'A';
}

function likelyCause(card: Card, field: Field): string {
  if (!takesIndices(card) && field.text.includes('(')) return '; only an X or Z card takes indices';
  const { field2 } = card;
  const adjoinsField2 = field2 && field2.column + field2.text.length === field.column && field.text[0] !== ' ';
  return adjoinsField2 ? '; is the name in field 2 longer than its ten columns?' : '';
}

function constant(field: NumberField | undefined, blank: number): Value {
  const value = field?.value ?? blank;
  return () => value;
}
