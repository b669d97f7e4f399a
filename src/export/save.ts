import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { CutegradError } from '../model/errors.js';
import { writeWhole } from '../platform/write-whole.js';
import type { ExportedFile } from './target.js';

/** Writes a file and its companions, each whole or not at all. It never replaces `source`, the problem's own file. */
export function saveFile(file: Omit<ExportedFile, 'warnings'>, folder: string, source?: string): void {
  for (const { fileName, text } of [...(file.companions ?? []), file]) {
    const path = join(folder, fileName);
    if (source && isSameFile(path, source)) throw new CutegradError(`cannot write ${path}: it is the problem's source`);
    try {
      writeWhole(path, text);
    } catch (error) {
      throw new CutegradError(`cannot write ${path}: ${(error as Error).message}`, { cause: error });
    }
  }
}

function isSameFile(a: string, b: string): boolean {
  return existsSync(a) && existsSync(b) && realpathSync.native(a) === realpathSync.native(b);
}
