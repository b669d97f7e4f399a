import { topologicalOrder } from '../../../graph/walk.js';
import type { FunctionType, Model } from '../../../model/model.js';
import { COSTLY, costOf } from '../loops/cost.js';
import type { Partition, Pieces } from './partition.js';

/** Evaluating elements ahead pays once each would be evaluated this often, and there are enough to repay a kernel. */
const MIN_REUSE = 1.5;
const MIN_EVALUATIONS = 64;

/** By element type: the elements, ascending, that are costly and needed often enough to be evaluated once, ahead. */
export function findSharedElements(model: Model, { fused, trivial, wide }: Partition): Map<number, Int32Array> {
  const costly = model.elementTypes.map(isCostly);
  if (!costly.includes(true)) return new Map();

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
    if (!times || !costly[type]) return;
    tallies[type].elements.push(element);
    tallies[type].total += times;
  });

  const shared = new Map<number, Int32Array>();
  tallies.forEach(({ elements, total }, type) => {
    if (total >= Math.max(MIN_EVALUATIONS, MIN_REUSE * elements.length)) shared.set(type, Int32Array.from(elements));
  });
  return shared;
}

function isCostly(type: FunctionType): boolean {
  return topologicalOrder([type.value]).some((node) => costOf(node) >= COSTLY);
}
