import { Problem } from '../problem/problem.js';
import { decodeSif } from '../sif/decode.js';
import type { SifOptions } from '../sif/options.js';
import { readSifFile } from '../sif/read-file.js';
import { resolveSif, type SearchOptions } from './resolve.js';

export interface LoadOptions extends SifOptions, SearchOptions {}

/** Loads a SIF, MPS or QPS file, given its path or the problem's name. It may be compressed with gzip or bzip2. */
export function loadSif(pathOrName: string, { sifPath, ...options }: LoadOptions = {}): Problem {
  const path = resolveSif(pathOrName, { sifPath });
  return new Problem(decodeSif(readSifFile(path, options.limits), options, path), options);
}
