import { isModulePath, loadModule } from '../collection/load-module.js';
import type { Problem } from '../problem/problem.js';
import { loadOptions, type ProblemFlags } from './problem-options.js';

export { importModule, isModulePath } from '../collection/load-module.js';

/** Loads a name, a SIF file or a module, and shows its warnings on standard error. */
export async function loadProblem(source: string, flags: ProblemFlags): Promise<Problem> {
  return (await loadWithText(source, flags)).problem;
}

/** Also returns a SIF file's text, since a pipe cannot be read twice. */
export async function loadWithText(source: string, flags: ProblemFlags): Promise<{ problem: Problem; text?: string }> {
  const options = loadOptions(flags);
  if (isModulePath(source)) return { problem: await loadModule(source, options) };
  const { loadSifFile } = await import('./load-sif.js');
  return loadSifFile(source, options);
}
