import { lowerBound } from '../structure/columns.js';
import { javaScriptMachine } from './javascript.js';
import { split } from './split.js';
import { regionsOf, type Call, type Kernel, type Loop, type Machine, type Region, type Step } from './steps.js';
import { clear, copy } from './vectors.js';

/** Compiles loops over the given regions, or declines to. */
export type Backend = (loops: readonly Loop[], regions: readonly Region[]) => Machine | undefined;

export interface Linkage {
  /** In the order of a `Call`'s arguments, as are the one or two outputs. */
  readonly inputs: readonly Region[];
  readonly outputs: readonly Region[];
  /** Inputs that change more often than the others: `prepare` does all that does not depend on them. */
  readonly lateInputs?: readonly Region[];
  /** Tried before JavaScript. */
  readonly backend?: Backend;
}

interface Task {
  readonly kernel: Kernel;
  readonly count: number;
  readonly rows?: Int32Array;
}

/** Steps ready to run, with the storage for their regions. Running allocates nothing. */
export class Program {
  readonly call: Call;
  private readonly machine: Machine;
  private readonly positions: ReadonlyMap<Region, number>;
  private readonly preparation: readonly Task[];
  private readonly tasks: readonly Task[];

  constructor(steps: readonly Step[], { inputs, outputs, lateInputs, backend }: Linkage) {
    const { early: setUp, late: perCall } = split(steps, inputs);
    const { early, late } = lateInputs ? split(perCall, lateInputs) : { early: [], late: perCall };
    const known = setUp.length ? Program.evaluate(setUp) : undefined;

    const used = new Set([...early, ...late].flatMap(regionsOf));
    // An input that no step reads keeps its position, as an empty region.
    const given = inputs.map((input) => (used.has(input) ? input : { length: 0 }));
    const regions = [...new Set([...given, ...outputs, ...used])];
    const loops = [...early, ...late].filter((step) => step.kind === 'loop');
    this.machine = backend?.(loops, regions) ?? javaScriptMachine(loops, regions, inputs);
    this.positions = new Map(regions.map((region, position) => [region, position]));
    regions.forEach((region, position) => {
      const values = known?.get(region);
      if (values && !region.data) this.machine.supply(position, values);
    });
    this.preparation = early.map((step) => task(step, this.machine, this.positions));
    this.tasks = late.map((step) => task(step, this.machine, this.positions));
    this.call = this.machine.call ?? copyingCall(this.machine, this.tasks, given, outputs);
  }

  /** Runs steps that have no inputs, and returns the contents of their regions. */
  private static evaluate(steps: readonly Step[]): Map<Region, Float64Array> {
    const regions = [...new Set(steps.flatMap(regionsOf))];
    const loops = steps.filter((step) => step.kind === 'loop');
    const machine = javaScriptMachine(loops, regions, []);
    const positions = new Map(regions.map((region, position) => [region, position]));
    runAll(steps.map((step) => task(step, machine, positions)));
    return new Map(regions.map((region, position) => [region, machine.arrays[position]]));
  }

  /** The values must stay as they are until the run is over. */
  supply(input: Region, values: Float64Array): void {
    const position = this.positions.get(input);
    if (position !== undefined) this.machine.supply(position, values);
  }

  /** The program's own storage, which the next run overwrites. */
  read(output: Region): Float64Array {
    return this.machine.arrays[this.positions.get(output) as number];
  }

  prepare(): void {
    runAll(this.preparation);
  }

  run(): void {
    runAll(this.tasks);
  }

  /** Runs only what serves the constraints in the half-open ranges. Only JavaScript kernels can run in part. */
  runRows(ranges: readonly (readonly [number, number])[]): void {
    for (const { kernel, count, rows } of this.tasks) {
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
}

function copyingCall(
  machine: Machine,
  tasks: readonly Task[],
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
    runAll(tasks);
    copy(first, firstResult);
    if (secondResult) copy(second, secondResult);
  };
}

function runAll(tasks: readonly Task[]): void {
  for (let k = 0; k < tasks.length; k++) tasks[k].kernel(0, tasks[k].count);
}

function task(step: Step, machine: Machine, positions: ReadonlyMap<Region, number>): Task {
  return { kernel: kernelOf(step, machine, positions), count: step.count, rows: step.rows };
}

function kernelOf(step: Step, { arrays, kernels }: Machine, positions: ReadonlyMap<Region, number>): Kernel {
  const positionOf = (region: Region): number => positions.get(region) as number;
  if (step.kind === 'loop') return kernels.get(step) as Kernel;

  if (step.kind === 'routine') {
    const target = arrays[positionOf(step.target)];
    const at = step.sources.map(positionOf);
    const sources = at.map((position) => arrays[position]);
    return (from, to) => {
      // An input may be another array in each call.
      for (let k = 0; k < at.length; k++) sources[k] = arrays[at[k]];
      step.run(target, sources, from, to);
    };
  }

  const target = arrays[positionOf(step.region)];
  if (!step.from) return (from, to) => clear(target, from, to);
  const template = arrays[positionOf(step.from)];
  return (from, to) => {
    if (to - from === target.length) copy(target, template);
    else for (let k = from; k < to; k++) target[k] = template[k];
  };
}
