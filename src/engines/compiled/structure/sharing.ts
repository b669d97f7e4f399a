import { topologicalOrder } from '../../../graph/walk.js';
import type { FunctionType, Model } from '../../../model/model.js';
import { COSTLY, costOf } from '../loops/cost.js';
import type { Partition, Pieces } from './partition.js';

/** Evaluating elements ahead pays once each would be evaluated this often, and there are enough to repay a kernel. */
const MIN_REUSE = 1.5;
const MIN_EVALUATIONS = 64;
/** A cheaper element must be evaluated more often: enough to save this many multiplications. */
const MIN_SAVING = 25;
/** A polynomial is computed about as soon as it is loaded. */
const MIN_COST = 5;

/** By element type: the elements, ascending, that are costly and needed often enough to be evaluated once, ahead. */
export function findSharedElements(model: Model, { fused, trivial, wide }: Partition): Map<number, Int32Array> {
  const minReuse = model.elementTypes.map(reuseThatPays);
  if (!minReuse.some(Number.isFinite)) return new Map();

  const used = model.groups.elements.items;
  const evaluations = new Int32Array(model.elements.count);
  const count = ({ firstElement, elementCount }: Pieces, times: number): void => {
    for (let piece = 0; piece < firstElement.length; piece++) {
      for (let k = 0; k < elementCount; k++) evaluations[used[firstElement[piece] + k]] += times;
    }
  };
  for (const pieces of [...fused, ...trivial.pieces]) count(pieces, 1);
  // A wide group's elements are visited twice: for its argument, and then for its derivatives.
  for (const pieces of wide.flatMap((family) => family.pieces)) count(pieces, 2);

  const tallies = model.elementTypes.map(() => ({ elements: [] as number[], total: 0 }));
  evaluations.forEach((times, element) => {
    const type = model.elements.type[element];
    if (!times || minReuse[type] === Infinity) return;
    tallies[type].elements.push(element);
    tallies[type].total += times;
  });

  const shared = new Map<number, Int32Array>();
  tallies.forEach(({ elements, total }, type) => {
    if (total >= Math.max(MIN_EVALUATIONS, minReuse[type] * elements.length))
      shared.set(type, Int32Array.from(elements));
  });
  return shared;
}

function reuseThatPays(type: FunctionType): number {
  const costliest = topologicalOrder([type.value]).reduce((most, node) => Math.max(most, costOf(node)), 0);
  if (costliest >= COSTLY) return MIN_REUSE;
  return costliest >= MIN_COST ? MIN_SAVING / costliest : Infinity;
}
