import { Graph } from '../../graph/graph.js';
import { CONSTRAINT_KINDS, TRIVIAL, type Model } from '../../model/model.js';

/** Stands in for the bound of a constraint that has none. */
const NO_BOUND = 1e20;

/**
 * SIF has one end of every constraint at 0. A free row, or a range between changeable parameters, need not be, so here
 * one end is subtracted from it. `shifted` are the groups of the constraints whose values that changes.
 */
export function withBoundsAtZero(model: Model): { model: Model; shifted: number[] } {
  const { constraints, groups } = model;
  const [lower, upper, kind] = [constraints.lower.slice(), constraints.upper.slice(), constraints.kind.slice()];
  const [constant, type, groupTypes] = [groups.constant.slice(), groups.type.slice(), [...model.groupTypes]];
  const shifted: number[] = [];
  constraints.groups.forEach((group, i) => {
    if (lower[i] === -Infinity && upper[i] === Infinity) upper[i] = NO_BOUND;
    else if (CONSTRAINT_KINDS[kind[i]] !== '>=' || lower[i] === 0) return;
    const end = Number.isFinite(lower[i]) ? lower[i] : upper[i];
    if (end !== lower[i]) kind[i] = CONSTRAINT_KINDS.indexOf('<=');
    if (end === 0) return;
    [lower[i], upper[i]] = [lower[i] - end, upper[i] - end];
    shifted.push(group);
    const shift = end * groups.scale[group];
    if (type[group] === TRIVIAL) return void (constant[group] += shift);
    const [g, outer] = [new Graph(), groupTypes[type[group]]];
    type[group] = groupTypes.push({ ...outer, value: g.sub(outer.value, g.constant(shift)) }) - 1;
  });
  const changed = {
    groupTypes,
    groups: { ...groups, constant, type },
    constraints: { ...constraints, lower, upper, kind },
  };
  return { model: { ...model, ...changed }, shifted };
}
