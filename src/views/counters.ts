import type { Model } from '../model/model.js';
import type { Actions } from '../problem/actions.js';
import type { Fields } from '../problem/fields.js';
import type { Nlp } from '../problem/nlp.js';
import { Problem } from '../problem/problem.js';

/** How often each quantity has been asked for. One call may ask for several. */
export interface Counts {
  objective: number;
  gradient: number;
  constraints: number;
  jacobian: number;
  /** Products with J or Jᵀ. */
  jacobianProduct: number;
  hessian: number;
  hessianProduct: number;
}

export interface CountedProblem extends Problem {
  readonly counts: Readonly<Counts>;
  resetCounts(): void;
}

type ActionName = Exclude<keyof Actions, keyof Fields>;

const LAGRANGIAN = ['objective', 'constraints'] as const;
const LAGRANGIAN_GRADIENT = [...LAGRANGIAN, 'gradient', 'jacobianProduct'] as const;

const ASKED_FOR: Record<ActionName, readonly (keyof Counts)[]> = {
  fx: ['objective'],
  fgx: ['objective', 'gradient'],
  fgHx: ['objective', 'gradient', 'hessian'],
  fHxv: ['hessianProduct'],
  cx: ['constraints'],
  cIx: ['constraints'],
  cJx: ['constraints', 'jacobian'],
  cIJx: ['constraints', 'jacobian'],
  cJHx: ['constraints', 'jacobian', 'hessian'],
  cIJHx: ['constraints', 'jacobian', 'hessian'],
  cJxv: ['jacobianProduct'],
  cIJxv: ['jacobianProduct'],
  cJtxv: ['jacobianProduct'],
  cIJtxv: ['jacobianProduct'],
  Lxy: LAGRANGIAN,
  LIxy: LAGRANGIAN,
  Lgxy: LAGRANGIAN_GRADIENT,
  LIgxy: LAGRANGIAN_GRADIENT,
  LgHxy: [...LAGRANGIAN_GRADIENT, 'hessian'],
  LIgHxy: [...LAGRANGIAN_GRADIENT, 'hessian'],
  LHxyv: ['hessianProduct'],
  LIHxyv: ['hessianProduct'],
};

/** The counts that a problem adds to. The symbol is registered, as a solver may import its own copy of cutegrad. */
const TALLIES = Symbol.for('cutegrad.tallies');
type Tallied = Problem & { readonly [TALLIES]?: readonly Counts[] };

/** What a problem from the DSL has beside, other than `withParameters`. None of them evaluates f or c. */
const MODEL_READERS = ['evaluate', 'indexOf', 'pick'] as const;
type ModelMethod = (typeof MODEL_READERS)[number] | 'withParameters';

/** The same problem, counting the evaluations made through it and through the views made of it. */
export function withCounters<Source extends Problem>(
  problem: Source,
): CountedProblem & Pick<Source, keyof Source & ModelMethod>;
export function withCounters(problem: Problem): CountedProblem;
export function withCounters(problem: Tallied): CountedProblem {
  const counts = noCounts();
  const resetCounts = (): void => void Object.assign(counts, noCounts());
  return Object.assign(countedTwin(problem, [...(problem[TALLIES] ?? []), counts]), { counts, resetCounts });
}

/** A problem for `model` with the options of `parent`. Whatever counts the parent's evaluations counts its too. */
export function derive(parent: Tallied, model: Model): Problem {
  const { derivatives, limits } = parent;
  return addCounting(new Problem(model, { derivatives, limits }), parent[TALLIES] ?? []);
}

function countedTwin(problem: Problem, tallies: readonly Counts[]): Problem {
  const { model, derivatives, limits } = problem;
  const twin = addCounting(new Problem(model, { derivatives, limits }, problem), tallies);
  if (!('withParameters' in problem)) return twin;
  const built = problem as Problem & Record<ModelMethod, (...args: unknown[]) => Problem>;
  for (const name of MODEL_READERS) Object.defineProperty(twin, name, { value: built[name].bind(built) });
  const withParameters = (values: unknown): Problem => countedTwin(built.withParameters(values), tallies);
  return Object.defineProperty(twin, 'withParameters', { value: withParameters });
}

function addCounting(problem: Problem, tallies: readonly Counts[]): Problem {
  if (!tallies.length) return problem;

  const count = (quantity: keyof Counts): void => {
    for (const tally of tallies) tally[quantity]++;
  };
  for (const [name, quantities] of Object.entries(ASKED_FOR)) {
    const action = problem[name as ActionName];
    const value = (...args: unknown[]): unknown => {
      quantities.forEach(count);
      return Reflect.apply(action, problem, args);
    };
    Object.defineProperty(problem, name, { value });
  }
  return Object.defineProperties(problem, {
    nlp: { value: countingNlp(problem.nlp, count) },
    [TALLIES]: { value: tallies },
  });
}

function noCounts(): Counts {
  return { objective: 0, gradient: 0, constraints: 0, jacobian: 0, jacobianProduct: 0, hessian: 0, hessianProduct: 0 };
}

/** Spelled out, since rest arguments would allocate on every call. */
function countingNlp(nlp: Nlp, count: (quantity: keyof Counts) => void): Nlp {
  return {
    get nnzj() {
      return nlp.nnzj;
    },
    get nnzh() {
      return nlp.nnzh;
    },
    jacStructure: nlp.jacStructure,
    hessStructure: nlp.hessStructure,
    obj(x) {
      count('objective');
      return nlp.obj(x);
    },
    objGrad(x, g) {
      count('objective');
      count('gradient');
      return nlp.objGrad(x, g);
    },
    cons(x, c) {
      count('constraints');
      nlp.cons(x, c);
    },
    consJac(x, c, values) {
      count('constraints');
      count('jacobian');
      nlp.consJac(x, c, values);
    },
    jprod(x, v, out) {
      count('jacobianProduct');
      nlp.jprod(x, v, out);
    },
    jtprod(x, w, out) {
      count('jacobianProduct');
      nlp.jtprod(x, w, out);
    },
    hess(x, y, objWeight, values) {
      count('hessian');
      nlp.hess(x, y, objWeight, values);
    },
    hprod(x, y, objWeight, v, out) {
      count('hessianProduct');
      nlp.hprod(x, y, objWeight, v, out);
    },
    hprodAt(x, y, objWeight) {
      const product = nlp.hprodAt(x, y, objWeight);
      return (v, out) => {
        count('hessianProduct');
        product(v, out);
      };
    },
  };
}
