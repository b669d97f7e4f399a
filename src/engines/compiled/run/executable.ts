import { regionsOf, type Pass, type Plan, type Region, type Reset, type Scale } from '../loops/plan.js';
import { lowerBound } from '../structure/columns.js';
import { javaScriptMachine } from './javascript.js';
import type { Backend, Call, Kernel, Machine } from './machine.js';
import { squaresAdder } from './squares.js';
import { clear, copy, scale } from './vectors.js';

/** A pass with its kernel. */
interface BoundPass {
  readonly kernel: Kernel;
  readonly count: number;
  readonly rows?: Int32Array;
}

/** A plan ready to run, with the storage for its regions. Running allocates nothing. */
export class Executable<Output extends string = string> {
  readonly call: Call;
  /** Its own storage, which the next run overwrites. */
  readonly results: Readonly<Record<Output, Float64Array>>;
  private readonly machine: Machine;
  private readonly positions: ReadonlyMap<Region, number>;
  private readonly preparation: readonly BoundPass[];
  private readonly passes: readonly BoundPass[];

  /** `backend` is tried before JavaScript's loops. */
  constructor(plan: Plan<Output>, backend?: Backend) {
    const { x, v, y, weight } = plan.inputs;
    const [inputs, outputs] = [[x, v, y, weight], Object.values<Region>(plan.outputs)];
    const known = plan.setUp.length ? evaluate(plan.setUp) : undefined;

    const passes = [...plan.prepare, ...plan.run];
    const used = new Set(passes.flatMap(regionsOf));
    // An input that no pass reads keeps its position, as an empty region.
    const given = inputs.map((input) => (used.has(input) ? input : { length: 0 }));
    const regions = [...new Set([...given, ...outputs, ...used])];
    this.machine = backend?.(passes, regions) ?? javaScriptMachine(passes, regions, inputs);
    this.positions = new Map(regions.map((region, position) => [region, position]));
    regions.forEach((region, position) => {
      const values = known?.get(region);
      if (values && !region.data) this.machine.supply(position, values);
    });
    this.preparation = plan.prepare.map((pass) => bind(pass, this.machine, this.positions));
    this.passes = plan.run.map((pass) => {
      const bound = bind(pass, this.machine, this.positions);
      return pass.kind === 'reset' && pass.lasts
        ? { ...bound, kernel: this.whenStale(bound.kernel, pass, plan) }
        : bound;
    });
    this.call = this.machine.call ?? copyingCall(this.machine, this.passes, given, outputs);
    const results = Object.keys(plan.outputs).map((name, k) => [name, this.machine.arrays[inputs.length + k]]);
    this.results = Object.fromEntries(results);
  }

  /** The values must stay as they are until the run is over. */
  supply(input: Region, values: Float64Array): void {
    const position = this.positions.get(input);
    if (position !== undefined) this.machine.supply(position, values);
  }

  prepare(): void {
    runAll(this.preparation);
  }

  run(): void {
    runAll(this.passes);
  }

  /** Runs only what serves the constraints in the half-open ranges. Only JavaScript kernels can run in part. */
  runRows(ranges: readonly (readonly [number, number])[]): void {
    for (const { kernel, count, rows } of this.passes) {
      if (!rows) {
        kernel(0, count);
        continue;
      }
      for (const [first, end] of ranges) {
        const from = lowerBound(rows, first);
        const to = lowerBound(rows, end, from);
        if (from < to) kernel(from, to);
      }
    }
  }

  /** Runs a lasting reset the first time, and after a run that scaled its target. */
  private whenStale(reset: Kernel, { target }: Reset, { run }: Plan): Kernel {
    const scaling = run.find((pass): pass is Scale => pass.kind === 'scale' && pass.target === target);
    const factor = scaling && this.positions.get(scaling.factor);
    const { arrays } = this.machine;
    let isStale = true;
    return (from, to) => {
      if (isStale) reset(from, to);
      isStale = factor !== undefined && arrays[factor][0] !== 1;
    };
  }
}

/** Runs passes that have no inputs, and returns the contents of their regions. */
export function evaluate(passes: readonly Pass[]): Map<Region, Float64Array> {
  const regions = [...new Set(passes.flatMap(regionsOf))];
  const machine = javaScriptMachine(passes, regions, []);
  const positions = new Map(regions.map((region, position) => [region, position]));
  runAll(passes.map((pass) => bind(pass, machine, positions)));
  return new Map(regions.map((region, position) => [region, machine.arrays[position]]));
}

function copyingCall(
  machine: Machine,
  passes: readonly BoundPass[],
  inputs: readonly Region[],
  outputs: readonly Region[],
): Call {
  const [readsX, readsV, readsY, readsWeight] = inputs.map(({ length }) => length > 0);
  const [firstResult, secondResult] = outputs.map((_, k) => machine.arrays[inputs.length + k]);
  return (x, v, y, weight, first, second) => {
    if (readsX) machine.supply(0, x);
    if (readsV) machine.supply(1, v);
    if (readsY) machine.supply(2, y);
    if (readsWeight) machine.supply(3, weight);
    runAll(passes);
    copy(first, firstResult);
    if (secondResult) copy(second, secondResult);
  };
}

function runAll(passes: readonly BoundPass[]): void {
  for (let k = 0; k < passes.length; k++) passes[k].kernel(0, passes[k].count);
}

function bind(pass: Pass, machine: Machine, positions: ReadonlyMap<Region, number>): BoundPass {
  return { kernel: kernelOf(pass, machine, positions), count: pass.count, rows: pass.rows };
}

function kernelOf(pass: Pass, { arrays, kernels }: Machine, positions: ReadonlyMap<Region, number>): Kernel {
  if (pass.kind === 'loop' || kernels.has(pass)) return kernels.get(pass) as Kernel;

  const positionOf = (region: Region): number => positions.get(region) as number;
  const target = arrays[positionOf(pass.target)];
  switch (pass.kind) {
    case 'scale': {
      // The factor is an input, so it may be another array in each call.
      const factor = positionOf(pass.factor);
      return () => scale(target, arrays[factor][0]);
    }
    case 'squares': {
      const [entries, weights] = [pass.entries, pass.weights].map((region) => arrays[positionOf(region)]);
      const add = squaresAdder(pass);
      return (from, to) => add(target, entries, weights, from, to);
    }
    case 'reset': {
      if (!pass.from) return (from, to) => clear(target, from, to);
      const template = arrays[positionOf(pass.from)];
      return (from, to) => {
        if (to - from === target.length) copy(target, template);
        else for (let k = from; k < to; k++) target[k] = template[k];
      };
    }
  }
}
