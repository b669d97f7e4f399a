import { loadsOf, nodesOf, sourcesOf, targetsOf, type Loop, type Pass, type Region } from '../loops/plan.js';
import { areParallel, strideOf } from '../structure/columns.js';
import { Composer } from './composer.js';

/** A shorter loop takes too little time to repay the work. */
const MIN_ITERATIONS = 16;
/** A longer body gains little from company, and runs out of registers. */
export const MAX_MERGED_NODES = 160;
/** How many passes back a partner is looked for, so that the time stays linear. */
const REACH = 16;

/** Joins loops that walk the same variables, so that they share their loads, their formulas and their stores. */
export function mergeLoops(passes: readonly Pass[]): Pass[] {
  const merged: Pass[] = [];
  for (const pass of passes) {
    const place = pass.kind === 'loop' && pass.count >= MIN_ITERATIONS ? findPartner(pass, merged) : -1;
    if (place < 0) {
      merged.push(pass);
    } else {
      const [first, second] = [merged[place], pass] as Loop[];
      merged[place] = new Composer(pass.count).adopt(first, first.stores).adopt(second, second.stores).build();
    }
  }
  return merged;
}

function findPartner(loop: Loop, earlier: readonly Pass[]): number {
  const [sources, targets] = [new Set(sourcesOf(loop)), new Set(targetsOf(loop))];
  const isRead = (region: Region): boolean => sources.has(region);
  const isWritten = (region: Region): boolean => targets.has(region);
  const room = MAX_MERGED_NODES - nodesOf(loop).length;
  for (let place = earlier.length - 1; room > 0 && place >= Math.max(0, earlier.length - REACH); place--) {
    const other = earlier[place];
    // Loops add to what they share, in any order, but the other passes must keep their turn.
    if (targetsOf(other).some(isRead) || (other.kind !== 'loop' && targetsOf(other).some(isWritten))) break;
    if (other.kind !== 'loop' || other.count !== loop.count) continue;
    if (nodesOf(other).length <= room && walkTogether(other, loop)) return place;
  }
  return -1;
}

function walkTogether(a: Loop, b: Loop): boolean {
  const loads = loadsOf(a);
  return loadsOf(b).some(({ region, index }) =>
    loads.some((load) => load.region === region && region.length > 1 && isInStep(load.index, index)),
  );
}

function isInStep(a?: Int32Array, b?: Int32Array): boolean {
  if (a === b) return true;
  return a && b ? areParallel(a, b) : strideOf((a ?? b) as Int32Array) === 1;
}
