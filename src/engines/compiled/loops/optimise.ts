import { assignFirst } from '../optimise/assign.js';
import { gather } from '../optimise/gather.js';
import { mergeLoops } from '../optimise/merge.js';
import { split } from '../optimise/split.js';
import { transpose } from '../optimise/transpose.js';
import type { Pass, Plan } from './plan.js';

/** The same results with less work in each run, for any back end. It takes a plan as the planner made it. */
export function optimise<Given extends Plan>(plan: Given): Given {
  // A plan that runs by rows must keep each iteration with its row.
  if (plan.byRows) return inPhases(plan, plan.run);
  const merged = mergeLoops(plan.run);
  const ordered = merged.flatMap((pass): Pass[] => (pass.kind === 'loop' ? transpose(pass) : [pass]));
  const phased = inPhases(plan, ordered.length > merged.length ? mergeLoops(ordered) : ordered);
  const gathered = phased.run.flatMap((pass): Pass[] => (pass.kind === 'loop' ? gather(pass) : [pass]));
  return { ...phased, run: assignFirst(gathered, [...phased.setUp, ...phased.prepare], !plan.repeats) };
}

function inPhases<Given extends Plan>(plan: Given, passes: readonly Pass[]): Given {
  const { early: setUp, late: perPoint } = split(passes, Object.values(plan.inputs));
  const { early: prepare, late: run } = plan.repeats ? split(perPoint, [plan.inputs.v]) : { early: [], late: perPoint };
  return { ...plan, setUp, prepare, run };
}
