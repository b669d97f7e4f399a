import { LAYOUTS, readCard } from '../../../grammar/sif/mps/cards.js';
import { VARIABLE_KINDS, type Constraints, type VariableKind } from '../../model/model.js';
import { asBound } from '../assemble/model.js';
import { OBJECTIVE } from '../setup/draft.js';
import { MISSING } from '../setup/name-table.js';
import { given, type Setup } from '../setup/setup.js';
import { entriesOf, type LineReader, type MpsNames } from './names.js';

/** What a code of BOUNDS sets. 'value' is the number on the card. */
interface BoundCode {
  readonly lower?: number | 'value';
  readonly upper?: number | 'value';
  readonly kind?: VariableKind;
}

const BOUND_CODES = new Map<string, BoundCode>([
  ['LO', { lower: 'value' }],
  ['UP', { upper: 'value' }],
  ['FX', { lower: 'value', upper: 'value' }],
  ['FR', { lower: -Infinity, upper: Infinity }],
  ['MI', { lower: -Infinity }],
  ['PL', { upper: Infinity }],
  ['LI', { lower: 'value', kind: 'integer' }],
  ['UI', { upper: 'value', kind: 'integer' }],
  ['BV', { lower: 0, upper: 1, kind: 'binary' }],
]);

const UNSUPPORTED_CODES = new Map([
  ['SC', 'semi-continuous'],
  ['SI', 'semi-integer'],
]);

export function boundReader(names: MpsNames): LineReader {
  const { variables, report } = names.setup;
  return (line) => {
    const at = { line: line.line, column: line.text.search(/\S/) + 1 };
    const code = line.text.trimStart().split(/\s/, 1)[0].toUpperCase();
    const meaning = BOUND_CODES.get(code);
    if (!meaning) {
      const feature = UNSUPPORTED_CODES.get(code);
      if (feature) return report.error('unsupported', `${feature} variables (${code} bounds) are not supported`, at);
      return report.error('unknown-code', `${code} is not a bound: ${[...BOUND_CODES.keys()].join(', ')}`, at);
    }
    const { lower, upper, kind } = meaning;
    const layout = lower === 'value' || upper === 'value' ? LAYOUTS.bound : LAYOUTS.bareBound;
    const card = readCard(line, layout, ({ field3 }) => names.hasColumn(field3), report);
    if (!card || !names.isInUse('bounds', card)) return;
    const name = given(card.field3);
    const column = names.column(name);
    if (column === MISSING) return;
    const isSet =
      (lower !== undefined && variables.lower.has(column)) || (upper !== undefined && variables.upper.has(column));
    if (!names.maySet('bounds', card, isSet, `a bound on ${name.text}`, card)) {
      if (kind && VARIABLE_KINDS[variables.kind.get(column)] === 'real')
        variables.kind.set(column, VARIABLE_KINDS.indexOf('integer'));
      return;
    }
    const value = card.field4?.value ?? 0;
    if (lower !== undefined) variables.lower.set(column, lower === 'value' ? value : lower);
    if (upper !== undefined) variables.upper.set(column, upper === 'value' ? value : upper);
    if (kind) variables.kind.set(column, VARIABLE_KINDS.indexOf(kind));
  };
}

/** An integer with no bound at all is 0 or 1, and a negative upper bound alone has no lower one. */
export function applyImpliedBounds({ variables: { names, kind, lower, upper } }: Setup): void {
  for (let column = 0; column < names.count; column++) {
    if (lower.has(column)) continue;
    if (upper.get(column) < 0) lower.set(column, -Infinity);
    if (!upper.has(column) && VARIABLE_KINDS[kind.get(column)] === 'integer') upper.set(column, 1);
  }
}

/** Reads RHS and RANGES. A right-hand side is its row's constant, unless it is infinite. */
export class RowBounds {
  private readonly infinite = new Map<number, number>();

  constructor(private readonly names: MpsNames) {}

  reader(kind: 'constants' | 'ranges'): LineReader {
    const { names } = this;
    const { setup } = names;
    const values = kind === 'ranges' ? setup.groups.range : setup.groups.constant;
    const noun = kind === 'ranges' ? 'range' : 'right-hand side';
    return (line) => {
      const card = readCard(line, LAYOUTS.rowValues, names.hasRowsOf, setup.report);
      if (!card || !names.isInUse(kind, card)) return;
      for (const { name, value } of entriesOf(card)) {
        const row = names.row(name);
        if (row === MISSING || !names.maySet(kind, card, values.has(row), `the ${noun} of ${name.text}`, name))
          continue;
        const isObjective = setup.groups.kind.get(row) === OBJECTIVE;
        const isInfinite = kind === 'constants' && !Number.isFinite(isObjective ? value : asBound(value));
        values.set(row, isInfinite ? 0 : value);
        if (isInfinite && isObjective) setup.report.error('overflow', "the objective's constant is infinite", name);
        else if (isInfinite) this.infinite.set(row, asBound(value));
      }
    };
  }

  /** Moves the finite bounds of a row whose right-hand side is infinite to that infinity. */
  applyInfinite({ groups, lower, upper }: Constraints): void {
    groups.forEach((row, i) => {
      const side = this.infinite.get(row);
      if (side === undefined) return;
      for (const bounds of [lower, upper]) if (Number.isFinite(bounds[i])) bounds[i] = side;
    });
  }
}
