import { DEFAULT_LIMITS } from '../../model/limits.js';
import type { Engine, Numbers, Vector } from '../engine.js';
import { FLOAT64_NUMBERS } from '../float64.js';
import type { Dependencies } from './dependencies.js';
import { gatherValues, joined, linksOf, type Links, type Matrix, type Positions } from './links.js';
import type { Setting } from './reduced.js';
import { FLOAT64_SWEEPS, sweepsOf, type Sweeps } from './sweeps.js';

/** What an engine supplies for a model with intermediates. All else follows from it. */
export interface Lifted<Values extends Vector, Entry = number> {
  /** Engines for the two models of `Dependencies`. */
  readonly outer: Engine<Values, Entry>;
  readonly inner: Engine<Values, Entry>;
  /** Given x and the parameters at the start of `inputs`, fills in the other intermediates. */
  complete(inputs: Values): void;
  /** The Jacobian of `inner`, whose arrays may be used again. By default it is `inner.jacobian`'s. */
  slopes?(inputs: Values): Positions & { readonly values: Values };
}

/** The tape's pattern, and where its values come from. */
export interface TapeLayout extends Links {
  /** The values that never change, which are the linear entries. The others are 0 here. */
  readonly constants: Float64Array;
  /** Entry `changing[k]` takes entry `slopes[k]` of the inner model's Jacobian. */
  readonly changing: Int32Array;
  readonly slopes: Int32Array;
}

export function tapeLayout({ model, n, size, carries, curved }: Dependencies, innerJacobian: Positions): TapeLayout {
  const { start, items, weights } = model.groups.linear;
  const { groups } = model.intermediates;
  const count = groups.reduce((total, group, k) => total + carries[n + k] * (start[group + 1] - start[group]), 0);
  const [linearRows, linearCols, entries] = [0, 1, 2].map(() => new Int32Array(count));
  for (let k = 0, next = 0; k < groups.length; k++) {
    for (let entry = start[groups[k]]; carries[n + k] && entry < start[groups[k] + 1]; entry++, next++) {
      linearRows[next] = n + k;
      linearCols[next] = items[entry];
      entries[next] = entry;
    }
  }
  const rows = joined(
    linearRows,
    innerJacobian.rows.map((row) => curved[row]),
  );
  const cols = joined(linearCols, innerJacobian.cols);
  const links = linksOf({ rows, cols }, size, (k) => carries[cols[k]] === 1);

  const { source } = links;
  const constants = new Float64Array(source.length);
  const changing: number[] = [];
  for (let k = 0; k < source.length; k++) {
    if (source[k] < count) constants[k] = weights[entries[source[k]]];
    else changing.push(k);
  }
  const slots = new Int32Array(changing);
  return { ...links, constants, changing: slots, slopes: slots.map((k) => source[k] - count) };
}

/**
 * Carries derivatives through the intermediates, in any engine's numbers. It keeps the inputs (x, z) and the tape of the
 * last point, since a solver asks for several results at each.
 */
export class Elimination<Values extends Vector, Entry = number> {
  readonly n: number;
  readonly numbers: Numbers<Values, number>;
  readonly sweeps: Sweeps<Values>;
  /** Slower than `sweeps` may be, but right where a tangent is infinite. */
  readonly carefulSweeps: Sweeps<Values>;
  readonly inputs: Values;
  /** The parameters that `inputs` is complete for. */
  private parameters?: Values;
  private isTaped = false;
  private recorded?: { readonly layout: TapeLayout; readonly setting: Setting<Values> };

  constructor(
    readonly dependencies: Dependencies,
    readonly lifted: Lifted<Values, Entry>,
    readonly maxNonzeros = DEFAULT_LIMITS.nonzeros,
  ) {
    this.n = dependencies.n;
    // Every engine reads plain numbers, beside its own kind.
    this.numbers = lifted.outer.numbers as Numbers<Values, unknown>;
    this.carefulSweeps = sweepsOf(this.numbers);
    const isFloat64 = (this.numbers as unknown) === FLOAT64_NUMBERS;
    this.sweeps = isFloat64 ? (FLOAT64_SWEEPS as Sweeps<Vector>) : this.carefulSweeps;
    this.inputs = this.numbers.zeros(dependencies.size);
  }

  /** Moves to a point, and returns its inputs. `parameters` must never change. */
  at(x: Values, parameters: Values): Values {
    const { inputs, n } = this;
    let same = 0;
    while (same < n && Object.is(inputs[same], x[same])) same++;
    if (same === n && parameters === this.parameters) return inputs;

    this.parameters = undefined;
    this.isTaped = false;
    for (let j = same; j < n; j++) inputs[j] = x[j];
    for (let k = 0; k < parameters.length; k++) inputs[n + k] = parameters[k];
    this.lifted.complete(inputs);
    this.parameters = parameters;
    return inputs;
  }

  /** Brings the tape up to the present point. The result is always the same object. */
  taped(): Setting<Values> {
    if (this.isTaped && this.recorded) return this.recorded.setting;
    const { lifted, inputs } = this;
    const jacobian = lifted.slopes?.(inputs) ?? lifted.inner.jacobian(inputs, undefined).jacobian;
    const { layout, setting } = (this.recorded ??= this.record(jacobian));
    const { changing, slopes } = layout;
    const from = jacobian.values;
    const to = setting.tape.values;
    for (let k = 0; k < changing.length; k++) to[changing[k]] = from[slopes[k]];
    this.isTaped = true;
    return setting;
  }

  /** Turns a gradient by the inputs into the one by x, followed by the adjoint of each intermediate. */
  pullBack(adjoints: Values): Values {
    this.sweeps.backward(this.taped().tape, this.n, adjoints);
    return adjoints;
  }

  /** Fills `tangents` with v and then ż. Returns whether ż is finite. */
  pushForward(v: Values, tangents: Values): boolean {
    const { n } = this;
    const { tape } = this.taped();
    for (let j = 0; j < n; j++) tangents[j] = v[j];
    if (this.sweeps.forward(tape, n, tangents)) return true;
    return this.sweeps !== this.carefulSweeps && this.carefulSweeps.forward(tape, n, tangents);
  }

  /** The inner model's multipliers, from what `pullBack` left. */
  multipliers(adjoints: Values, into: Values): Values {
    return gatherValues(adjoints, this.dependencies.curved, into);
  }

  private record(innerJacobian: Positions): { layout: TapeLayout; setting: Setting<Values> } {
    const { n, numbers, sweeps, maxNonzeros } = this;
    const layout = tapeLayout(this.dependencies, innerJacobian);
    const { start, cols, source, constants } = layout;
    const tape: Matrix<Values> = { start, cols, source, values: numbers.read(constants, 'a coefficient') };
    return { layout, setting: { n, tape, numbers, sweeps, maxNonzeros } };
  }
}
