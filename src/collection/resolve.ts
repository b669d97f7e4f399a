import { readdirSync, statSync, type Stats } from 'node:fs';
import { basename, delimiter, join, resolve, sep } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { CutegradError } from '../model/errors.js';
import { packageRoot } from '../platform/package-root.js';
import { fetchedFolder } from './folders.js';

export interface SearchOptions {
  /** Folders searched for a name, before $MASTSIF, the fetched collection and cutegrad's own problems. */
  readonly sifPath?: string | readonly string[];
}

const EXTENSION = /\.(sif|mps|qps)(\.gz|\.bz2)?$/i;

/** The problem name that a file answers to, or undefined if it is not a problem file. */
export function problemName(file: string): string | undefined {
  return EXTENSION.test(file) ? basename(file).replace(EXTENSION, '') : undefined;
}

/** The folders in which names are looked up, in order. */
export function searchFolders({ sifPath = [] }: SearchOptions): string[] {
  const chosen = [sifPath].flat();
  const missing = chosen.find((folder) => !statOf(folder)?.isDirectory());
  if (missing !== undefined) throw new CutegradError(`cannot search ${missing} for problems: it is not a folder`);
  const mastsif = (process.env.MASTSIF ?? '').split(delimiter).filter(Boolean);
  return [...chosen, ...mastsif, fetchedFolder(), join(packageRoot(), 'sif')].map((folder) => resolve(folder));
}

/** A folder's problem files, by upper-case name. A plain file is preferred to its compressed twin. */
export function problemFiles(folder: string): Map<string, string> {
  const files = new Map<string, string>();
  if (!statOf(folder)?.isDirectory()) return files;
  for (const entry of readFolder(folder).sort()) {
    const key = problemName(entry)?.toUpperCase();
    if (key && !files.has(key)) files.set(key, `${folder}${sep}${entry}`);
  }
  return files;
}

/** The absolute path of the file that a path or a problem's name, in any letter case, stands for. */
export function resolveSif(source: string, options: SearchOptions = {}): string {
  if (typeof source !== 'string' || source === '') {
    throw new CutegradError(`a problem is given by a path or a name, not by ${JSON.stringify(source)}`);
  }
  const stats = statOf(source);
  const isPath = source !== basename(source);
  // A bare word is a name first, so that an executable or a log called HS71 does not hide the problem.
  if (stats && !stats.isDirectory() && (isPath || source.includes('.'))) return resolve(source);
  if (isPath) throw new CutegradError(`${source}: ${stats ? 'this is a folder, not a file' : 'no such file'}`);

  const key = (problemName(source) ?? source).toUpperCase();
  const folders = searchFolders(options);
  const known: string[] = [];
  for (const folder of folders) {
    const files = problemFiles(folder);
    const file = files.get(key);
    if (file) return file;
    known.push(...files.keys());
  }
  if (stats?.isFile()) return resolve(source);
  throw new CutegradError(describeMiss(source, nearNames(key, known), folders));
}

function nearNames(key: string, known: readonly string[]): string[] {
  const tolerance = Math.min(3, Math.ceil(key.length / 3));
  return [...new Set(known)]
    .map((name) => ({ name, edits: distance(key, name) }))
    .filter(({ name, edits }) => edits <= tolerance || (key.length >= 3 && name.startsWith(key)))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 5)
    .map(({ name }) => name);
}

function describeMiss(source: string, near: readonly string[], folders: readonly string[]): string {
  const searched = folders.map((folder) => `  ${folder}${statOf(folder) ? '' : ' (absent)'}`);
  return [
    `there is no file or problem called ${source}.${near.length ? ` Did you mean ${near.join(', ')}?` : ''}`,
    'Searched:',
    ...searched,
    'Run `cutegrad fetch` to download the CUTEst collection, or set MASTSIF to a folder of SIF files.',
  ].join('\n');
}

function readFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    throw new CutegradError(`cannot search ${folder} for problems: ${(error as Error).message}`, { cause: error });
  }
}

/**
 * Undefined for any path that leads nowhere, including one that is too long or runs through a file.
 * @internal so that users need no declarations of Node.js
 */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
