import type { Card, DataSectionName, Field } from '../../../grammar/sif/tree.js';
import { VARIABLE_KINDS, type VariableKind } from '../../model/model.js';
import type { DecodeOptions, SetKind } from '../../sif/options.js';
import { formalName } from '../../sif/sections/types.js';
import type { NamedSets } from '../../sif/setup/sets.js';
import { given, keywordIn } from '../../sif/setup/setup.js';
import type { Operands } from './operands.js';
import { DEFAULT, UNCHANGED, integer, real, row, text } from './script.js';
import type { Command, Expression, Table } from './script.js';

export interface SectionContext {
  readonly operands: Operands;
  readonly sets: NamedSets;
  readonly options: DecodeOptions;
  /** The types that T cards name, which are all that any size can use. */
  readonly types: { readonly elements: Set<string>; readonly groups: Set<string> };
}

type Rows = (card: Card) => Command[];

const GROUP_KINDS: Readonly<Record<string, string>> = { L: '<=', E: '==', G: '>=', N: 'objective' };
const KIND_WORDS: Readonly<Record<string, VariableKind>> = { INTEGER: 'integer', 'ZERO-ONE': 'binary' };
const KIND_CODES: Readonly<Record<string, VariableKind>> = { LI: 'integer', UI: 'integer', BV: 'binary' };

const NO_ROWS: Rows = () => [];
const kindRow = (variable: Expression, kind: VariableKind): Command =>
  row('variable_kinds', variable, integer(VARIABLE_KINDS.indexOf(kind)));

