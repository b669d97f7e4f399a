import type { TensorBackend } from '../../engines/tfjs/backend-names.js';
import { CutegradError } from '../../model/errors.js';
import { LimitError } from '../../model/limits.js';
import type { Problem } from '../../problem/problem.js';
import { loadProblem } from '../load.js';
import { note, print, printJson } from '../output.js';
import type { ProblemFlags } from '../problem-options.js';
import { perform, type ActionName, type Evaluator, type Inputs, type Results, type Vector } from './actions.js';
import { readInputs, type InputFlags } from './inputs.js';
import { showEvaluation } from './show.js';

export const ENGINES = ['compiled', 'tfjs', 'decimal'] as const;

type EngineName = (typeof ENGINES)[number];

export interface EvalFlags extends ProblemFlags, InputFlags {
  readonly action?: ActionName;
  readonly engine?: EngineName;
  readonly backend?: TensorBackend;
  readonly ndigits?: number;
  readonly all?: boolean;
  readonly json?: boolean;
}

export async function runEval(source: string, flags: EvalFlags): Promise<void> {
  const { action, backend, ndigits } = flags;
  const engine = chooseEngine(flags);
  const problem = await loadProblem(source, flags);
  if (engine === 'decimal') (await import('./memory.js')).requireRoomForDecimals(problem.model, action);
  const inputs = readInputs(problem, action, flags, engine === 'decimal');
  const evaluator = await openEngine(problem, engine, flags);
  const results = action ? perform(evaluator, action, inputs) : overview(evaluator, problem, inputs);

  const { name, n, m, params } = problem;
  if (flags.json) await printJson({ ...results, ...inputs, name, n, m, params, action, engine, backend, ndigits });
  else print(showEvaluation(problem, { ...inputs, ...results }, flags.all ?? false));
  warnUnlessFinite(results);
}

function chooseEngine({ engine, backend, ndigits, derivatives }: EvalFlags): EngineName {
  const implied = ndigits !== undefined ? 'decimal' : backend && 'tfjs';
  const chosen = engine ?? implied ?? 'compiled';
  if (backend && chosen !== 'tfjs') {
    throw new CutegradError(`--backend is for the tfjs engine, not the ${chosen} one`);
  }
  if (ndigits !== undefined && chosen !== 'decimal') {
    throw new CutegradError(`--ndigits is for the decimal engine, not the ${chosen} one`);
  }
  if (ndigits === undefined && chosen === 'decimal') {
    throw new CutegradError('the decimal engine needs --ndigits');
  }
  if (derivatives === 'sif' && chosen === 'tfjs') {
    throw new CutegradError('the tfjs engine never uses G and H cards: drop --derivatives sif');
  }
  return chosen;
}

async function openEngine(problem: Problem, engine: EngineName, { ndigits, backend }: EvalFlags): Promise<Evaluator> {
  if (ndigits !== undefined) return problem.withDigits(ndigits);
  if (engine === 'compiled') return problem;
  const { withTensors } = await import('../../tfjs.js');
  return withTensors(problem, { backend });
}

/** f and c with their derivatives, less any matrix that is over the limit. */
function overview(evaluator: Evaluator, { hasObjective, m }: Problem, inputs: Inputs): Results {
  const withFallback = (action: ActionName, fallback: ActionName): Results => {
    try {
      return perform(evaluator, action, inputs);
    } catch (error) {
      if (!(error instanceof LimitError && error.limit === 'nonzeros')) throw error;
      note(`warning: a matrix is left out: ${error.message}`);
      return perform(evaluator, fallback, inputs);
    }
  };
  const objective = hasObjective ? withFallback('fgHx', 'fgx') : perform(evaluator, 'fx', inputs);
  return m > 0 ? { ...objective, ...withFallback('cJx', 'cx') } : objective;
}

function warnUnlessFinite({ f, L, J, H, ...vectors }: Results): void {
  const matrices = { J: J ? [J.values] : [], H: [H ?? []].flat().map(({ values }) => values) };
  const parts: [string, Vector[]][] = [
    ['f', [[f ?? 0]]],
    ['L', [[L ?? 0]]],
    ...Object.entries(vectors).map(([name, vector]): [string, Vector[]] => [name, [vector]]),
    ...Object.entries(matrices),
  ];
  const names = parts.filter(([, list]) => !list.every(isFiniteThroughout)).map(([name]) => name);
  if (names.length > 0) note(`warning: not finite at this point: ${names.join(', ')}`);
}

/** A Decimal can be finite beyond the range of a double, so it is judged by its text. */
function isFiniteThroughout(vector: Vector): boolean {
  if (vector instanceof Float64Array) return vector.every(Number.isFinite);
  return Array.from(vector).every((value) => !/NaN|Infinity/.test(value.toString()));
}
