import type { CallExpression } from '../../grammar/fortran/index.js';
import type { ValueType } from '../graph/node.js';
import { OPERATIONS, type OperationName } from '../graph/operations.js';
import { Mistake } from './mistake.js';
import { cast, type Builder, type Typed } from './typing.js';

export interface Intrinsic {
  /** 'many' is two or more. */
  readonly arity: number | 'many';
  build<V extends Typed>(builder: Builder<V>, args: V[]): V;
}

function operation(name: OperationName): Intrinsic {
  return { arity: OPERATIONS[name].arity, build: (builder, args) => builder.apply(name, ...args) };
}

function extremum(name: 'min' | 'max'): Intrinsic {
  return { arity: 'many', build: (builder, args) => args.reduce((best, arg) => builder.apply(name, best, arg)) };
}

function returning(type: ValueType, inner: Intrinsic): Intrinsic {
  return { arity: inner.arity, build: (builder, args) => cast(builder, inner.build(builder, args), type) };
}

function whole(name: 'trunc' | 'round'): Intrinsic {
  return {
    arity: 1,
    build: (builder, [a]) => builder.whole?.(name, a) ?? cast(builder, builder.apply(name, a), 'real'),
  };
}

const IDENTITY: Intrinsic = { arity: 1, build: (_, [a]) => a };

const POSITIVE_DIFFERENCE: Intrinsic = {
  arity: 2,
  build(builder, [a, b]) {
    const difference = builder.apply('sub', a, b);
    return builder.apply('max', difference, builder.constant(0, difference.type));
  },
};

/** Fortran 77's numeric intrinsics. All reals are doubles here, so the names in a row are one function. */
const TABLE: readonly [names: string, Intrinsic][] = [
  ['INT IFIX IDINT', returning('integer', IDENTITY)],
  ['REAL FLOAT SNGL DBLE DFLOAT', returning('real', IDENTITY)],
  ['AINT DINT', whole('trunc')],
  ['ANINT DNINT', whole('round')],
  ['NINT IDNINT', operation('round')],
  ['ABS IABS DABS', operation('abs')],
  ['MOD AMOD DMOD', operation('mod')],
  ['SIGN ISIGN DSIGN', operation('sign')],
  ['DIM IDIM DDIM', POSITIVE_DIFFERENCE],
  ['DPROD', returning('real', operation('mul'))],
  ['MAX MAX0', extremum('max')],
  ['AMAX0 AMAX1 DMAX1', returning('real', extremum('max'))],
  ['MAX1', returning('integer', extremum('max'))],
  ['MIN MIN0', extremum('min')],
  ['AMIN0 AMIN1 DMIN1', returning('real', extremum('min'))],
  ['MIN1', returning('integer', extremum('min'))],
  ['SQRT DSQRT', operation('sqrt')],
  ['EXP DEXP', operation('exp')],
  ['LOG ALOG DLOG', operation('log')],
  ['LOG10 ALOG10 DLOG10', operation('log10')],
  ['SIN DSIN', operation('sin')],
  ['COS DCOS', operation('cos')],
  ['TAN DTAN', operation('tan')],
  ['ASIN DASIN', operation('asin')],
  ['ACOS DACOS', operation('acos')],
  ['ATAN DATAN', operation('atan')],
  ['ATAN2 DATAN2', operation('atan2')],
  ['SINH DSINH', operation('sinh')],
  ['COSH DCOSH', operation('cosh')],
  ['TANH DTANH', operation('tanh')],
];

export const INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map(
  TABLE.flatMap(([names, intrinsic]) => names.split(' ').map((name) => [name, intrinsic] as const)),
);

export function countMismatch(name: string, given: number, arity: Intrinsic['arity']): string {
  const count = arity === 'many' ? 'two or more' : arity;
  return `${name} takes ${count} argument${arity === 1 ? '' : 's'}, but is given ${given}`;
}

export function checkArity(call: CallExpression, arity: Intrinsic['arity']): void {
  const given = call.args.length;
  if (arity === 'many' ? given >= 2 : given === arity) return;
  throw new Mistake('argument-count', countMismatch(call.name, given, arity), call);
}

function checkNumeric(call: CallExpression, args: readonly Typed[]): void {
  const logical = args.findIndex((arg) => arg.type === 'logical');
  if (logical < 0) return;
  throw new Mistake('type-mismatch', `${call.name} takes numbers, but this value is logical`, call.args[logical]);
}

export function applyIntrinsic<V extends Typed>(
  builder: Builder<V>,
  intrinsic: Intrinsic,
  call: CallExpression,
  args: V[],
): V {
  checkArity(call, intrinsic.arity);
  checkNumeric(call, args);
  return intrinsic.build(builder, args);
}
