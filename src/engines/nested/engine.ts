import type { Triplets } from '../../model/model.js';
import { selectedGroups } from '../assembly/structure.js';
import type { Combination, Engine, MatrixList, Numbers, Selection, Vector } from '../engine.js';
import type { Elimination } from './elimination.js';
import { gatherValues } from './links.js';
import { Patterns } from './patterns.js';

/** An engine for a model with intermediates, over any engine for plain models. */
export class NestedEngine<Values extends Vector, Entry> implements Engine<Values, Entry> {
  readonly numbers: Numbers<Values, Entry>;
  private readonly outer: Engine<Values, Entry>;
  private readonly inner: Engine<Values, Entry>;

  constructor(
    private readonly elimination: Elimination<Values, Entry>,
    private readonly parameters: Values,
    private readonly patterns = new Patterns(elimination as Elimination<Values, unknown>),
  ) {
    ({ outer: this.outer, inner: this.inner } = elimination.lifted);
    this.numbers = this.outer.numbers;
  }

  value(x: Values, of: Combination<Values>): Values[number] {
    return this.outer.value(this.at(x), of);
  }

  gradient(x: Values, of: Combination<Values>): { value: Values[number]; gradient: Values } {
    const { value, gradient } = this.outer.gradient(this.at(x), of);
    return { value, gradient: this.byVariables(gradient) };
  }

  hessian(x: Values, of: Combination<Values>): Triplets<Values> {
    const inputs = this.at(x);
    const part = this.patterns.partOf(of);
    const values = gatherValues(
      this.outer.gradient(inputs, of).gradient,
      part.inputs,
      this.numbers.zeros(part.inputs.length),
    );
    return part.hessian(
      { cols: part.inputs, values },
      this.outer.hessian(inputs, of),
      this.inner.constraintHessians(inputs, undefined),
    );
  }

  /** The lifted Hessian of L + λᵀG times (v, ż), pulled back. */
  hessianProduct(x: Values, of: Combination<Values>, v: Values): Values {
    const { elimination, numbers } = this;
    const inputs = this.at(x);
    const tangents = numbers.zeros(inputs.length);
    const isFinite = elimination.pushForward(v, tangents);
    const multiply = (engine: Engine<Values, Entry>, of: Combination<Values>): Values =>
      isFinite
        ? engine.hessianProduct(inputs, of, tangents)
        : this.times(engine.hessian(inputs, of), tangents, inputs.length);

    const product = multiply(this.outer, of);
    const { length } = elimination.dependencies.curved;
    if (!length) return this.byVariables(product);
    const adjoints = elimination.pullBack(this.outer.gradient(inputs, of).gradient);
    const rest = multiply(this.inner, {
      objective: false,
      multipliers: elimination.multipliers(adjoints, numbers.zeros(length)),
    });
    const one = elimination.numbers.read([1], 'unit')[0];
    for (let k = 0; k < product.length; k++) product[k] = numbers.multiplyAdd(product[k], one, rest[k]);
    return this.byVariables(product);
  }

  constraints(x: Values, selection: Selection): Values {
    return this.outer.constraints(this.at(x), selection);
  }

  jacobian(x: Values, selection: Selection): { values: Values; jacobian: Triplets<Values> } {
    const { values, jacobian: lifted } = this.outer.jacobian(this.at(x), selection);
    const reduced = this.patterns.jacobian(lifted, selection);
    const entries = this.numbers.zeros(reduced.cols.length);
    reduced.evaluate(lifted.values, entries);
    return { values, jacobian: { rows: reduced.rows.slice(), cols: reduced.cols.slice(), values: entries } };
  }

  jacobianProduct(x: Values, selection: Selection, v: Values): Values {
    const inputs = this.at(x);
    const tangents = this.numbers.zeros(inputs.length);
    if (this.elimination.pushForward(v, tangents)) return this.outer.jacobianProduct(inputs, selection, tangents);
    const { values, jacobian } = this.outer.jacobian(inputs, selection);
    return this.times(jacobian, tangents, values.length);
  }

  constraintHessians(x: Values, selection: Selection): MatrixList<Values> {
    const inputs = this.at(x);
    const { jacobian } = this.outer.jacobian(inputs, selection);
    const outer = this.outer.constraintHessians(inputs, selection);
    const inner = this.inner.constraintHessians(inputs, undefined);
    let end = 0;
    return Array.from(selectedGroups(this.elimination.dependencies.model, selection), (group, row) => {
      const from = end;
      while (jacobian.rows[end] === row) end++;
      const gradient = { cols: jacobian.cols.subarray(from, end), values: this.slice(jacobian.values, from, end) };
      return this.patterns.part([group]).hessian(gradient, outer.at(row) as Triplets<Values>, inner);
    });
  }

  private at(x: Values): Values {
    return this.elimination.at(x, this.parameters);
  }

  private byVariables(byInputs: Values): Values {
    return this.slice(this.elimination.pullBack(byInputs), 0, this.elimination.n);
  }

  private slice(values: Values, from: number, to: number): Values {
    const part = this.numbers.zeros(to - from);
    for (let k = from; k < to; k++) part[k - from] = values[k];
    return part;
  }

  /** An engine's own product cannot tell that an entry of 0, from a branch not taken, stops an infinite tangent. */
  private times({ rows, cols, values }: Triplets<Values>, tangents: Values, height: number): Values {
    const { numbers } = this;
    const product = numbers.zeros(height);
    rows.forEach((row, k) => {
      if (!numbers.isZero(values[k])) product[row] = numbers.multiplyAdd(product[row], values[k], tangents[cols[k]]);
    });
    return product;
  }
}
