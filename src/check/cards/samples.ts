import { FLOAT64, evaluator } from '../../graph/evaluate.js';
import { externalsOf } from '../../graph/walk.js';
import { sampleAt, type Box } from '../points.js';
import type { Random } from '../random.js';
import { operationCount } from './cost.js';
import type { Entry } from './entries.js';
import type { Inputs, UsedType } from './instances.js';

/** One element or group at one point. */
export interface Sample extends Inputs {
  readonly point: number;
  readonly isStart: boolean;
  readonly instance: number;
}

/** About how many operations a type gets at each random point. Where that is too few, instances are drawn by lot. */
const OPERATIONS_PER_POINT = 5_000;
const OPERATIONS_AT_START = 200_000;
const LEAST_INSTANCES = 4;

/** Inputs at which the type's function is finite, and whether the start point gave any at which it is not. */
export function drawSamples(
  used: UsedType,
  entries: readonly Entry[],
  box: Box,
  points: number,
  random: Random,
): { samples: Sample[]; failsAtStart: boolean } {
  const valueAt = evaluator([used.type.value], FLOAT64);
  const formulas = entries.flatMap(({ claimed, correct }) => [claimed, correct]);
  const first = used.inputsOf(used.instances[0], (j) => box.start[j]);
  const cost = operationCount(formulas, first.variables, first.parameters) + used.inputCost;
  const samples: Sample[] = [];
  let failsAtStart = false;
  for (let point = 0; point <= points; point++) {
    const isStart = point === 0;
    const count = Math.floor((isStart ? OPERATIONS_AT_START : OPERATIONS_PER_POINT) / cost);
    const drawn = random.some(used.instances, Math.max(count, LEAST_INSTANCES));
    const isPartial = isStart && drawn.length < used.instances.length;
    const suspects = isPartial ? random.some(nonFiniteAtStart(used, entries, box), drawn.length) : [];
    for (const instance of new Set([...drawn, ...suspects])) {
      const inputs = sampleAt(point, box, random, (x) => {
        const { variables, parameters } = used.inputsOf(instance, x);
        const isDefined = [...variables, ...valueAt(variables, parameters)].every(Number.isFinite);
        return isDefined ? { variables, parameters } : undefined;
      });
      if (inputs) samples.push({ ...inputs, point, isStart, instance });
      else if (isStart) failsAtStart = true;
    }
  }
  return { samples, failsAtStart };
}

/**
 * The instances with a card that is not finite at the start, where the derivative is. A lot could miss them, and one is
 * enough to spoil a solver's first step. External routines cost too much to run for every instance.
 */
function nonFiniteAtStart(used: UsedType, entries: readonly Entry[], { start }: Box): number[] {
  const sides = [entries.map(({ claimed }) => claimed), entries.map(({ correct }) => correct)];
  if (externalsOf(sides.flat()).length) return [];
  const [claimedAt, correctAt] = sides.map((roots) => evaluator(roots, FLOAT64));
  return used.instances.filter((instance) => {
    const { variables, parameters } = used.inputsOf(instance, (j) => start[j]);
    const claimed = claimedAt(variables, parameters);
    if (claimed.every(Number.isFinite)) return false;
    return correctAt(variables, parameters).some((value, k) => Number.isFinite(value) && !Number.isFinite(claimed[k]));
  });
}
