import type { Arithmetic, ExternalFunction, ValueType } from '../../graph/node.js';
import type { Area, Body, Entry } from '../../graph/procedure.js';
import type { Limits } from '../../model/limits.js';
import type { SiteCode } from '../translate/site.js';
import { Machine } from './machine.js';
import type { Cell, Memory } from './memory.js';
import { Sweep } from './sweep.js';
import { Tape, Traced, type Tracked } from './tape.js';

/** The last evaluation, since a formula and its derivatives ask for many numbers from one run. */
interface Recent<T> {
  readonly arithmetic: Arithmetic<T>;
  readonly inputs: readonly T[];
  readonly memory: Memory;
  trace?: Trace<T>;
}

/** The same run on a tape, made when a derivative is first asked for. */
interface Trace<T> {
  readonly inputs: readonly Tracked<T>[];
  readonly memory: Memory;
  readonly sweeps: Map<Cell, Sweep<T>>;
}

/** One call on a card, as pure functions from its inputs to its result and to whatever it leaves in its arguments. */
export class CallSite implements Entry {
  readonly inputs: readonly Area[];
  readonly maxSteps: number;
  readonly maxDepth: number;
  readonly result: ExternalFunction;
  /** One for each argument. After the inputs it takes an element's offset, counted from 0. */
  readonly outputs: readonly ExternalFunction[];
  private recent?: Recent<unknown>;

  /** `previous` is the call whose COMMON and SAVE variables this one finds. */
  constructor(
    readonly code: SiteCode,
    private readonly limits: Limits,
    readonly previous?: CallSite,
  ) {
    this.inputs = code.inputs.map(({ variable }) => variable.area);
    this.maxSteps = limits.externalSteps;
    this.maxDepth = limits.nesting;
    this.result = this.external(code.name, code.result);
    this.outputs = code.args.map(({ name, area }) => this.external(`${code.name}.${name}`, area));
  }

  get bodies(): Body[] {
    return this.historyUntil(() => false).map(({ code }) => code.body);
  }

  private external(name: string, output: Area): ExternalFunction {
    return {
      name,
      source: { entry: this, output },
      evaluate: (arithmetic, values, partials) => this.evaluate(arithmetic, values, partials, output),
    };
  }

  /** An element that the call did not set, or that is outside its array, is NaN: it may lie on an untaken branch. */
  private evaluate<T>(arithmetic: Arithmetic<T>, values: readonly T[], partials: readonly number[], output: Area): T {
    const offset = values.length > this.inputs.length ? arithmetic.toNumber(values[this.inputs.length]) : 0;
    const recent = this.run(arithmetic, values);
    const value = recent.memory.read(output)[offset];
    if (value === undefined) return arithmetic.constant(partials.length ? 0 : NaN);
    if (!partials.length)
      return output.type === 'real' ? (value as T) : arithmetic.constant(value as number, output.type);

    const { inputs, memory, sweeps } = (recent.trace ??= this.trace(recent));
    const result = memory.read(output)[offset];
    if (!(result instanceof Traced)) return arithmetic.constant(0);
    const sweep = sweeps.get(result) ?? new Sweep<T>(arithmetic, result, inputs);
    sweeps.set(result, sweep);
    return partials.length === 1 ? sweep.first(partials[0]) : sweep.second(partials[1], partials[0]);
  }

  private run<T>(arithmetic: Arithmetic<T>, values: readonly T[]): Recent<T> {
    const isCurrent = ({ recent }: CallSite): boolean =>
      recent?.arithmetic === arithmetic && recent.inputs.every((input, k) => Object.is(input, values[k]));
    for (const site of this.historyUntil(isCurrent)) {
      const inputs = site.inputs.map((_, k) => values[k]);
      site.recent = { arithmetic, inputs, memory: site.execute(arithmetic, inputs, site.previous?.recent?.memory) };
    }
    return this.recent as Recent<T>;
  }

  private trace<T>({ arithmetic, inputs: values }: Recent<T>): Trace<T> {
    const { code, maxSteps } = this;
    const tape = new Tape(arithmetic, maxSteps, code.name, code.line);
    const inputs = values.map((value, k) => (code.inputs[k].varies ? tape.input(value) : value));
    let memory: Memory | undefined;
    for (const site of this.historyUntil(() => false)) memory = site.execute(tape, inputs, memory);
    return { inputs, memory: memory as Memory, sweeps: new Map() };
  }

  /** This call and those before it, earliest first, back to but not including the latest that `isDone`. */
  private historyUntil(isDone: (site: CallSite) => boolean): CallSite[] {
    const sites: CallSite[] = isDone(this) ? [] : [this];
    for (let site = sites[0]?.previous; site && !isDone(site); site = site.previous) sites.push(site);
    return sites.reverse();
  }

  private execute(reals: Arithmetic<Cell>, inputs: readonly Cell[], earlier: Memory | undefined): Memory {
    const machine = new Machine(reals, this.limits, earlier);
    this.inputs.forEach((area, k) => machine.memory.write(area, 0, cellOf(reals, area.type, inputs[k])));
    try {
      machine.run(this.code.body);
      return machine.memory;
    } catch (error) {
      const isStackFull = error instanceof RangeError && /call stack/.test(error.message);
      if (isStackFull) machine.exceed('nesting', 'the expression is too long to evaluate');
      throw error;
    }
  }
}

function cellOf(reals: Arithmetic<Cell>, type: ValueType, input: Cell): Cell {
  if (type === 'real') return input;
  // Generated kernels hold logicals as booleans.
  const value = Number(reals.toNumber(input));
  return Number.isNaN(value) ? undefined : value;
}
