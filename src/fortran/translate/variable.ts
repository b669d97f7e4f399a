import type { TypeName } from '../../../grammar/fortran/index.js';
import type { ValueType } from '../../graph/node.js';
import type { Dummy, Formula, Place } from '../../graph/procedure.js';
import { FORMULAS, integer } from './formulas.js';
import type { OpenStretch } from './storage.js';

export interface Dimension {
  readonly lower: Formula;
  /** The distance between neighbours along this dimension. */
  readonly stride: Formula;
}

export interface Variable {
  readonly name: string;
  readonly type: TypeName;
  readonly storage: OpenStretch | Dummy;
  /** Empty for a scalar. */
  readonly dimensions: readonly Dimension[];
}

/**
 * An element in column-major order, or without subscripts, the first. It must be inside the storage that its array was
 * given, but a single subscript may pass its own bound, as in the libraries that declare every dummy array `X(1)`.
 */
export function placeOf(
  { name, storage, dimensions }: Variable,
  type: ValueType,
  subscripts: readonly Formula[] = [],
): Place {
  const { apply } = FORMULAS;
  const terms: Formula[] = [];
  let fixed = 0;
  subscripts.forEach((subscript, k) => {
    const { lower, stride } = dimensions[k];
    if (lower.value === undefined || stride.value === undefined) {
      terms.push(apply('mul', apply('sub', subscript, lower), stride));
      return;
    }
    fixed += ((subscript.value ?? 0) - lower.value) * stride.value;
    if (subscript.value === undefined) terms.push(stride.value === 1 ? subscript : apply('mul', subscript, stride));
  });
  const offset = terms.reduce((sum, term) => apply('add', sum, term), integer(fixed));
  return { type, variable: storage, offset, name, subscripts };
}
