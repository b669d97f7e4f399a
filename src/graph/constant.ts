/** Fortran's three types. Every value is held as a number: integers exactly, logicals as 0 and 1. */
export type ValueType = 'real' | 'integer' | 'logical';

export interface Constant {
  readonly kind: 'constant';
  readonly type: ValueType;
  readonly value: number;
  /** The literal in decimal notation, kept only when it has more digits than a double holds. */
  readonly digits?: string;
}
