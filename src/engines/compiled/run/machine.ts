import type { Pass, Region } from '../loops/plan.js';

/** Runs iterations `from` up to `to` of a pass. */
export type Kernel = (from: number, to: number) => void;

/** A whole run, on the caller's arrays: the inputs, and then the outputs, any of which may be one of the inputs. */
export type Call = (
  x: Float64Array,
  v: Float64Array,
  y: Float64Array,
  weight: Float64Array,
  first: Float64Array,
  second: Float64Array,
) => void;

/** Passes made runnable by a back end. */
export interface Machine {
  /** The storage of each region, in the order given to the back end. */
  readonly arrays: Float64Array[];
  /** One for every loop. Another pass that has none runs in JavaScript. */
  readonly kernels: ReadonlyMap<Pass, Kernel>;
  /** Gives an input region its values for the runs to come. */
  supply(position: number, values: Float64Array): void;
  /** Present if the machine can do without storage of its own. */
  readonly call?: Call;
}

/** Compiles passes over the given regions, or declines to. */
export type Backend = (passes: readonly Pass[], regions: readonly Region[]) => Machine | undefined;
