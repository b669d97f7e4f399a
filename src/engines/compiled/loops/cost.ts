import { match, type Node } from '../../../graph/node.js';
import type { OperationName } from '../../../graph/operations.js';
import { topologicalOrder } from '../../../graph/walk.js';
import { TRIVIAL, type FunctionType, type Model } from '../../../model/model.js';

/** The cost of an elementary function, in multiplications. */
export const COSTLY = 20;
const DIVISION = 5;
/** A long formula is as slow to compile as to run, so only its repetition makes compiling worthwhile. */
const MAX_TYPE_COST = 3 * COSTLY;
/** But JavaScript's `pow` is so slow that two of them do. */
const POWER = 150;

/** Any operation that is not listed is an elementary function. */
// prettier-ignore
const COSTS: Readonly<Partial<Record<OperationName, number>>> = {
  neg: 0, real: 0, detach: 0, add: 1, sub: 1, mul: 1, trunc: 1, round: 1, floor: 1, ceil: 1,
  abs: 1, sign: 1, min: 1, max: 1, select: 1, lt: 1, le: 1, gt: 1, ge: 1, eq: 1, ne: 1, not: 1, and: 1, or: 1, eqv: 1,
  div: DIVISION, quotient: DIVISION, sqrt: DIVISION, flatSqrt: DIVISION,
};

/** Roughly what a node costs once its arguments are known, in multiplications. */
export function costOf(node: Node): number {
  if (node.kind === 'call') return node.external.lookup ? 1 : COSTLY;
  if (node.kind !== 'operation') return 0;
  const exponent = node.operation === 'pow' ? node.args[1] : undefined;
  const isMultipliedOut = exponent?.kind === 'constant' && Number.isInteger(exponent.value);
  return isMultipliedOut ? 1 : (COSTS[node.operation] ?? COSTLY);
}

/** Whether one value of the objective and all the constraints costs this much. No formula counts for much alone. */
export function costsAtLeast({ elementTypes, elements, groupTypes, groups, objective }: Model, least: number): boolean {
  let work = groups.elements.items.length + groups.linear.items.length + objective.quadratic.values.length;
  if (work >= least) return true;

  const [byElementType, byGroupType] = [elementTypes.map(costOfType), groupTypes.map(costOfType)];
  for (let k = 0; k < elements.count; k++) work += byElementType[elements.type[k]];
  for (let k = 0; k < groups.count; k++) if (groups.type[k] !== TRIVIAL) work += byGroupType[groups.type[k]];
  return work >= least;
}

function costOfType({ value }: FunctionType): number {
  const nodes = topologicalOrder([value]);
  const cost = nodes.reduce((sum, node) => sum + costOf(node), 0);
  const powers = nodes.filter((node) => match(node, 'pow') && costOf(node) === COSTLY);
  return Math.min(cost, MAX_TYPE_COST) + POWER * powers.length;
}
