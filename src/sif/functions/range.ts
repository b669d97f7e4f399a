import type { Card, NumberField, Reporter } from '../../../grammar/sif/tree.js';
import { attempt, Mistake } from '../../fortran/mistake.js';
import type { Signature } from './signature.js';
import { indexIn, required } from './statements.js';

/** The matrix U that a type's R cards describe, by rows; undefined if it has no internal variables. */
export function rangeMatrix(
  type: Signature,
  head: Card,
  cards: readonly Card[],
  report: Reporter,
): Float64Array | undefined {
  const { name, variables, elementalVariables } = type;
  if (!elementalVariables) {
    const message = `${name} has no internal variables, so it takes no R card`;
    if (cards.length) report.error('unexpected-card', message, cards[0]);
    return undefined;
  }
  if (!cards.length) report.error('missing-card', `${name} has internal variables, but no R card defines them`, head);

  const matrix = new Float64Array(variables.length * elementalVariables.length);
  const readCard = (card: Card): void => {
    const row = indexIn(variables, required(card, 2, 'an internal variable'), `an internal variable of ${name}`);
    for (const [field, coefficient] of [
      [card.field3, card.field4],
      [card.field5, card.field6],
    ] as const) {
      if (!field) continue;
      const column = indexIn(elementalVariables, field, `an elemental variable of ${name}`);
      if (!coefficient) throw new Mistake('missing-field', `${field.text} has no coefficient`, field);
      if (coefficient.value === 0) continue;
      const position = row * elementalVariables.length + column;
      const value = asFortranWritesIt(coefficient, report);
      if (matrix[position] !== 0 && matrix[position] !== value) {
        const message = `${field.text} already has a coefficient in ${variables[row]}; this one replaces it`;
        report.warn('duplicate-entry', message, field);
      }
      matrix[position] = value;
    }
  };
  for (const card of cards) attempt(report, () => readCard(card));
  return matrix;
}

/** The Fortran decoder copies each coefficient into the code that it generates, in the format F12.5. */
function asFortranWritesIt(coefficient: NumberField, report: Reporter): number {
  const value = Number(coefficient.value.toFixed(5));
  const message = `as in the Fortran decoder, a range coefficient keeps five decimals: ${value}`;
  if (value !== coefficient.value) report.warn('rounded', message, coefficient);
  return value;
}
