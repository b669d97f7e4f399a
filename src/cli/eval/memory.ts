import { requireHeap } from '../../export/heap.js';
import { CutegradError } from '../../model/errors.js';
import { listAt } from '../../model/lists.js';
import type { Model } from '../../model/model.js';
import type { ActionName } from './actions.js';

/** What the decimal engine keeps for each group and each element, by the order of the derivatives. */
const BYTES = [750, 1050, 1500];

/** V8 aborts when its heap is full, so an evaluation in decimals that cannot fit is refused before it starts. */
export function requireRoomForDecimals(
  { groups, elements, objective, constraints, name }: Model,
  action?: ActionName,
): void {
  if (action?.includes('I')) return;
  const used = [action?.[0] === 'c' ? [] : objective.groups, action?.[0] === 'f' ? [] : constraints.groups];
  const isUsed = new Uint8Array(elements.count);
  for (const list of used)
    for (const group of list) for (const element of listAt(groups.elements, group)) isUsed[element] = 1;
  const size = isUsed.reduce((count, flag) => count + flag, used[0].length + used[1].length);
  const order = !action || action.includes('H') ? 2 : /[gJ]/.test(action) ? 1 : 0;
  try {
    // These figures are those of the whole process, and requireHeap leaves as much again.
    requireHeap((BYTES[order] * size) / 2);
  } catch (error) {
    throw new CutegradError(`cannot evaluate ${name} with --ndigits: ${(error as Error).message}`);
  }
}
