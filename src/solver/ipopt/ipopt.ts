import { UnsupportedProblemError } from '../../model/unsupported.js';
import type { Problem } from '../../problem/problem.js';
import { requireContinuous } from '../adapters/requirements.js';
import { checkControls, type Controls, type WarmStart } from '../controls.js';
import type { SolverAnswer, SolveStatus } from '../solver.js';
import { evaluationsOf, type Callback } from './evaluations.js';
import type { Pointer } from './koffi.js';
import { ipoptLibrary, type CallbackName } from './library.js';
import { setOptions } from './options.js';

/** Beside the controls, any of Ipopt's own options, such as `max_iter`. Their names are in lower case. */
export interface IpoptOptions extends Controls {
  readonly [name: Lowercase<string>]: string | number | boolean | undefined;
}

export interface IpoptAnswer extends SolverAnswer {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly zLower: Float64Array;
  readonly zUpper: Float64Array;
  readonly iterations: number;
  readonly message: string;
}

type Iterate = Pick<IpoptAnswer, 'x' | 'y' | 'zLower' | 'zUpper'>;
type Ending = readonly [status: SolveStatus, message: string];

/** By Ipopt's ApplicationReturnStatus. */
const ENDINGS: Readonly<Record<number, Ending>> = {
  0: ['optimal', 'optimal solution found'],
  1: ['optimal', 'solved to an acceptable level'],
  2: ['infeasible', 'converged to a point of local infeasibility'],
  3: ['failed', 'the search direction became too small'],
  4: ['unbounded', 'the iterates diverge'],
  5: ['limit', 'stopped by onIteration'],
  6: ['optimal', 'feasible point found'],
  [-1]: ['limit', 'the iteration limit was reached'],
  [-2]: ['failed', 'the restoration phase failed'],
  [-3]: ['failed', 'a step could not be computed'],
  [-4]: ['limit', 'the limit on processor time was reached'],
  [-5]: ['limit', 'the time limit was reached'],
  [-10]: ['failed', 'too few degrees of freedom: there are more equations than free variables'],
  [-11]: ['failed', 'the problem is not well defined, as when a lower bound exceeds an upper one'],
  [-12]: ['failed', 'an option cannot be used, as when the chosen linear solver is not installed'],
  [-13]: ['failed', 'a function or a derivative is NaN or infinite'],
  [-102]: ['failed', 'there is not enough memory'],
};
const [STOPPED, OUT_OF_TIME] = [5, -5];

/** By default Ipopt ignores given multipliers, and pushes the point well away from the bounds that it had found. */
const WARM_OPTIONS = {
  warm_start_init_point: 'yes',
  warm_start_bound_push: 1e-9,
  warm_start_slack_bound_push: 1e-9,
  warm_start_mult_bound_push: 1e-9,
  mu_init: 1e-6,
};

/** Minimises with the installed Ipopt library, in this thread, on the problem's own derivatives. */
export function solveWithIpopt(problem: Problem, options: IpoptOptions = {}): IpoptAnswer {
  const { timeLimit = Infinity, warmStart, onIteration, ...own } = options;
  checkControls(problem, options);
  requireContinuous(problem, 'Ipopt');
  if (problem.n === 0) throw new UnsupportedProblemError(problem, 'Ipopt needs at least one variable');

  const deadline = performance.now() + 1000 * timeLimit;
  let iterations = 0;
  let isLate = false;
  const afterIteration = (...[mode, iteration, f, primal, dual, mu, , , , stepLength]: number[]): boolean => {
    iterations = iteration;
    const infeasibilities = { primalInfeasibility: primal, dualInfeasibility: dual };
    const verdict = onIteration?.({ iteration, f, ...infeasibilities, mu, stepLength, isRestoration: mode === 1 });
    isLate = performance.now() >= deadline;
    return verdict !== false && !isLate;
  };

  const iterate = firstIterate(problem, warmStart);
  const code = run(problem, iterate, { ...(warmStart?.y && WARM_OPTIONS), ...own }, afterIteration);
  const ending = ENDINGS[code === STOPPED && isLate ? OUT_OF_TIME : code];
  const [status, message] = ending ?? ['failed', `Ipopt failed with code ${code}`];
  return { ...iterate, status, message, iterations };
}

function firstIterate(problem: Problem, start: WarmStart = { x: problem.x0 }): Iterate {
  const x = Float64Array.from(start.x);
  const y = Float64Array.from(start.y ?? problem.y0);
  // At a solution the bounds' multipliers balance ∇L, so missing ones can be recovered from it.
  const fromSlopes = (sign: number): Float64Array =>
    start.y ? problem.Lgxy(x, y).g.map((slope) => Math.max(sign * slope, 0) || 0) : new Float64Array(problem.n);
  return {
    x,
    y,
    zLower: start.zLower ? Float64Array.from(start.zLower) : fromSlopes(1),
    zUpper: start.zUpper ? Float64Array.from(start.zUpper) : fromSlopes(-1),
  };
}

/** Overwrites `iterate` with the last one, and returns Ipopt's code. */
function run(problem: Problem, iterate: Iterate, options: Record<string, unknown>, afterIteration: Callback): number {
  const ipopt = ipoptLibrary();
  const { koffi } = ipopt;
  const evaluations = evaluationsOf(problem, koffi, options.hessian_approximation !== 'limited-memory');
  const registered: Pointer[] = [];
  // An exception cannot pass through Ipopt. It is kept, and every callback fails until Ipopt gives up.
  const thrown: unknown[] = [];
  const register = (name: CallbackName): Pointer => {
    const callback = name === 'iteration' ? afterIteration : evaluations[name];
    const guarded = (...args: never[]): number => {
      try {
        return Number(thrown.length === 0 && callback(...args));
      } catch (error) {
        thrown.push(error);
        return 0;
      }
    };
    registered.push(koffi.register(guarded, ipopt.callbackTypes[name]));
    return registered[registered.length - 1];
  };

  let handle: Pointer | null = null;
  try {
    const { n, m, xlower, xupper, clower, cupper } = problem;
    handle = ipopt.CreateIpoptProblem(
      ...[n, xlower, xupper, m, m ? clower : null, m ? cupper : null],
      ...[evaluations.jacobianSize, evaluations.hessianSize, 0],
      ...(['objective', 'constraints', 'gradient', 'jacobian', 'hessian'] as const).map(register),
    ) as Pointer | null;
    if (!handle) throw new UnsupportedProblemError(problem, 'Ipopt refuses its sizes');
    ipopt.SetIntermediateCallback(handle, register('iteration'));
    setOptions(ipopt, handle, options);
    const { x, y, zLower, zUpper } = iterate;
    // An empty array has no address, and a warm start fails without one for y.
    const code = ipopt.IpoptSolve(handle, x, null, null, m ? y : new Float64Array(1), zLower, zUpper, null) as number;
    if (thrown.length) throw thrown[0];
    return code;
  } finally {
    if (handle) ipopt.FreeIpoptProblem(handle);
    for (const callback of registered) koffi.unregister(callback);
  }
}
