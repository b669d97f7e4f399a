import { exportProblem } from '../../src/api/export.js';
import type { ExportStyle } from '../../src/export/target.js';
import { SparseMatrix } from '../../src/problem/matrix.js';
import type { Problem } from '../../src/problem/problem.js';
import { INTERPRETERS, probe, type Answer, type Language } from './probe.js';

/** A request to a probe, and the right answer. */
export type Fact = readonly [request: string, expected: readonly ArrayLike<number>[], tolerance?: number];

export type Point = Readonly<Record<'x' | 'v' | 'y', readonly number[]>>;

const CALLS = `fx x, fgx x, fgHx x, fHxv x v, cx x, cJx x, cJHx x, cJxv x v, cJtxv x y, Lxy x y, Lgxy x y, LgHxy x y,
  LHxyv x y v, cIx x I, cIJx x I, cIJHx x I, cIJxv x v I, cIJtxv x w I, LIxy x w I, LIgxy x w I, LIgHxy x w I,
  LIHxyv x w v I`.split(/,\s+/);

/** Enough to tell whether two problems have the same values and derivatives. */
export const MAIN_CALLS = ['fx x', 'cx x', 'Lgxy x y', 'LHxyv x y v'];

/** Above this m·n, constraints' Hessians are asked for by cIJHx only. */
const MAX_FOR_ALL_HESSIANS = 100_000;

export const given = (name: string, values: readonly number[]): Fact => [`let ${name} ${values.join(' ')}`, []];
export const texts = (name: string, all: readonly string[]): Fact => [`texts ${name}`, all.map((s) => Buffer.from(s))];

/** A point near the start, and probe vectors without symmetries. */
export function pointOf({ x0, y0 }: Problem): Point {
  return {
    x: Array.from(x0, (x, i) => x + 0.01 * Math.sin(i + 1) * (Math.abs(x) || 1)),
    v: Array.from(x0, (_, i) => Math.cos(2 * i + 1)),
    y: Array.from(y0, (_, i) => Math.sin(3 * i + 2)),
  };
}

/** What the actions give in cutegrad: by default, all 22. */
export function actionFacts(problem: Problem, point: Point, wanted = CALLS): Fact[] {
  // Out of order, with a repeat, and never of length m, at which MATLAB's actions read y as S2MPJ's do.
  const { m } = problem;
  const I = m ? [m - 1, 0, m - 1, m >> 1].slice(0, m === 4 ? 3 : 4) : [];
  const vectors: Record<string, readonly number[]> = { ...point, I, w: I.map((_, k) => 1.5 - k) };
  const flatten = (result: unknown): ArrayLike<number> => {
    if (result instanceof SparseMatrix) return result.multiply(point.v);
    if (!Array.isArray(result)) return typeof result === 'number' ? [result] : (result as Float64Array);
    return result.map((H: SparseMatrix) => H.multiply(point.v).reduce((sum, t, j) => sum + t * point.v[j], 0));
  };
  const calls = wanted
    .filter((call) => m * problem.n <= MAX_FOR_ALL_HESSIANS || call !== 'cJHx x')
    .map((call): Fact => {
      const [action, ...args] = call.split(' ');
      const result = Reflect.apply(
        Reflect.get(problem, action),
        problem,
        args.map((arg) => vectors[arg]),
      );
      return [`call ${call}`, (result.constructor === Object ? Object.values(result) : [result]).map(flatten)];
    });
  return [...Object.entries(vectors).map(([name, values]) => given(name, values)), ...calls];
}

export function fieldFacts(problem: Problem, base = 0): Fact[] {
  const scalars = ['n', 'm', 'nob', 'nle', 'neq', 'nge', 'objlower', 'objupper'] as const;
  const vectors = ['x0', 'xlower', 'xupper', 'xscale', 'y0', 'clower', 'cupper'] as const;
  return [
    ...scalars.map((key): Fact => [`numbers ${key}`, [[problem[key]]]]),
    // A set-up that calls sin or exp gets the language's own, whose last bit may differ.
    ...vectors.map((key): Fact => [`numbers ${key}`, [problem[key]], Object.keys(problem.params).length && 1e-14]),
    ['numbers lincons', [problem.lincons.map((i) => i + base)]],
    texts('xnames', problem.xnames),
    texts('cnames', problem.cnames),
    texts(
      'xtype',
      problem.xtype.map((kind) => kind[0]),
    ),
  ];
}

/** max|a − b| / max(1, max|b|), as the corpus measures it. NaN agrees with NaN alone. */
export function gap(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (actual.length !== expected.length) return Infinity;
  let [worst, scale] = [0, 1];
  for (let i = 0; i < expected.length; i++) {
    if (Number.isFinite(expected[i])) scale = Math.max(scale, Math.abs(expected[i]));
    if (!Object.is(actual[i], expected[i])) worst = Math.max(worst, Math.abs(actual[i] - expected[i]));
  }
  return Number.isNaN(worst) ? Infinity : worst / scale;
}

/** What is wrong with the answers. Unless a fact says otherwise, fields must be exact; the results of calls may be off by `tolerance`. */
export function misses(facts: readonly Fact[], answers: readonly Answer[], tolerance: number): string[] {
  return facts.flatMap(([request, expected, allowed = request.startsWith('call') ? tolerance : 0], k) => {
    const answer = answers[k];
    const what = request.slice(0, 30);
    if ('error' in answer) return [`${what}: ${answer.error}`];
    if (answer.length !== expected.length) return [`${what}: ${answer.length} results, not ${expected.length}`];
    const error = expected.reduce((worst, part, j) => Math.max(worst, gap(answer[j], part)), 0);
    return error <= allowed ? [] : [`${what}: off by ${error.toExponential(1)}`];
  });
}

export function allFacts(problem: Problem, language: Language, calls = CALLS): Fact[] {
  return [...fieldFacts(problem, INTERPRETERS[language].base), ...actionFacts(problem, pointOf(problem), calls)];
}

export interface Trial {
  readonly problem: Problem;
  readonly name?: string;
  /** The values to set it up with. */
  readonly parameters?: readonly number[];
  readonly style?: ExportStyle;
  /** The default is every field, and every action at one point. */
  readonly facts?: readonly Fact[];
}

/** Exports the problems and runs them in one process. Returns each one's misses. */
export function runTrials(language: Language, trials: readonly Trial[], tolerance: number): string[][] {
  if (!trials.length) return [];
  const files = trials.map(({ problem, name, style }) => exportProblem(problem, { to: language, name, ...style }));
  const scripts = trials.map(({ problem, facts, parameters = [] }, k): Fact[] => [
    [`setup ${files[k].fileName.replace(/\.\w+$/, '')} ${parameters.join(' ')}`, []],
    ...(facts ?? allFacts(problem, language)),
  ]);
  const answers = probe(
    language,
    files,
    scripts.flat().map(([request]) => request),
  );
  // What follows a few misses is mostly their consequence.
  return scripts.map((facts) => misses(facts, answers.splice(0, facts.length), tolerance).slice(0, 3));
}
