import { VARIABLE_KINDS, type VariableKind } from '../../model/model.js';
import { DEFAULT } from '../setup/column.js';
import { MISSING } from '../setup/name-table.js';
import { NOTHING, given, keywordIn, type CardCompiler, type Setup } from '../setup/setup.js';

/** The plain code that an X or Z code stands for, by its second letter. */
const PLAIN_CODES: Readonly<Record<string, string>> = { L: 'LO', U: 'UP', X: 'FX', R: 'FR', M: 'MI', P: 'PL' };

/** The codes of mixed-integer MPS files. */
const KIND_CODES: Readonly<Record<string, VariableKind>> = { LI: 'integer', UI: 'integer', BV: 'binary' };

export function boundsSection(setup: Setup): CardCompiler {
  const { lower, upper, kind } = setup.variables;
  const hasInitialBounds = (index: number): boolean => lower.get(index) === 0 && upper.get(index) === Infinity;

  function setBoth(index: number, low: number, high: number): void {
    lower.set(index, low);
    upper.set(index, high);
  }

  // SIF keeps a rule of early MPS: on the initial bounds, MI and UP 0 each stand for both.
  const bounds: Readonly<Record<string, (index: number, value: number) => void>> = {
    LO: (index, value) => lower.set(index, value),
    UP: (index, value) =>
      value === 0 && hasInitialBounds(index) ? setBoth(index, -Infinity, 0) : upper.set(index, value),
    FX: (index, value) => setBoth(index, value, value),
    FR: (index) => setBoth(index, -Infinity, Infinity),
    MI: (index) => (hasInitialBounds(index) ? setBoth(index, -Infinity, 0) : lower.set(index, -Infinity)),
    PL: (index) => upper.set(index, Infinity),
    LI: (index, value) => lower.set(index, value),
    UI: (index, value) => upper.set(index, value),
    BV: (index) => setBoth(index, 0, 1),
  };

  return (card) => {
    if (!setup.sets.includes('bounds', card)) return NOTHING;
    const apply = bounds[card.code] ?? bounds[PLAIN_CODES[card.code[1]]];
    const newKind = VARIABLE_KINDS.indexOf(KIND_CODES[card.code]);
    const isDefault = keywordIn(card.field3) === 'DEFAULT' && newKind < 0;
    const variable = isDefault ? () => DEFAULT : setup.find('variables', card, given(card.field3));
    const value = setup.value(card);
    return () => {
      const index = variable();
      if (index === MISSING) return;
      apply(index, value());
      if (newKind >= 0) kind.set(index, newKind);
    };
  };
}
