import type { Combination, Engine, Selection, Vector } from '../engines/engine.js';
import type { Model, Triplets } from '../model/model.js';
import { checkLength, readSelection } from './arguments.js';
import { Fields } from './fields.js';
import { matricesOf, SparseMatrix } from './matrix.js';

type Indices = ArrayLike<number>;

const OBJECTIVE = { objective: true } as const;

/**
 * The 22 actions, over any engine, with L(x, y) = f(x) + yᵀc(x).
 * Those with an I in their name use only the constraints listed in I; y and w then have I's length.
 */
export class Actions<Values extends Vector = Float64Array, Entry = number> extends Fields {
  readonly #engine: Engine<Values, Entry>;

  /** @internal */
  constructor(model: Model, engine: Engine<Values, Entry>, twin?: Fields) {
    super(model, twin);
    this.#engine = engine;
  }

  /** f(x) */
  fx(x: ArrayLike<Entry>): Values[number] {
    return this.#engine.value(this.#point(x), OBJECTIVE);
  }

  /** f(x) and its gradient. */
  fgx(x: ArrayLike<Entry>): { f: Values[number]; g: Values } {
    const { value, gradient } = this.#engine.gradient(this.#point(x), OBJECTIVE);
    return { f: value, g: gradient };
  }

  /** f(x), its gradient and its Hessian. */
  fgHx(x: ArrayLike<Entry>): { f: Values[number]; g: Values; H: SparseMatrix<Values, Entry> } {
    const { L, g, H } = this.#secondOrder(x, OBJECTIVE);
    return { f: L, g, H };
  }

  /** ∇²f(x)·v */
  fHxv(x: ArrayLike<Entry>, v: ArrayLike<Entry>): Values {
    return this.#engine.hessianProduct(this.#point(x), OBJECTIVE, this.#point(v, 'v'));
  }

  /** c(x) */
  cx(x: ArrayLike<Entry>): Values {
    return this.#engine.constraints(this.#point(x), undefined);
  }

  /** c(x) and its Jacobian. */
  cJx(x: ArrayLike<Entry>): { c: Values; J: SparseMatrix<Values, Entry> } {
    return this.#jacobian(x, undefined);
  }

