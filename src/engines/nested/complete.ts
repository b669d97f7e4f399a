// The values of the intermediates, in double precision. This is the one part that is both sequential and nonlinear.
import { substitute } from '../../graph/walk.js';
import { LoopBuilder } from '../compiled/loops/builder.js';
import type { Loop, Region } from '../compiled/loops/plan.js';
import { javaScriptMachine } from '../compiled/run/javascript.js';
import type { Kernel } from '../compiled/run/machine.js';
import { pick, pickData } from '../compiled/structure/columns.js';
import type { NestedModel } from './dependencies.js';
import { dot } from './sweeps.js';

/** In a schedule: set each intermediate of the range to its group's linear part, less its constant. */
export const LINEAR = -1;

export interface Completion {
  /** x and then z. Unlike those of a plan, these loops read the region that they add to. */
  readonly inputs: Region;
  /** One for each element type, over its uses by level. Each adds weight·element to an intermediate. */
  readonly loops: readonly Loop[];
  /** Triples, to be run in order: a loop or LINEAR, and the range of its iterations. */
  readonly schedule: Int32Array;
}

export function completionOf(model: NestedModel): Completion {
  const { variables, intermediates, elements, groups } = model;
  const { levels, parameterCount } = intermediates;
  const inputs = { length: variables.count + intermediates.count };
  const byType = new Map<number, { loop: number; uses: number[]; targets: number[]; scheduled: number }>();
  const schedule: number[] = [];

  for (let level = 0; level + 1 < levels.length; level++) {
    const [from, to] = [Math.max(levels[level], parameterCount), levels[level + 1]];
    if (schedule.at(-3) === LINEAR) schedule[schedule.length - 1] = to;
    else schedule.push(LINEAR, from, to);
    const types: number[] = [];
    for (let k = from; k < to; k++) {
      const group = intermediates.groups[k];
      for (let use = groups.elements.start[group]; use < groups.elements.start[group + 1]; use++) {
        const type = elements.type[groups.elements.items[use]];
        let members = byType.get(type);
        if (!members) byType.set(type, (members = { loop: byType.size, uses: [], targets: [], scheduled: 0 }));
        if (members.scheduled === members.uses.length) types.push(type);
        members.uses.push(use);
        members.targets.push(variables.count + k);
      }
    }
    for (const type of types) {
      const members = byType.get(type) as NonNullable<ReturnType<typeof byType.get>>;
      schedule.push(members.loop, members.scheduled, (members.scheduled = members.uses.length));
    }
  }

  const loops = Array.from(byType, ([type, { uses, targets }]) => {
    const loop = new LoopBuilder(uses.length);
    const at = new Int32Array(uses);
    const used = pick(groups.elements.items, at);
    const [firstVariable, firstParameter] = [
      pick(elements.variables.start, used),
      pick(elements.parameters.start, used),
    ];
    const [value] = substitute(loop.graph, [model.elementTypes[type].value], ({ kind, index }) =>
      kind === 'variable'
        ? loop.load(inputs, pick(elements.variables.items, firstVariable, index))
        : loop.data(pickData(elements.parameters.items, firstParameter, index)),
    );
    loop.add(inputs, new Int32Array(targets), loop.graph.mul(loop.data(pickData(groups.elements.weights, at)), value));
    return loop.build();
  });
  return { inputs, loops, schedule: new Int32Array(schedule) };
}

/** Given x and the parameters at the start of its argument, the result fills in the other intermediates. */
export function completer(model: NestedModel): (values: Float64Array) => void {
  const { inputs, loops, schedule } = completionOf(model);
  const regions = [...new Set([inputs, ...loops.flatMap(({ loads }) => loads.map(({ region }) => region))])];
  const machine = javaScriptMachine(loops, regions, [inputs]);
  const kernels = loops.map((loop) => machine.kernels.get(loop) as Kernel);
  const { start, items, weights } = model.groups.linear;
  const { constant } = model.groups;
  const { groups } = model.intermediates;
  const n = model.variables.count;

  return (values) => {
    machine.supply(0, values);
    for (let next = 0; next < schedule.length; next += 3) {
      const to = schedule[next + 2];
      if (schedule[next] !== LINEAR) kernels[schedule[next]](schedule[next + 1], to);
      else {
        for (let k = schedule[next + 1]; k < to; k++) {
          const group = groups[k];
          values[n + k] = dot(items, weights, start[group], start[group + 1], values) - constant[group];
        }
      }
    }
  };
}
