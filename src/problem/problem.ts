import type { Decimal } from 'decimal.js';
import { compile, type Compiled } from '../engines/compile.js';
import type { CompiledOptions } from '../engines/compiled/engine.js';
import { decimalEngine } from '../engines/decimal/engine.js';
import { roundFields } from '../engines/decimal/fields.js';
import type { DerivativeSource } from '../model/derivatives.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import type { Model } from '../model/model.js';
import { Actions } from './actions.js';
import { createNlp, type Nlp } from './nlp.js';

/** The actions on Decimals. They take numbers, strings and Decimals. */
export type DecimalProblem = Actions<Decimal[], Decimal.Value>;

/** An optimisation problem, from SIF or the DSL, evaluated in double precision. */
export class Problem extends Actions {
  /** Where the derivatives come from. */
  readonly derivatives: DerivativeSource;
  readonly #limits: Limits;
  readonly #nlp: Nlp;

  readonly #compiled: Compiled;

  /** @internal The model of `twin`, whose kernels are shared, may differ in its parameters, bounds and start values. */
  constructor(model: Model, options: CompiledOptions = {}, twin?: Problem) {
    const { derivatives = 'ad', limits } = options;
    const compiled = twin && #compiled in twin ? twin.#compiled.with(model) : compile(model, options);
    super(model, compiled.engine, twin);
    this.#compiled = compiled;
    this.derivatives = derivatives;
    this.#limits = Object.freeze({ ...DEFAULT_LIMITS, ...limits });
    this.#nlp = createNlp(compiled.evaluator, this.n, this.m);
  }

  get limits(): Limits {
    return this.#limits;
  }

  /** The interface for solvers, which writes into the caller's arrays. */
  get nlp(): Nlp {
    return this.#nlp;
  }

  /** The same problem with its data, its inputs and the result of every operation rounded to `ndigits` digits. */
  withDigits(ndigits: number): DecimalProblem {
    const engine = decimalEngine(this.model, ndigits, { derivatives: this.derivatives, limits: this.limits });
    return new Actions(roundFields(this.model, ndigits), engine);
  }
}
