import { nodesOf, type Pass, type Region } from '../loops/plan.js';
import type { Backend, Machine } from '../run/machine.js';
import { copy } from '../run/vectors.js';
import { DOUBLE } from './addresses.js';
import { compileKernel } from './kernel.js';
import { ModuleBuilder } from './module.js';
import { isSupported } from './operations.js';
import { compileScale } from './scale.js';
import { compileSquares } from './squares.js';

/** Addresses are computed as signed 32-bit integers. */
const MAX_BYTES = 2 ** 31 - 1;
/** V8 keeps a function's variables on the stack, 16 bytes each, and is slow to compile one with more. */
const MAX_LOCALS = 20_000;

/** Compiles one problem's passes to WebAssembly with two-lane SIMD, unless they or this platform do not allow it. */
export function simdBackend(): Backend {
  // V8 collects all garbage several times before it refuses a memory, so a problem that is refused does not ask again.
  let isRefused = typeof WebAssembly !== 'object';
  return (passes, regions) => {
    if (isRefused || !passes.every(isCompilable)) return undefined;
    try {
      return simdMachine(passes, regions);
    } catch (error) {
      // Each memory reserves gigabytes of address space, which a limit on the process, or many problems, can exhaust.
      if (!(error instanceof RangeError)) throw error;
      isRefused = true;
      return undefined;
    }
  };
}

function isCompilable(pass: Pass): boolean {
  const nodes = pass.kind === 'loop' ? nodesOf(pass) : [];
  return nodes.length <= MAX_LOCALS && nodes.every(isSupported);
}

function simdMachine(passes: readonly Pass[], regions: readonly Region[]): Machine | undefined {
  const module = new ModuleBuilder();
  const addresses = regions.map(({ data, length }) => (data ? module.place(data) : module.reserve(length * DOUBLE)));
  const known = new Map(regions.map((region, k) => [region, addresses[k]]));
  const addressOf = (region: Region): number => known.get(region) as number;
  const compiled = passes.filter((pass) => pass.kind !== 'reset');
  const bodies = compiled.map((pass) => {
    if (pass.kind === 'loop') return compileKernel(pass, module, known);
    return pass.kind === 'scale' ? compileScale(pass, module, addressOf) : compileSquares(pass, module, addressOf);
  });
  if (module.size > MAX_BYTES || bodies.some(({ locals }) => locals.length > MAX_LOCALS)) return undefined;

  const { memory, functions } = module.instantiate(bodies);
  const arrays = regions.map(({ length }, k) => new Float64Array(memory, addresses[k], length));
  return {
    arrays,
    kernels: new Map(compiled.map((pass, k) => [pass, functions[k]])),
    supply: (position, values) => copy(arrays[position], values),
  };
}
