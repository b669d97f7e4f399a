import { Problem } from '../problem/problem.js';
import { decodeSif } from '../sif/decode.js';
import type { SifOptions } from '../sif/options.js';

/** Decodes the text or bytes of a SIF, MPS or QPS file. Throws a SifError that lists whatever is wrong with them. */
export function parseSif(source: string | Uint8Array, options: SifOptions = {}): Problem {
  return new Problem(decodeSif(source, options), options);
}
