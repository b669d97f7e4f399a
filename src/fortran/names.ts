import type { Reference } from '../../grammar/fortran/index.js';
import { Mistake } from './mistake.js';

/** A name as Fortran sees it. */
export function fortranName(text: string): string {
  return text.replaceAll(' ', '').toUpperCase();
}

export function checkSubscripts(reference: Reference, rank: number): void {
  const given = reference.kind === 'call' ? reference.args.length : 0;
  if (given === rank) return;
  const wanted = rank === 1 ? '1 subscript' : `${rank} subscripts`;
  throw new Mistake('bad-array', `${reference.name} takes ${wanted}, but is given ${given}`, reference);
}
