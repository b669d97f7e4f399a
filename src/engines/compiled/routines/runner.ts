import type { Area, Entry } from '../../../graph/procedure.js';
import { DOUBLE } from '../wasm/addresses.js';
import { ModuleBuilder } from '../wasm/module.js';
import { Activity } from '../../../fortran/analyse/activity.js';
import { CallGraph } from '../../../fortran/analyse/call-graph.js';
import { decline } from '../../../fortran/analyse/decline.js';
import type { Demand } from '../../../fortran/analyse/demand.js';
import { JetShape } from './jet.js';
import { Layout } from './layout.js';
import { RoutineWriter } from './routine.js';
import { privateScalars } from './scalars.js';
import { Splicer } from './splice.js';

/** A longer program would take many seconds to compile, and may not fit in a function. */
const MAX_FORMULAS = 10_000;

/** Where an output lies, counted in doubles. */
export interface Location {
  readonly first: number;
  readonly stride: number;
  /** From the start of a cell to each partial. The value's is 0. */
  readonly slots: readonly number[];
  /** Without them, its derivatives are zero. */
  readonly hasJets: boolean;
}

/** An entry compiled to WebAssembly, with its derivatives up to one order. */
export class Runner {
  readonly reals: Float64Array;
  readonly integers: Int32Array;
  /** For each input, its place counted in doubles. */
  readonly inputs: readonly { readonly slot: number; readonly isReal: boolean }[];
  /** Traps where the interpreter would find a fault. */
  readonly main: () => void;
  /** Holds 1 if the outputs in memory are those of the inputs in memory. */
  readonly isCurrent = new Uint8Array(1);
  private readonly layout: Layout;

  constructor(
    entry: Entry,
    private readonly demand: Demand,
    order: number,
  ) {
    if (typeof WebAssembly !== 'object') decline('there is no WebAssembly');
    const { inputs, maxSteps } = entry;
    const module = new ModuleBuilder();
    const calls = new CallGraph({ ...entry, bodies: [new Splicer(new CallGraph(entry)).join(entry.bodies)] });
    const varying = order ? demand.directions.map((input) => inputs[input]) : [];
    const activity = new Activity(calls, varying, demand.outputs);
    const formulas = calls.bodies.flatMap(({ instructions }) =>
      instructions.filter(
        (each) => each.kind === 'assign' && each.value.value === undefined && activity.isNeeded(each.place),
      ),
    );
    if (formulas.length > MAX_FORMULAS) decline('it is too long');
    const shape = new JetShape(varying.length, order);
    const tooLarge = shape.isSmall ? [] : [...activity.areas].filter((area) => activity.isActive(area));
    const scalars = privateScalars(calls.bodies, [...inputs, ...demand.outputs, ...tooLarge]);
    const inMemory = [...new Set([...inputs, ...activity.areas])].filter(
      (area) => !scalars.some((own) => own.has(area)),
    );
    const layout = (this.layout = new Layout(module, activity, shape, inMemory));

    const context = { module, calls, activity, layout, maxSteps };
    const [main, ...routines] = calls.bodies.map((body, k) => new RoutineWriter(body, scalars[k], context).write());
    const { memory, functions } = module.instantiate([{ ...main, code: [layout.restore(), main.code] }, ...routines]);
    layout.initialize(memory);
    this.main = functions[0];
    this.reals = new Float64Array(memory);
    this.integers = new Int32Array(memory);
    this.inputs = inputs.map((area) => ({ slot: layout.addressOf(area) / DOUBLE, isReal: area.type === 'real' }));
    varying.forEach((area, k) => {
      if (layout.hasJets(area)) this.reals[(layout.addressOf(area) + layout.shape.offsetOf([k])) / DOUBLE] = 1;
    });
  }

  locate(output: Area, partials: readonly (readonly number[])[]): Location {
    const { layout, demand } = this;
    const slotOf = (by: readonly number[]): number =>
      layout.shape.offsetOf(by.map((input) => demand.directions.indexOf(input))) / DOUBLE;
    return {
      first: layout.addressOf(output) / DOUBLE,
      stride: layout.strideOf(output) / DOUBLE,
      slots: partials.map(slotOf),
      hasJets: layout.hasJets(output),
    };
  }
}
