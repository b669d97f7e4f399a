import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Everything in this folder can be made again, so it is always safe to delete. */
export function cacheFolder(): string {
  const { CUTEGRAD_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (CUTEGRAD_CACHE) return resolve(CUTEGRAD_CACHE);
  if (XDG_CACHE_HOME) return resolve(XDG_CACHE_HOME, 'cutegrad');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'cutegrad', 'Cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'cutegrad');
  return join(homedir(), '.cache', 'cutegrad');
}

/** Where `cutegrad fetch` puts the SIF files, and where it sets the old ones aside while it does. */
export function collectionFolders(): { current: string; previous: string } {
  return { current: join(cacheFolder(), 'sif'), previous: join(cacheFolder(), 'sif.previous') };
}

/** The fetched collection, even if a fetch was killed just as it had set the old one aside. */
export function fetchedFolder(): string {
  const { current, previous } = collectionFolders();
  return !existsSync(current) && existsSync(previous) ? previous : current;
}
