import type { LoadOptions } from '../collection/load.js';
import { resolveSif } from '../collection/resolve.js';
import { Problem } from '../problem/problem.js';
import { decodeSif } from '../sif/decode.js';
import { formatDiagnostic } from '../sif/diagnostics.js';
import { readSifFile } from '../sif/read-file.js';
import { note } from './output.js';

export function loadSifFile(source: string, { sifPath, ...options }: LoadOptions): { problem: Problem; text: string } {
  const path = resolveSif(source, { sifPath });
  const text = readSifFile(path, options.limits);
  const problem = new Problem(decodeSif(text, options, path), options);
  for (const warning of problem.warnings) note(formatDiagnostic(warning));
  return { problem, text };
}
