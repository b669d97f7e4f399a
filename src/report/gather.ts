import { counted } from '../model/counted.js';
import { readResults } from '../runner/results-file.js';
import { formatResult, instanceName, type Result } from '../runner/results.js';

/** The last result on each problem, by its name, that one file has of one solver. */
interface Part {
  readonly solver: string;
  /** The file, and the solver's source if the file has several under one name. */
  readonly label: string;
  readonly results: Map<string, Result>;
}

/**
 * The results of several files, whatever their order. Shards and retries of a solver are joined. Two parts that have
 * each returned a point on one problem are from two solvers with one name, and are kept apart.
 */
export function gatherResults(files: readonly string[]): { results: Result[]; warnings: string[] } {
  const parts = [...new Set(files)].flatMap(partsOf);
  const warnings: string[] = [];
  const results = [...new Set(parts.map(({ solver }) => solver))].flatMap((solver) => {
    const runs = separateRuns(parts.filter((part) => part.solver === solver));
    if (runs.length > 1) {
      const labels = runs.map((run) => run.map(({ label }) => label).join(' + ')).join(' and ');
      warnings.push(`${labels} have results for the same problems under the name ${solver}, and are shown apart`);
    }
    return runs.flatMap((run) => {
      const name = runs.length > 1 ? `${solver} (${run[0].label})` : solver;
      return join(run, warnings).map((result) => ({ ...result, solver: name }));
    });
  });
  return { results, warnings };
}

function partsOf(file: string): Part[] {
  const lines = readResults(file);
  const sources = new Map<string, Set<string>>();
  for (const { solver, source } of lines) {
    if (source !== undefined) sources.set(solver, (sources.get(solver) ?? new Set<string>()).add(source));
  }
  const parts = new Map<string, Part>();
  for (const result of lines) {
    const { solver, source } = result;
    const label = source !== undefined && Number(sources.get(solver)?.size) > 1 ? `${source} in ${file}` : file;
    const key = JSON.stringify([solver, label]);
    const part = parts.get(key) ?? { solver, label, results: new Map() };
    parts.set(key, part);
    part.results.set(instanceName(result), result);
  }
  return [...parts.values()];
}

function separateRuns(parts: readonly Part[]): Part[][] {
  const runs: Part[][] = [];
  for (const part of parts.toSorted((a, b) => (a.label < b.label ? -1 : 1))) {
    // From the last, since the shards of one solver are neighbours by name.
    const run = runs.findLast((others) => !others.some((other) => areRivals(part, other)));
    if (run) run.push(part);
    else runs.push([part]);
  }
  return runs;
}

function areRivals(a: Part, b: Part): boolean {
  return disagreements(a, b).some((pair) => pair.every(({ status }) => status === 'returned'));
}

/** Pairs of results on one problem. A copy of a line is no disagreement. */
function disagreements(a: Part, b: Part): [Result, Result][] {
  return [...a.results].flatMap(([problem, result]): [Result, Result][] => {
    const other = b.results.get(problem);
    return other && formatResult(other) !== formatResult(result) ? [[result, other]] : [];
  });
}

/** Where parts overlap, a returned point counts, or else the attempt that was given most time. */
function join(run: readonly Part[], warnings: string[]): Result[] {
  const worth = ({ status, timeLimit }: Result): number => (status === 'returned' ? Infinity : timeLimit);
  const joined = new Map<string, Result>();
  run.forEach((part, k) => {
    for (const earlier of run.slice(0, k)) {
      const { length } = disagreements(earlier, part);
      const overlap = `${earlier.label} and ${part.label} both have ${part.solver} on ${counted(length, 'problem')}`;
      if (length) warnings.push(`${overlap}; they are taken for retries, and a returned point counts`);
    }
    for (const [problem, result] of part.results) {
      const other = joined.get(problem);
      if (!other || worth(result) > worth(other)) joined.set(problem, result);
    }
  });
  return [...joined.values()];
}
