import type { ElementType, FunctionType } from '../../model/model.js';
import { identifier } from '../names.js';
import type { Job } from '../target.js';
import { flag, indices, integer, list, matrix, reference, type Data } from './data.js';
import { kernelOf, type Kernel } from './kernels.js';
import type { Language } from './language.js';

/** An element or group type as the runtimes take it, before it has any members. */
export interface LoweredType {
  readonly name: string;
  readonly kernels: readonly Kernel[];
  readonly fields: Readonly<Record<string, Data>>;
}

/** The fields that S2MPJ's name for a type, such as eSQ or gL2, must not hide. */
const FIELD_NAMES = 'efpar elftype elpar elvar enames gconst getglobs gfpar grelt grelw grftype grnames grpar gscale';

export function lowerTypes(
  types: readonly (FunctionType | ElementType)[],
  role: 'element' | 'group',
  { derivatives, s2mpj }: Job,
  { notation, withRounding }: Language,
): LoweredType[] {
  const taken = new Set([...FIELD_NAMES.split(' '), `${role[0]}_globs`]);

  function functionName(type: FunctionType): string {
    let name = role[0] + identifier(type.name);
    while (taken.has(name)) name += '_';
    taken.add(name);
    return name;
  }

  const style = { derivatives, notation, isGroup: role === 'group', isRounded: false };
  const roundedStyle = withRounding && { ...style, notation: withRounding(notation), isRounded: true };
  return types.map((type, k) => {
    const exact = kernelOf(`${role}_${k + 1}`, type, style);
    const rounded = roundedStyle && kernelOf(`rounded_${exact.name}`, type, roundedStyle);
    const fields = {
      name: type.name,
      ...(s2mpj && { function_name: functionName(type) }),
      arity: integer(type.variables.length),
      ...kernelFields(exact),
      ...(rounded && { rounded: list(Object.values(kernelFields(rounded))) }),
      ...(role === 'element' && rangeFields(type as ElementType)),
    };
    return { name: type.name, kernels: rounded ? [exact, rounded] : [exact], fields };
  });
}

function kernelFields({ name, hessian }: Kernel): Record<string, Data> {
  return {
    kernel: reference(name),
    hessian_rows: indices(hessian.map((entry) => entry.row)),
    hessian_cols: indices(hessian.map((entry) => entry.column)),
  };
}

function rangeFields({ variables, elementalVariables, range }: ElementType): Record<string, Data> {
  const [height, width] = [variables.length, elementalVariables.length];
  const places = range ? [...range.keys()].filter((k) => range[k] !== 0) : variables.map((_, i) => i * width + i);
  const entries = {
    rows: places.map((k) => Math.floor(k / width)),
    cols: places.map((k) => k % width),
    values: places.map((k) => range?.[k] ?? 1),
  };
  return { has_range: flag(range), range: matrix(entries, height, width) };
}
