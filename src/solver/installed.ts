import { accessSync, constants } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, delimiter, join, resolve } from 'node:path';
import { statOf } from '../collection/resolve.js';
import { CutegradError } from '../model/errors.js';

/** A solver is not on this machine. The message says how to install it. */
export class NotInstalledError extends CutegradError {
  override name = 'NotInstalledError';
}

/** The entry file of an npm package that cutegrad does not need, beside cutegrad or in the working folder's project. */
export function findPackage(name: string): string {
  for (const from of [import.meta.url, resolve('package.json')]) {
    try {
      return createRequire(from).resolve(name);
    } catch {
      continue;
    }
  }
  throw new NotInstalledError(`the package ${name} is not installed: run \`npm install ${name}\``);
}

export function requirePackage<Exports>(name: string): Exports {
  return createRequire(import.meta.url)(findPackage(name));
}

/** The absolute path of a program, given its path or its name on the PATH. */
export function findProgram(name: string): string | undefined {
  const folders = name === basename(name) ? (process.env.PATH ?? '').split(delimiter).filter(Boolean) : undefined;
  const paths = folders?.map((folder) => join(folder, name)) ?? [name];
  const found = paths.flatMap((path) => (process.platform === 'win32' ? [`${path}.exe`, path] : path)).find(canRun);
  return found && resolve(found);
}

function canRun(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statOf(path)?.isFile() ?? false;
  } catch {
    return false;
  }
}
