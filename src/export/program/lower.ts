import { Graph } from '../../graph/graph.js';
import type { Notation } from '../../graph/print.js';
import type { ElementType, FunctionType, Model, Ragged } from '../../model/model.js';
import { Fields } from '../../problem/fields.js';
import { membersByType, toTriplets } from '../../model/lists.js';
import { identifier, shellWord } from '../names.js';
import type { Job } from '../target.js';
import { indices, integer, list, matrix, names, numbers, real, record, type Data } from './data.js';
import { kernelOf, type Kernel } from './kernels.js';

/** A problem as the runtimes take it, in no language yet. */
export interface Program {
  readonly kernels: readonly { readonly typeName: string; readonly kernel: Kernel }[];
  readonly data: Data;
}

/** A type that is in use, and the elements or groups that have it. */
interface LoweredType<Type> {
  readonly type: Type;
  readonly kernel: Kernel;
  readonly members: readonly number[];
}

export function lower(job: Job, notation: Notation): Program {
  const { model } = job;
  const { variables, elements, groups, objective, constraints } = model;
  const elementTypes = lowerTypes(job, notation, 'element', model.elementTypes, elements.type);
  const groupTypes = lowerTypes(job, notation, 'group', model.groupTypes, groups.type).map(withCurvature);

  const data = record({
    name: identifier(job.name),
    sifpbname: job.name,
    command: job.command.map(shellWord).join(' '),
    parameter_names: list(Object.keys(model.origin.params).map(shellWord)),
    parameter_values: numbers(Object.values(model.origin.params)),
    ...publicFields(model),
    objgrps: indices(objective.groups),
    congrps: indices(constraints.groups),
    grnames: names(groups.names),
    enames: names(elements.names),
    gconst: numbers(groups.constant),
    gscale: numbers(groups.scale),
    linear: matrix(toTriplets(groups.linear), groups.count, variables.count),
    weights: matrix(toTriplets(groups.elements), groups.count, elements.count),
    quadratic: matrix(objective.quadratic, variables.count, variables.count),
    element_types: list(
      elementTypes.map((lowered) =>
        record({
          ...typeFields(lowered, elements.parameters),
          variables: indices(byPosition(elements.variables, lowered.members)),
          range: rangeMatrix(lowered.type),
        }),
      ),
    ),
    group_types: list(groupTypes.map((lowered) => record(typeFields(lowered, groups.parameters)))),
  });
  const kernels = [...elementTypes, ...groupTypes].map(({ type, kernel }) => ({ typeName: type.name, kernel }));
  return { kernels, data };
}

function publicFields(model: Model): Record<string, Data> {
  const fields = new Fields(model);
  const counts = (['n', 'm', 'nob', 'nle', 'neq', 'nge'] as const).map((key) => [key, integer(fields[key])]);
  const vectorNames = ['x0', 'xlower', 'xupper', 'xscale', 'y0', 'clower', 'cupper'] as const;
  return {
    pbclass: fields.pbclass,
    ...Object.fromEntries(counts),
    objlower: real(fields.objlower),
    objupper: real(fields.objupper),
    ...Object.fromEntries(vectorNames.map((key) => [key, numbers(fields[key])])),
    xkind: indices(model.variables.kind),
    xnames: names(fields.xnames),
    lincons: indices(fields.lincons),
  };
}

function lowerTypes<Type extends FunctionType>(
  job: Job,
  notation: Notation,
  role: string,
  types: readonly Type[],
  typeOfMember: Int32Array,
): LoweredType<Type>[] {
  return membersByType(types, typeOfMember).map(({ type, members }, k) => ({
    type,
    members,
    kernel: kernelOf(`${role}_${k + 1}`, type, job.derivatives, notation),
  }));
}

/** The runtimes expect one second derivative from every group function, even from a linear one. */
function withCurvature<Type>(lowered: LoweredType<Type>): LoweredType<Type> {
  if (lowered.kernel.hessian.length) return lowered;
  return { ...lowered, kernel: { ...lowered.kernel, hessian: [{ row: 0, column: 0, value: new Graph().zero }] } };
}

function typeFields(
  { type, kernel, members }: LoweredType<FunctionType>,
  parameters: Ragged<Float64Array>,
): Record<string, Data> {
  return {
    name: type.name,
    kernel: { kind: 'function', name: kernel.name },
    arity: integer(type.variables.length),
    hessian_rows: indices(kernel.hessian.map((entry) => entry.row)),
    hessian_cols: indices(kernel.hessian.map((entry) => entry.column)),
    members: indices(members),
    parameters: numbers(byPosition(parameters, members)),
  };
}

/** The first item of every member's list, then the second of each, and so on. The lists are of one length. */
function byPosition({ start, items }: Ragged<ArrayLike<number>>, members: readonly number[]): Float64Array {
  const width = start[members[0] + 1] - start[members[0]];
  const table = new Float64Array(width * members.length);
  members.forEach((member, k) => {
    for (let position = 0; position < width; position++) {
      table[position * members.length + k] = items[start[member] + position];
    }
  });
  return table;
}

function rangeMatrix({ variables, elementalVariables, range }: ElementType): Data {
  const [height, width] = [variables.length, elementalVariables.length];
  const places = range ? [...range.keys()].filter((k) => range[k] !== 0) : variables.map((_, i) => i * width + i);
  const entries = {
    rows: places.map((k) => Math.floor(k / width)),
    cols: places.map((k) => k % width),
    values: places.map((k) => range?.[k] ?? 1),
  };
  return matrix(entries, height, width);
}
