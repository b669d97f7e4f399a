import { TRIVIAL, type Model } from '../model/model.js';
import { elementAt, groupAt, type Group } from '../views/tables.js';
import type { Cells, Pattern } from './pattern.js';

// Sparsity pictures from a model's structure, in time that does not grow with the number of nonzeros.

export function sketchJacobian(pattern: Pattern, model: Model): void {
  const cellsOf = cellFinder(pattern, model);
  model.constraints.groups.forEach((i, row) => pattern.addRow(row, cellsOf(inputsOf(model, groupAt(model.groups, i)))));
}

/** Each element and each nonlinear group is drawn as a full block. */
export function sketchHessian(pattern: Pattern, model: Model): void {
  const { groups, elements, objective } = model;
  const cellsOf = cellFinder(pattern, model);
  const blocks = new Set<Cells>();
  for (let i = 0; i < groups.count; i++) {
    const group = groupAt(groups, i);
    if (group.type !== TRIVIAL) blocks.add(cellsOf(inputsOf(model, group)));
    else for (const { index } of group.elements) blocks.add(cellsOf(elementAt(elements, index).variables));
  }
  const { rows, cols } = objective.quadratic;
  rows.forEach((row, k) => blocks.add(cellsOf([row, cols[k]])));
  for (const block of blocks) pattern.addBlock(block);
}

/** Gives the cells of some inputs. An intermediate stands for all the variables that it depends on. */
function cellFinder(pattern: Pattern, model: Model): (inputs: readonly number[]) => Cells {
  const n = model.variables.count;
  const ofIntermediates: Cells[] = [];
  const cellsOf = (inputs: readonly number[]): Cells =>
    inputs.reduce((cells, j) => cells | (j < n ? pattern.cellsOf(j) : ofIntermediates[j - n]), 0n);
  for (const i of model.intermediates?.groups ?? [])
    ofIntermediates.push(cellsOf(inputsOf(model, groupAt(model.groups, i))));
  return cellsOf;
}

function inputsOf({ elements }: Model, group: Group): number[] {
  return [
    ...group.elements.flatMap(({ index }) => elementAt(elements, index).variables),
    ...group.linear.map(({ index }) => index),
  ];
}
