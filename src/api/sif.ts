export { parseSif } from '../collection/parse.js';
export { describeSif, type SifDescription, type SifParameter } from '../sif/describe.js';
export { SifError } from '../sif/diagnostics.js';
export type { SifOptions } from '../sif/options.js';
