import { CONSTRAINT_TYPES, OBJECTIVE_TYPES } from '../collection/classification.js';
import { propertiesOf } from '../collection/properties.js';
import { PIECEWISE } from '../graph/operations.js';
import { topologicalOrder } from '../graph/walk.js';
import { membersByType } from '../model/lists.js';
import type { Model } from '../model/model.js';

/** The CUTEst classification, as far as the formulas show it. They cannot show an origin, so it says academic. */
export function classify(model: Model): string {
  const elementTypes = membersByType(model.elementTypes, model.elements.type).map(({ type }) => type);
  const groupTypes = membersByType(model.groupTypes, model.groups.type).map(({ type }) => type);
  const { n, m, objective, constraints } = propertiesOf(model);
  const nodes = topologicalOrder([...elementTypes, ...groupTypes].map((type) => type.value));
  const regularity = nodes.some((node) => node.kind === 'operation' && PIECEWISE.has(node.operation)) ? 'I' : 'R';
  const internal = elementTypes.some((type) => type.range) ? 'Y' : 'N';
  const kinds = letterOf(OBJECTIVE_TYPES, objective) + letterOf(CONSTRAINT_TYPES, constraints);
  return `${kinds}${regularity}2-A${internal}-${n}-${m}`;
}

function letterOf(letters: Readonly<Record<string, string>>, meaning: string): string {
  return Object.keys(letters).find((letter) => letters[letter] === meaning) as string;
}
