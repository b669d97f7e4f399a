import { checkDerivatives } from '../check/check.js';
import type { Problem } from '../problem/problem.js';
import { problemPage } from './problem-page.js';
import { compareFiles, type ProfileOptions } from './profiles.js';
import { resultsPage } from './results-page.js';

/** A self-contained HTML page with the problem's formulas, sizes, sparsity and derivative check. */
export function problemReport(problem: Problem): string {
  return problemPage(problem, checkDerivatives(problem));
}

/** A self-contained HTML page with performance and data profiles, from files that `cutegrad run` wrote. */
export function resultsReport(files: readonly string[], options?: ProfileOptions): string {
  return resultsPage(compareFiles(files, options));
}