  /** c(x), its Jacobian, and the Hessian of each constraint. */
  cJHx(x: ArrayLike<Entry>): {
    c: Values;
    J: SparseMatrix<Values, Entry>;
    H: SparseMatrix<Values, Entry>[];
  } {
    return { ...this.#jacobian(x, undefined), H: this.#constraintHessians(x, undefined) };
  }

  /** J(x)·v */
  cJxv(x: ArrayLike<Entry>, v: ArrayLike<Entry>): Values {
    return this.#engine.jacobianProduct(this.#point(x), undefined, this.#point(v, 'v'));
  }

  /** J(x)ᵀ·w */
  cJtxv(x: ArrayLike<Entry>, w: ArrayLike<Entry>): Values {
    return this.#engine.gradient(this.#point(x), this.#weighted(w, undefined)).gradient;
  }

  /** L(x, y) */
  Lxy(x: ArrayLike<Entry>, y: ArrayLike<Entry>): Values[number] {
    return this.#engine.value(this.#point(x), this.#lagrangian(y, undefined));
  }

  /** L(x, y) and its gradient in x. */
  Lgxy(x: ArrayLike<Entry>, y: ArrayLike<Entry>): { L: Values[number]; g: Values } {
    return this.#firstOrder(x, this.#lagrangian(y, undefined));
  }

  /** L(x, y), and its gradient and Hessian in x. */
  LgHxy(x: ArrayLike<Entry>, y: ArrayLike<Entry>): { L: Values[number]; g: Values; H: SparseMatrix<Values, Entry> } {
    return this.#secondOrder(x, this.#lagrangian(y, undefined));
  }

  /** ∇²L(x, y)·v */
  LHxyv(x: ArrayLike<Entry>, y: ArrayLike<Entry>, v: ArrayLike<Entry>): Values {
    return this.#engine.hessianProduct(this.#point(x), this.#lagrangian(y, undefined), this.#point(v, 'v'));
  }

  cIx(x: ArrayLike<Entry>, I: Indices): Values {
    return this.#engine.constraints(this.#point(x), this.#select(I));
  }

  cIJx(x: ArrayLike<Entry>, I: Indices): { c: Values; J: SparseMatrix<Values, Entry> } {
    return this.#jacobian(x, this.#select(I));
  }

  cIJHx(
    x: ArrayLike<Entry>,
    I: Indices,
  ): {
    c: Values;
    J: SparseMatrix<Values, Entry>;
    H: SparseMatrix<Values, Entry>[];
  } {
    const selection = this.#select(I);
    return { ...this.#jacobian(x, selection), H: this.#constraintHessians(x, selection) };
  }

  cIJxv(x: ArrayLike<Entry>, v: ArrayLike<Entry>, I: Indices): Values {
    return this.#engine.jacobianProduct(this.#point(x), this.#select(I), this.#point(v, 'v'));
  }

  cIJtxv(x: ArrayLike<Entry>, w: ArrayLike<Entry>, I: Indices): Values {
    return this.#engine.gradient(this.#point(x), this.#weighted(w, this.#select(I))).gradient;
  }

  LIxy(x: ArrayLike<Entry>, y: ArrayLike<Entry>, I: Indices): Values[number] {
    return this.#engine.value(this.#point(x), this.#lagrangian(y, this.#select(I)));
  }

  LIgxy(x: ArrayLike<Entry>, y: ArrayLike<Entry>, I: Indices): { L: Values[number]; g: Values } {
    return this.#firstOrder(x, this.#lagrangian(y, this.#select(I)));
  }

  LIgHxy(
    x: ArrayLike<Entry>,
    y: ArrayLike<Entry>,
    I: Indices,
  ): { L: Values[number]; g: Values; H: SparseMatrix<Values, Entry> } {
    return this.#secondOrder(x, this.#lagrangian(y, this.#select(I)));
  }

  LIHxyv(x: ArrayLike<Entry>, y: ArrayLike<Entry>, v: ArrayLike<Entry>, I: Indices): Values {
    return this.#engine.hessianProduct(this.#point(x), this.#lagrangian(y, this.#select(I)), this.#point(v, 'v'));
  }

  #firstOrder(x: ArrayLike<Entry>, of: Combination<Values>): { L: Values[number]; g: Values } {
    const { value, gradient } = this.#engine.gradient(this.#point(x), of);
    return { L: value, g: gradient };
  }

  #secondOrder(
    x: ArrayLike<Entry>,
    of: Combination<Values>,
  ): { L: Values[number]; g: Values; H: SparseMatrix<Values, Entry> } {
    return { ...this.#firstOrder(x, of), H: this.#matrix(this.n, this.#engine.hessian(this.#point(x), of)) };
  }

  #jacobian(x: ArrayLike<Entry>, selection: Selection): { c: Values; J: SparseMatrix<Values, Entry> } {
    const { values, jacobian } = this.#engine.jacobian(this.#point(x), selection);
    return { c: values, J: this.#matrix(values.length, jacobian) };
  }

  #constraintHessians(x: ArrayLike<Entry>, selection: Selection): SparseMatrix<Values, Entry>[] {
    return matricesOf(this.#engine.constraintHessians(this.#point(x), selection), this.n, this.#engine.numbers);
  }

  #matrix(height: number, triplets: Triplets<Values>): SparseMatrix<Values, Entry> {
    return new SparseMatrix([height, this.n], triplets, this.#engine.numbers);
  }

  #point(entries: ArrayLike<Entry>, name = 'x'): Values {
    checkLength(entries, name, this.n, 'n');
    return this.#engine.numbers.read(entries, name);
  }

  #select(I: Indices): Int32Array {
    return readSelection(I, this.m);
  }

  #weighted(weights: ArrayLike<Entry>, selection: Selection, name = 'w'): Combination<Values> {
    checkLength(weights, name, selection?.length ?? this.m, selection ? "I's length" : 'm');
    return { objective: false, multipliers: this.#engine.numbers.read(weights, name), selection };
  }

  #lagrangian(y: ArrayLike<Entry>, selection: Selection): Combination<Values> {
    return { ...this.#weighted(y, selection, 'y'), objective: true };
  }
}
