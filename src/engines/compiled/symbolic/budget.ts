import { LimitError } from '../../../model/limits.js';

/** While it is planned, an operation takes about as much memory as this many entries of a matrix. */
const NONZEROS_PER_OPERATION = 400;
/** A low limit on matrices is not meant to refuse ordinary types. */
const ALWAYS_ALLOWED = 100_000;

/** Refuses to write out a type's Hessian if that would take minutes and gigabytes. */
export function checkHessianOperations(type: string, operations: number, maxNonzeros: number): void {
  const allowed = Math.max(maxNonzeros / NONZEROS_PER_OPERATION, ALWAYS_ALLOWED);
  if (operations <= allowed) return;
  const [found, limit] = [operations, allowed].map((count) => Math.round(count).toLocaleString('en-US'));
  throw new LimitError(
    'nonzeros',
    `the Hessian of the type ${type} takes at least ${found} operations to write out, and the limit "nonzeros" ` +
      `allows ${limit}. Split the type into smaller ones, or use products, which need no matrix: fHxv, LHxyv or nlp.hprod`,
  );
}
