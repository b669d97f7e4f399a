import { CutegradError } from '../model/errors.js';
import { instanceName, latestResults, type Result, type Returned } from '../runner/results.js';
import { gatherResults } from './gather.js';

const CRITERIA = ['optimality', 'value'] as const;

export interface ProfileOptions {
  /** What a feasible point must reach: a small optimality measure (the default), or the lowest f of any solver. */
  readonly solvedBy?: (typeof CRITERIA)[number];
  readonly tolerance?: number;
}

export interface Entry {
  readonly result: Result;
  /** The same result, if it counts as a solution. */
  readonly solved?: Returned;
}

export interface Comparison extends Required<ProfileOptions> {
  readonly solvers: readonly string[];
  /** Each problem that every solver has met, with an entry for each solver. */
  readonly problems: readonly { readonly name: string; readonly entries: readonly Entry[] }[];
  /** The problems left out, because they did not load or some solver has no result for them. */
  readonly omitted: readonly string[];
  /** What could mislead a reader of the profiles. */
  readonly warnings: readonly string[];
}

/** A solver's costs, ascending, on the problems that it solved. Its profile rises by one problem at each. */
export interface Profile {
  readonly solver: string;
  readonly costs: readonly number[];
}

export type Cost = (result: Returned) => number;

export function compareFiles(files: readonly string[], options?: ProfileOptions): Comparison {
  const { results, warnings } = gatherResults(files);
  const comparison = compare(results, options);
  if (comparison.problems.length) return { ...comparison, warnings: [...warnings, ...comparison.warnings] };
  const cause = comparison.omitted.length ? 'no problem was loaded and run by every solver' : 'there are no results';
  throw new CutegradError([`${files.join(', ')}: ${cause}`, ...warnings].join('\n'));
}

export function compare(all: readonly Result[], options: ProfileOptions = {}): Comparison {
  const { solvedBy = 'optimality', tolerance = 1e-5 } = options;
  if (!CRITERIA.includes(solvedBy)) throw new CutegradError(`solvedBy must be ${CRITERIA.join(' or ')}`);
  if (!(tolerance > 0 && tolerance < 1))
    throw new CutegradError(`the tolerance must be between 0 and 1, not ${tolerance}`);

  const results = latestResults(all);
  const solvers = [...new Set(results.map((result) => result.solver))];
  const byProblem = new Map<string, Result[]>();
  for (const result of results) {
    const name = instanceName(result);
    byProblem.set(name, [...(byProblem.get(name) ?? []), result]);
  }

  const problems = [];
  const omitted = [];
  for (const [name, rivals] of [...byProblem].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))) {
    checkSizes(name, rivals);
    if (rivals.length < solvers.length || rivals.some((result) => result.status === 'unloadable')) {
      omitted.push(name);
    } else {
      rivals.sort((a, b) => solvers.indexOf(a.solver) - solvers.indexOf(b.solver));
      problems.push({ name, entries: judge(rivals, solvedBy, tolerance) });
    }
  }
  const warnings = solvers
    .filter((solver) => isUncounted(results.filter((result) => result.solver === solver)))
    .map((solver) => `${solver} evaluated nothing through cutegrad, so compare it by time and not by evaluations`);
  return { solvers, problems, omitted, warnings, solvedBy, tolerance };
}

/** A program that reads a .nl file evaluates the functions itself. */
function isUncounted(results: readonly Result[]): boolean {
  const returned = results.filter((result) => result.status === 'returned');
  return returned.length > 0 && returned.every(({ counts }) => Object.values(counts).every((count) => count === 0));
}

/** Dolan and Moré's: each cost over the least with which any solver solved that problem. */
export function performanceProfiles(comparison: Comparison, cost: Cost): Profile[] {
  return profiles(comparison, (solved, entries) => {
    const least = Math.min(...entries.map((entry) => (entry.solved ? cost(entry.solved) : Infinity)));
    return cost(solved) / least;
  });
}

/** Moré and Wild's: the costs themselves, so that no solver's profile depends on how fast another is. */
export function dataProfiles(comparison: Comparison, cost: Cost): Profile[] {
  return profiles(comparison, cost);
}

// No cost is zero, so that every ratio and logarithm exists.

export const seconds: Cost = (result) => Math.max(result.seconds, 1e-6);

/** f and c at one point are one evaluation. */
export const evaluations: Cost = ({ counts }) => Math.max(counts.objective, counts.constraints, 1);

/** Units of n + 1 evaluations, with first derivatives charged as the n that differences would take. */
export const simplexGradients: Cost = (result) => {
  const { n, counts } = result;
  return (evaluations(result) + n * Math.max(counts.gradient, counts.jacobian)) / (n + 1);
};

function profiles(
  { solvers, problems }: Comparison,
  measure: (solved: Returned, entries: readonly Entry[]) => number,
): Profile[] {
  return solvers.map((solver, s) => {
    const costs = problems.flatMap(({ entries }) => {
      const { solved } = entries[s];
      return solved ? [measure(solved, entries)] : [];
    });
    return { solver, costs: costs.sort((a, b) => a - b) };
  });
}

function judge(rivals: readonly Result[], solvedBy: Comparison['solvedBy'], tolerance: number): Entry[] {
  const feasible = rivals
    .filter((result) => result.status === 'returned')
    .filter(({ end }) => end.violation <= tolerance && Number.isFinite(end.f));
  const lowest = Math.min(...feasible.map(({ end }) => end.f));

  const passes = ({ start, end }: Returned): boolean => {
    if (solvedBy === 'optimality') return end.optimality <= tolerance * scaleOf(start.optimality);
    const possibleDecrease = start.violation <= tolerance ? start.f - lowest : NaN;
    return end.f - lowest <= tolerance * (Number.isFinite(possibleDecrease) ? possibleDecrease : scaleOf(lowest));
  };
  return rivals.map((result) => ({ result, solved: feasible.find((own) => own === result && passes(own)) }));
}

function scaleOf(value: number): number {
  return Number.isFinite(value) ? Math.max(1, Math.abs(value)) : 1;
}

function checkSizes(name: string, rivals: readonly Result[]): void {
  const [first, ...others] = rivals.filter((result) => result.n !== undefined);
  const odd = others.find(({ n, m }) => n !== first.n || m !== first.m);
  if (!odd) return;
  const sizes = [first, odd].map(({ n, m, solver }) => `n = ${n}, m = ${m} for ${solver}`);
  throw new CutegradError(`${name} has ${sizes.join(', but ')}: these results come from different SIF files`);
}
