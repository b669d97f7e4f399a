import { Graph } from '../../graph/graph.js';
import { asEquations } from '../../model/lift.js';
import { listAt } from '../../model/lists.js';
import { PlanBuilder } from '../compiled/loops/builder.js';
import type { Access, Plan, Region } from '../compiled/loops/plan.js';
import { once } from '../compiled/once.js';
import { constraintSystem, objectiveSystem } from '../compiled/structure/gather.js';
import type { System } from '../compiled/structure/system.js';
import { ChainRule, type Request } from '../compiled/symbolic/chain-rule.js';
import { Jets } from '../compiled/symbolic/jets.js';
import type { Dependencies } from './dependencies.js';

/** Some intermediates of one level, by their indices among the inputs. */
interface Stage {
  readonly inputs: Int32Array;
  readonly system: System;
}

/** The regions of a staged plan. The caller fills in the starts of `point` and `tangents`, `y` and `weight`. */
export type Staged = 'point' | 'tangents' | 'y' | 'weight' | 'values' | 'result';

export interface Wanted {
  readonly of: 'objective' | 'constraints' | 'both';
  readonly what: 'values' | 'gradient' | 'tangents' | 'product';
}

/**
 * Where the levels are few, the sweeps need no tape: each level is a plain system, and one plan runs the engine's own
 * loops over them in turn. Such a plan writes to regions that it has read, so it must not be given to `optimise`.
 */
export class StagePlanner {
  private readonly jets: Jets;
  private readonly objective = once(() => objectiveSystem(this.dependencies.outer, true));
  private readonly constraints = once(() => constraintSystem(this.dependencies.outer, true));
  private readonly known: Stage[] = [];

  constructor(
    private readonly dependencies: Dependencies,
    private readonly maxNonzeros: number,
  ) {
    this.jets = new Jets('ad', maxNonzeros);
  }

  plan({ of, what }: Wanted): Plan<Staged> {
    const { model, size, carries, curved } = this.dependencies;
    const m = model.constraints.count;
    const [point, tangents] = [{ length: size }, { length: what === 'tangents' || what === 'product' ? size : 0 }];
    const [y, weight, none] = [{ length: m }, { length: 1 }, { length: 0 }];
    const builder = new PlanBuilder({ x: none, v: { ...none }, y: { ...none }, weight: { ...none } });
    const rule = new ChainRule(
      builder,
      { jets: this.jets, x: point, v: tangents, maxNonzeros: this.maxNonzeros },
      false,
    );

    const isNeeded = this.needed(of);
    const derived = this.stages((input) => isNeeded[input] & carries[input]);
    const forward = (stages: readonly Stage[], target: Region, request: 'values' | 'tangents'): void => {
      for (const { inputs, system } of stages) {
        const sums = builder.accumulator(inputs.length);
        rule.emit(system, { [request]: sums });
        addCopy(builder, inputs.length, { region: sums }, { region: target, index: inputs });
      }
    };
    const entriesOf = (region: Region, { inputs }: Stage): Region => {
      const own = { length: inputs.length };
      addCopy(builder, inputs.length, { region, index: inputs }, { region: own });
      return own;
    };
    const lagrangian = (request: Request, target: Region): void => {
      if (of !== 'constraints') rule.emit(this.objective(), request);
      if (of === 'both') builder.scale(() => target, weight);
      if (of !== 'objective') rule.emit(this.constraints(), { ...request, multipliers: y });
    };

    forward(
      this.stages((input) => isNeeded[input]),
      point,
      'values',
    );
    if (tangents.length) forward(derived, tangents, 'tangents');
    const values = what === 'product' ? { length: 0 } : builder.accumulator(of === 'objective' ? 1 : m);
    const result = what === 'gradient' || what === 'product' ? builder.accumulator(size) : { length: 0 };

    if (what === 'values' || what === 'tangents') {
      rule.emit(of === 'objective' ? this.objective() : this.constraints(), { [what]: values });
    } else if (what === 'gradient') {
      lagrangian({ values, gradient: result }, result);
      for (const stage of derived.toReversed())
        rule.emit(stage.system, { gradient: result, multipliers: entriesOf(result, stage) });
    } else {
      // The adjoints are needed down to the first stage that is not linear, and no further.
      const firstCurved = curved.find((input) => isNeeded[input] === 1) ?? size;
      const adjoints = firstCurved < size ? builder.accumulator(size) : undefined;
      if (adjoints) lagrangian({ gradient: adjoints }, adjoints);
      lagrangian({ product: result }, result);
      for (const stage of derived.toReversed()) {
        if (adjoints && stage.inputs[stage.inputs.length - 1] >= firstCurved) {
          const gradient = stage.inputs[0] > firstCurved ? adjoints : undefined;
          rule.emit(stage.system, { gradient, product: result, multipliers: entriesOf(adjoints, stage) });
        }
        rule.emit(stage.system, { gradient: result, multipliers: entriesOf(result, stage) });
      }
    }
    return builder.finish({ point, tangents, y, weight, values, result });
  }

  /** By input: whether the objective, the constraints or both need its value. */
  private needed(of: Wanted['of']): Uint8Array {
    const { model, n, size } = this.dependencies;
    const { groups, elements } = model;
    const isNeeded = new Uint8Array(size);
    const need = ({ start, items }: typeof elements.variables, list: number): void => {
      for (let k = start[list]; k < start[list + 1]; k++) isNeeded[items[k]] = 1;
    };
    const needAll = (group: number): void => {
      need(groups.linear, group);
      if (groups.elements.start[group] === groups.elements.start[group + 1]) return;
      for (const element of listAt(groups.elements, group)) need(elements.variables, element);
    };
    if (of !== 'constraints') model.objective.groups.forEach(needAll);
    if (of !== 'objective') model.constraints.groups.forEach(needAll);
    for (let input = size - 1; input >= n; input--) if (isNeeded[input]) needAll(this.dependencies.groupOf(input));
    return isNeeded;
  }

  /** The chosen intermediates, level by level. Parameters are given, so they are in no stage. */
  private stages(isChosen: (input: number) => number): Stage[] {
    const { n, model, outer } = this.dependencies;
    const { levels, parameterCount } = model.intermediates;
    return Array.from(levels.subarray(1)).flatMap((end, level) => {
      const first = Math.max(levels[level], parameterCount);
      const inputs = new Int32Array(end - first).map((_, k) => n + first + k).filter(isChosen);
      if (!inputs.length) return [];
      const isSame = (stage: Stage): boolean =>
        stage.inputs.length === inputs.length && stage.inputs.every((input, k) => input === inputs[k]);
      let stage = this.known.find(isSame);
      if (!stage) {
        const groups = inputs.map((input) => this.dependencies.groupOf(input));
        this.known.push((stage = { inputs, system: constraintSystem(asEquations(outer, groups), true) }));
      }
      return [stage];
    });
  }
}

function addCopy(builder: PlanBuilder, count: number, from: Access, to: Access): void {
  const value = new Graph().variable(0);
  builder.later(() => ({ kind: 'loop', count, loads: [from], stores: [{ ...to, value, adds: false }] }));
}
