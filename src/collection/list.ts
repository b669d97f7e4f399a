import { basename, resolve } from 'node:path';
import { compileCriteria, type Criteria } from './criteria.js';
import { problemFiles, resolveSif, searchFolders, statOf, type SearchOptions } from './resolve.js';
import { SummaryCache } from './summary-cache.js';
import { summarise, type Outcome, type ProblemSummary, type SkippedProblem } from './summary.js';

export interface ListOptions extends Criteria, SearchOptions {
  /** Names, files, folders, or names with * and ? in them. The default is every problem that loads by name. */
  readonly from?: string | readonly string[];
  /** Decode even the largest problems, instead of skipping them. */
  readonly thorough?: boolean;
  /** Called before each file that has to be decoded. */
  readonly onProgress?: (name: string, done: number, total: number) => void;
}

export interface Listing {
  /** Sorted by name. */
  readonly problems: ProblemSummary[];
  /** The files that could not be judged. */
  readonly skipped: SkippedProblem[];
}

/** Selects problems by what they are when decoded at their default parameters. */
export function listProblems(options: ListOptions = {}): Listing {
  const { from = [], sifPath, thorough = false, onProgress, ...criteria } = options;
  const matches = compileCriteria(criteria);
  const { files, named } = gatherFiles([from].flat(), { sifPath });
  const cache = new SummaryCache();

  const outcomes: Outcome[] = [];
  const pending: string[] = [];
  const decodesFully = (file: string): boolean => thorough || named.has(file);
  for (const file of files) {
    const known = cache.get(file);
    if (known && !(isSkipped(known) && decodesFully(file))) outcomes.push(known);
    else pending.push(file);
  }
  pending.forEach((file, done) => {
    onProgress?.(basename(file), done, pending.length);
    outcomes.push(cache.compute(file, () => summarise(file, decodesFully(file))));
  });
  cache.save();

  outcomes.sort(byName);
  const problems = outcomes.filter((outcome): outcome is ProblemSummary => !isSkipped(outcome));
  return { problems: problems.filter(matches), skipped: outcomes.filter(isSkipped) };
}

function isSkipped(outcome: Outcome): outcome is SkippedProblem {
  return 'reason' in outcome;
}

/** Not by locale, so that every machine of a cluster gets the same order. */
function byName(a: Outcome, b: Outcome): number {
  const [first, second] = [a, b].map(({ name, file }) => `${name.toUpperCase()}\0${file}`);
  return first < second ? -1 : 1;
}

/** `named` are the files that were asked for one by one. */
export function gatherFiles(
  sources: readonly string[],
  search: SearchOptions,
): { files: Set<string>; named: Set<string> } {
  // A later entry of a Map replaces an earlier one, and the first folder must win.
  const everything = new Map(
    searchFolders(search)
      .toReversed()
      .flatMap((folder) => [...problemFiles(folder)]),
  );
  if (sources.length === 0) return { files: new Set(everything.values()), named: new Set() };

  const named = new Set<string>();
  const files = sources.flatMap((source) => {
    const stats = statOf(source);
    if (stats?.isDirectory() && !everything.has(source.toUpperCase())) {
      return [...problemFiles(resolve(source)).values()];
    }
    if (!stats && /[*?]/.test(source)) {
      const pattern = compileGlob(source);
      return [...everything].filter(([name]) => pattern.test(name)).map(([, file]) => file);
    }
    const file = resolveSif(source, search);
    named.add(file);
    return [file];
  });
  return { files: new Set(files), named };
}

function compileGlob(glob: string): RegExp {
  const escaped = glob.replace(/[$()+.[\\\]^{|}]/g, '\\$&');
  return new RegExp(`^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'i');
}
