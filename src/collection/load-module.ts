import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CutegradError } from '../model/errors.js';
import type { Problem } from '../problem/problem.js';
import type { LoadOptions } from './load.js';
import { statOf } from './resolve.js';

export function isModulePath(source: string): boolean {
  return /\.[cm]?[jt]s$/i.test(source);
}

export async function importModule(path: string): Promise<Record<string, unknown>> {
  if (!statOf(path)?.isFile()) throw new CutegradError(`${path}: no such file`);
  if (/ts$/i.test(path)) await enableTypeScript(path);
  return runUserCode(path, () => import(pathToFileURL(resolve(path)).href));
}

/** Uses the tsx of the user's project if there is one, and otherwise leaves TypeScript to Node.js. */
async function enableTypeScript(path: string): Promise<void> {
  try {
    await import(pathToFileURL(createRequire(resolve(path)).resolve('tsx')).href);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
  }
}

/** The default export is a problem, or a function from the parameters to one. */
export async function loadModule(path: string, options: LoadOptions): Promise<Problem> {
  const { params } = options;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  if (given.some(([name]) => name !== 'params' && name !== 'sifPath')) {
    throw new CutegradError(`${path} builds its own problem, so of the loading options only --param applies`);
  }
  const exported = (await importModule(path)).default;
  const isFactory = typeof exported === 'function';
  if (params && !isFactory) {
    throw new CutegradError(`${path} takes no --param: for that, export a function from the parameters to a problem`);
  }
  if (Array.isArray(params)) throw new CutegradError(`${path}: a module's parameters are set by name, as NAME=VALUE`);

  const problem = isFactory ? await runUserCode(path, () => exported(params ?? {})) : exported;
  if (isProblem(problem)) return problem;
  const advice =
    isObject(problem) && 'build' in problem ? 'call .build() on the model' : 'add `export default problem`';
  throw new CutegradError(`${path}: its default export is not a problem: ${advice}`);
}

/** Whatever a user's module throws is theirs to mend, so it counts as bad input, at their line if there is one. */
async function runUserCode<T>(path: string, run: () => T | Promise<T>): Promise<T> {
  try {
    return await run();
  } catch (error) {
    const { message = String(error), stack = '', code } = Object(error) as NodeJS.ErrnoException;
    if (code === 'ERR_UNKNOWN_FILE_EXTENSION' && /ts$/i.test(path)) {
      const advice = 'compile it, or run `npm install --save-dev tsx`';
      throw new CutegradError(`${path}: this Node.js cannot run TypeScript: ${advice}`, { cause: error });
    }
    const afterPath = stack.split(pathToFileURL(resolve(path)).href)[1] ?? '';
    const [position] = /^(:\d+){0,2}/.exec(afterPath) ?? [''];
    throw new CutegradError(`${path}${position}: ${message}`, { cause: error });
  }
}

/** Not instanceof, since the module may have imported another installation of cutegrad. */
function isProblem(value: unknown): value is Problem {
  return isObject(value) && 'model' in value && 'fgx' in value && 'nlp' in value;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}
