export type { RealMath, SuppliedFunction } from '../fortran/supplied.js';
