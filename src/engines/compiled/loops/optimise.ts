import type { Plan } from './plan.js';
import { split } from './split.js';

/** The same results with less work in each run, for any back end. It takes a plan as the planner made it. */
export function optimise<Given extends Plan>(plan: Given): Given {
  const { early: setUp, late: perPoint } = split(plan.run, Object.values(plan.inputs));
  const { early: prepare, late: run } = plan.repeats ? split(perPoint, [plan.inputs.v]) : { early: [], late: perPoint };
  return { ...plan, setUp, prepare, run };
}
