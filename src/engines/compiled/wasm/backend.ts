import type { Node } from '../../../graph/node.js';
import { nodesOf, type Loop, type Region } from '../loops/plan.js';
import type { Backend, Machine } from '../run/machine.js';
import { copy } from '../run/vectors.js';
import { DOUBLE } from './addresses.js';
import { compileKernel } from './kernel.js';
import { ModuleBuilder } from './module.js';
import { isSupported } from './operations.js';

/** Addresses are computed as signed 32-bit integers. */
const MAX_BYTES = 2 ** 31 - 1;
/** V8 keeps a function's variables on the stack, 16 bytes each, and is slow to compile one with more. */
const MAX_LOCALS = 20_000;

/** Compiles one problem's loops to WebAssembly with two-lane SIMD, unless they or this platform do not allow it. */
export function simdBackend(): Backend {
  // V8 collects all garbage several times before it refuses a memory, so a problem that is refused does not ask again.
  let isRefused = typeof WebAssembly !== 'object';
  return (loops, regions) => {
    if (isRefused || !loops.map(nodesOf).every(isCompilable)) return undefined;
    try {
      return simdMachine(loops, regions);
    } catch (error) {
      // Each memory reserves gigabytes of address space, which a limit on the process, or many problems, can exhaust.
      if (!(error instanceof RangeError)) throw error;
      isRefused = true;
      return undefined;
    }
  };
}

function isCompilable(nodes: readonly Node[]): boolean {
  return nodes.length <= MAX_LOCALS && nodes.every(isSupported);
}

function simdMachine(loops: readonly Loop[], regions: readonly Region[]): Machine | undefined {
  const module = new ModuleBuilder();
  const addresses = regions.map(({ data, length }) => (data ? module.place(data) : module.reserve(length * DOUBLE)));
  const addressOf = new Map(regions.map((region, k) => [region, addresses[k]]));
  const bodies = loops.map((loop) => compileKernel(loop, module, addressOf));
  if (module.size > MAX_BYTES || bodies.some(({ locals }) => locals.length > MAX_LOCALS)) return undefined;

  const { memory, functions } = module.instantiate(bodies);
  const arrays = regions.map(({ length }, k) => new Float64Array(memory, addresses[k], length));
  return {
    arrays,
    kernels: new Map(loops.map((loop, k) => [loop, functions[k]])),
    supply: (position, values) => copy(arrays[position], values),
  };
}