/** For each section, the rows that a card of its own adds. The rules are those of the decoder's `SECTIONS`. */
export function sectionRows({ operands, sets, options, types }: SectionContext): Record<DataSectionName, Rows> {
  let isInIntegerRun = false;
  let defaultElementType: Expression | undefined;

  const subjectOf = (card: Card): Expression => operands.name(card, given(card.field2));
  const nameOrDefault = (card: Card, field: Field): Expression =>
    keywordIn(field) === 'DEFAULT' ? DEFAULT : operands.name(card, field);
  const formal = (card: Card, field: Field): Expression =>
    operands.name(card, { ...field, text: formalName(field.text) });
  const inSet = (kind: SetKind, rows: Rows): Rows => {
    return (card) => (sets.includes(kind, card) ? rows(card) : []);
  };
  const vectorRows = (table: Table): Rows => {
    return (card) => operands.pairs(card).map(([name, value]) => row(table, nameOrDefault(card, name), value));
  };
  const parameterRows = (table: Table, card: Card): Command[] =>
    operands.pairs(card).map(([name, value]) => row(table, subjectOf(card), formal(card, name), value));

  function typeOn(card: Card, named: Set<string>): Expression {
    const name = given(card.field3).text.trim();
    named.add(name);
    return text(name);
  }

  function groups(card: Card): Command[] {
    if (keywordIn(card.field3) === 'MARKER') return [];
    const group = subjectOf(card);
    const table = card.code.startsWith('D') ? 'combinations' : 'linear';
    const entries = operands.pairs(card).map(([name, value]) => {
      if (keywordIn(name) === 'SCALE') return row('group_scales', group, value);
      return row(table, group, operands.name(card, name), value);
    });
    return [row('groups', group, text(GROUP_KINDS[card.code.slice(-1)])), ...entries];
  }

  function variables(card: Card): Command[] {
    const keyword = keywordIn(card.field3);
    if (keyword === 'MARKER') {
      const marker = options.fortranCompatible ? undefined : keywordIn(card.field5);
      if (marker === 'INTORG' || marker === 'INTEND') isInIntegerRun = marker === 'INTORG';
      return [];
    }
    const variable = subjectOf(card);
    const declaration = [row('variables', variable), ...(isInIntegerRun ? [kindRow(variable, 'integer')] : [])];
    const word = keyword ?? (card.field4 || card.field5 ? '' : (card.field3?.text ?? ''));
    if (Object.hasOwn(KIND_WORDS, word)) return [...declaration, kindRow(variable, KIND_WORDS[word])];
    const entries = operands.pairs(card).map(([name, value]) => {
      if (keywordIn(name) === 'SCALE') return row('variable_scales', variable, value);
      return row('linear', operands.name(card, name), variable, value);
    });
    return [...declaration, ...entries];
  }

  function bounds(card: Card): Command[] {
    const { code } = card;
    const variable = nameOrDefault(card, given(card.field3));
    const rows = [row('bounds', variable, ...intervalOf(code, () => operands.value(card)))];
    if (!KIND_CODES[code]) return rows;
    // A UI card of 0 must not free the lower bound as UP does, so it comes after one that leaves the initial bounds.
    const first = code === 'UI' ? [row('bounds', variable, UNCHANGED, real(1))] : [];
    return [...first, ...rows, kindRow(variable, KIND_CODES[code])];
  }

  function start(card: Card): Command[] {
    if (card.code.endsWith('M')) return vectorRows('multipliers')(card);
    const defaults = card.code.endsWith('V') ? [] : operands.pairs(card).filter(([at]) => keywordIn(at) === 'DEFAULT');
    return [...vectorRows('start')(card), ...defaults.map(([, value]) => row('multipliers', DEFAULT, value))];
  }

  function elementUses(card: Card): Command[] {
    if (card.code.endsWith('T')) {
      const type = typeOn(card, types.elements);
      if (keywordIn(card.field2) !== 'DEFAULT') return [row('elements', subjectOf(card), type)];
      defaultElementType = type;
      return [];
    }
    const element = subjectOf(card);
    const declaration = defaultElementType ? [row('elements', element, defaultElementType)] : [];
    if (!card.code.endsWith('V')) return [...declaration, ...parameterRows('element_parameters', card)];
    const variable = operands.name(card, given(card.field5));
    return [...declaration, row('element_variables', element, formal(card, given(card.field3)), variable)];
  }

  function groupUses(card: Card): Command[] {
    if (card.code === '' || card.code.endsWith('T')) {
      return [row('group_types', nameOrDefault(card, given(card.field2)), typeOn(card, types.groups))];
    }
    if (!card.code.endsWith('E')) return parameterRows('group_parameters', card);
    return operands.pairs(card, 1).map(([at, weight]) => row('uses', subjectOf(card), operands.name(card, at), weight));
  }

  return {
    NAME: NO_ROWS,
    GROUPS: groups,
    VARIABLES: variables,
    CONSTANTS: inSet('constants', vectorRows('constants')),
    RANGES: inSet('ranges', vectorRows('ranges')),
    BOUNDS: inSet('bounds', bounds),
    'START POINT': inSet('start', start),
    QUADRATIC: (card) =>
      operands.pairs(card).map(([name, value]) => row('quadratic', subjectOf(card), operands.name(card, name), value)),
    // Types have no indices, so the model that was decoded already has them for every size.
    'ELEMENT TYPE': NO_ROWS,
    'GROUP TYPE': NO_ROWS,
    'ELEMENT USES': elementUses,
    'GROUP USES': groupUses,
    'OBJECT BOUND': inSet('objectiveBounds', (card) => [
      row('objective_bounds', text(card.code.includes('L') ? 'lower' : 'upper'), operands.value(card)),
    ]),
  };
}

function intervalOf(code: string, value: () => Expression): [lower: Expression, upper: Expression] {
  if (/^(LO|LI|[XZ]L)$/.test(code)) return [value(), UNCHANGED];
  if (/^(UP|UI|[XZ]U)$/.test(code)) return [UNCHANGED, value()];
  if (/^[FXZ]X$/.test(code)) return [value(), value()];
  if (/^(MI|[XZ]M)$/.test(code)) return [real(-Infinity), UNCHANGED];
  if (/^(PL|[XZ]P)$/.test(code)) return [UNCHANGED, real(Infinity)];
  return code === 'BV' ? [real(0), real(1)] : [real(-Infinity), real(Infinity)];
}
