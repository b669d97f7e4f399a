import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { CutegradError } from '../model/errors.js';
import { writeWhole } from '../platform/write-whole.js';
import type { ExportedFile } from './target.js';

/** Writes a file and its companions, each whole or not at all. It never replaces `source`, the problem's own file. */
export function saveExport(file: ExportedFile, folder: string, source?: string): void {
  function save(fileName: string, text: string): void {
    const path = join(folder, fileName);
    if (source && isSameFile(path, source)) throw new CutegradError(`cannot write ${path}: it is the problem's source`);
    try {
      writeWhole(path, text);
    } catch (error) {
      throw new CutegradError(`cannot write ${path}: ${(error as Error).message}`, { cause: error });
    }
  }

  for (const { fileName, text } of [...(file.companions ?? []), file]) save(fileName, text);
  // In S2MPJ's layout the problems have a folder and a list. It is of all that are there, so later exports add to it.
  const problems = dirname(file.fileName);
  if (problems === '.') return;
  const listed = readdirSync(join(folder, problems)).filter((name) => extname(name) === extname(file.fileName));
  save(`list_of_${problems}`, `${listed.sort().join('\n')}\n`);
}

function isSameFile(a: string, b: string): boolean {
  return existsSync(a) && existsSync(b) && realpathSync.native(a) === realpathSync.native(b);
}
