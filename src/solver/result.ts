import type { ByConstraint, Constraints } from '../dsl/constraints.js';
import type { BuiltProblem, Readable, ValueOf } from '../dsl/problem.js';
import { CutegradError } from '../model/errors.js';
import type { Problem } from '../problem/problem.js';
import type { SolveStatus } from './solver.js';
import type { Verdict } from './verdict.js';

/** What `solve` found. */
export class SolveResult {
  /** 'optimal' only if the solver says so and our measures agree. */
  readonly status: SolveStatus;
  /** A built-in solver's name, or the path of the program that ran. */
  readonly solver: string;
  /** Why the solver stopped, and our objection if we have one. */
  readonly message: string;
  /** The objective as the model states it, so a maximum has its own sign. */
  readonly f: number;
  /** NaN throughout if the solver gave no point. */
  readonly x: Float64Array;
  /** Multipliers for L = f + yᵀc, with the f that is minimised. Absent without a point, or with integer variables. */
  readonly y?: Float64Array;
  /** The multipliers of the bounds on x, from Ipopt's library. */
  readonly zLower?: Float64Array;
  readonly zUpper?: Float64Array;
  /** `constraintViolation` and `optimality` at x and y. */
  readonly violation: number;
  readonly optimality: number;
  /** From Ipopt's library. */
  readonly iterations?: number;
  readonly seconds: number;
  readonly #problem: Problem;
  /** Of the variables and of the constraints by name, made at first use. */
  readonly #indices = new Map<string, Map<string, number>>();

  /** @internal */
  constructor(problem: Problem, solver: string, verdict: Verdict, seconds: number) {
    this.#problem = problem;
    this.status = verdict.status;
    this.solver = solver;
    this.message = verdict.message;
    this.f = verdict.x.every(Number.isFinite) ? withUserSign(problem, problem.fx(verdict.x)) : NaN;
    this.x = verdict.x;
    this.y = verdict.y;
    this.zLower = verdict.zLower;
    this.zUpper = verdict.zUpper;
    this.violation = verdict.violation;
    this.optimality = verdict.optimality;
    this.iterations = verdict.iterations;
    this.seconds = seconds;
  }

  /** The value of a variable, array or expression of the model, in its shape, or of the variable of that name. */
  value(name: string): number;
  value<const What extends Readable>(what: What): ValueOf<What>;
  value(what: Readable | string): unknown {
    if (typeof what === 'string') return this.x[this.#indexOf(what, this.#problem.xnames, 'variable')];
    return this.#built().evaluate(what, this.x);
  }

  /**
   * The multipliers of what `subjectTo` returned, in its shape, or of the constraint of that name. They are not
   * negative at an upper bound, and not positive at a lower one.
   */
  dual(name: string): number;
  dual<Index extends unknown[]>(constraints: Constraints<Index>): ByConstraint<Index>;
  dual(what: Constraints<unknown[]> | string): unknown {
    if (typeof what === 'string') return this.#multipliers()[this.#indexOf(what, this.#problem.cnames, 'constraint')];
    return this.#built().pick(what, this.#multipliers());
  }

  /** Not by instanceof, since a counted problem or another copy of cutegrad has these methods too. */
  #built(): BuiltProblem {
    if ('evaluate' in this.#problem) return this.#problem as BuiltProblem;
    throw new CutegradError(`${this.#problem.name} does not come straight from a model, so ask for its parts by name`);
  }

  #multipliers(): Float64Array {
    if (this.y) return this.y;
    const cause = Number.isNaN(this.violation) ? 'the solver gave no point' : 'it has integer variables';
    throw new CutegradError(`${this.#problem.name} has no duals: ${cause}`);
  }

  #indexOf(name: string, names: readonly string[], noun: string): number {
    const indices = this.#indices.get(noun) ?? new Map(names.map((known, k) => [known, k]));
    this.#indices.set(noun, indices);
    const index = indices.get(name);
    if (index === undefined) throw new CutegradError(`${this.#problem.name} has no ${noun} called ${name}`);
    return index;
  }
}

/** A problem always minimises, so its f is the negative of what a model maximises. */
export function withUserSign({ model }: Problem, f: number): number {
  return model.objective.negated ? 0 - f : f;
}
