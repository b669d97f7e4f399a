import { boundsWithBinaries } from '../../model/binary-bounds.js';
import { degreeOfGroups } from '../../model/degree.js';
import type { SparseMatrix } from '../../problem/matrix.js';
import { CutegradError } from '../../model/errors.js';
import { UnsupportedProblemError } from '../../model/unsupported.js';
import type { Problem } from '../../problem/problem.js';
import { withoutPoint, type SolverAnswer, type SolveStatus } from '../solver.js';

interface Compressed {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

interface HighsData {
  readonly numCols: number;
  readonly numRows: number;
  readonly offset?: number;
  readonly colCost: Float64Array;
  readonly colLower: Float64Array;
  readonly colUpper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly matrix: Compressed & { readonly format: 'csr'; readonly numRows: number; readonly numCols: number };
  readonly integrality?: Int32Array;
  readonly hessian?: Compressed & { readonly format: 'square'; readonly dimension: number };
}

type HighsOptions = Readonly<Record<string, boolean | number | string>>;

/** What we use of the object that the default export of 'highs' resolves to. */
export interface Highs {
  readonly constants: { readonly modelStatus: Readonly<Record<string, number>> };
  createModel(): {
    readonly options: { set(options: HighsOptions): unknown };
    readonly info?: { get(name: string): unknown };
    passModel(data: HighsData): unknown;
    run(): { readonly modelStatus: number };
    getSolution(): { readonly colValue: Float64Array; readonly rowDual: Float64Array };
    dispose(): void;
  };
}

/** By the names of HiGHS's model statuses. Any other is a failure. */
const STATUSES: Readonly<Record<string, SolveStatus>> = {
  optimal: 'optimal',
  infeasible: 'infeasible',
  unbounded: 'unbounded',
  objectiveBound: 'limit',
  objectiveTarget: 'limit',
  timeLimit: 'limit',
  iterationLimit: 'limit',
  solutionLimit: 'limit',
  interrupted: 'limit',
};
/** Of HiGHS's solution statuses. Without a solution, its arrays hold zeros or a point that means nothing. */
const FEASIBLE = 2;

/** Solves a linear, mixed-integer linear or convex quadratic problem. `options` are HiGHS's own. */
export function solveWithHighs(highs: Highs, problem: Problem, options: HighsOptions = {}): SolverAnswer {
  const data = coefficientsOf(problem);
  const model = highs.createModel();
  try {
    for (const [name, value] of Object.entries({ output_flag: false, ...options })) {
      try {
        model.options.set({ [name]: value });
      } catch (cause) {
        throw new CutegradError(`HiGHS has no option ${name}, or it cannot be ${value}`, { cause });
      }
    }
    model.passModel(data);
    const { modelStatus } = model.run();
    const { colValue, rowDual } = model.getSolution();
    const message = Object.entries(highs.constants.modelStatus).find(([, code]) => code === modelStatus)?.[0];
    const status = STATUSES[message ?? ''] ?? 'failed';
    const has = (solution: string): boolean => status === 'optimal' || model.info?.get(solution) === FEASIBLE;
    if (!has('primal_solution_status')) return withoutPoint(problem, status, message);
    return {
      x: colValue,
      // HiGHS's Lagrangian is f − yᵀc, and an integer problem has no multipliers.
      y: data.integrality || !has('dual_solution_status') ? undefined : rowDual.map((dual) => 0 - dual),
      status,
      message,
    };
  } catch (error) {
    // HiGHS says only that the call failed.
    const isRefusal = data.hessian && (error as { operation?: string }).operation === 'run';
    if (isRefusal) throw new UnsupportedProblemError(problem, 'HiGHS fails on it, as it does on nonconvex objectives');
    throw error;
  } finally {
    model.dispose();
  }
}

/** The values and derivatives at 0 are the coefficients. */
function coefficientsOf(problem: Problem): HighsData {
  const { n, m, model } = problem;
  if (degreeOfGroups(model, model.objective.groups) > 2) {
    throw new UnsupportedProblemError(problem, 'HiGHS needs a linear or quadratic objective');
  }
  if (degreeOfGroups(model, model.constraints.groups) > 1) {
    throw new UnsupportedProblemError(problem, 'HiGHS needs linear constraints');
  }

  const origin = new Float64Array(n);
  const { f, g, H } = problem.fgHx(origin);
  const { c, J } = problem.cJx(origin);
  const integrality = Int32Array.from(problem.xtype, (kind) => Number(kind !== 'real'));
  const [isQuadratic, isInteger] = [H.values.some(Boolean), integrality.some(Boolean)];
  if (isQuadratic && isInteger) {
    throw new UnsupportedProblemError(problem, 'HiGHS takes integer variables only with a linear objective');
  }
  const { lower, upper } = boundsWithBinaries(model.variables);
  return {
    numCols: n,
    numRows: m,
    offset: f,
    colCost: g,
    colLower: lower,
    colUpper: upper,
    rowLower: problem.clower.map((bound, i) => bound - c[i]),
    rowUpper: problem.cupper.map((bound, i) => bound - c[i]),
    matrix: { format: 'csr', numRows: m, numCols: n, ...compress(J) },
    integrality: isInteger ? integrality : undefined,
    hessian: isQuadratic ? { format: 'square', dimension: n, ...compress(H) } : undefined,
  };
}

function compress(matrix: SparseMatrix): Compressed {
  const { rowStart, cols, values } = matrix.toCsr();
  return { starts: rowStart, indices: cols, values };
}
