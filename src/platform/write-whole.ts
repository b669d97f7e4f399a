import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Writes under another name and then renames, so that a failure leaves any older file as it was. */
export function writeWhole(path: string, text: string): void {
  const older = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe has no contents to lose, and must not be replaced.
  if (older && !older.isFile()) return writeFileSync(path, text);

  const target = older ? realpathSync(path) : path;
  const draft = join(dirname(target), `.cutegrad-${randomUUID()}`);
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(draft, text, { mode: older?.mode });
    renameSync(draft, target);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}
