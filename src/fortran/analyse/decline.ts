/** Abandons one way of compiling a routine. The interpreter, which can run any routine, names the faults in it. */
class Declined extends Error {}

export function decline(reason: string): never {
  throw new Declined(reason);
}

/** Undefined if `compile` declines, or passes a limit of the platform: on the stack, on memory or on a module's size. */
export function unlessDeclined<T>(compile: () => T): T | undefined {
  try {
    return compile();
  } catch (error) {
    const isTooLarge = error instanceof RangeError || (error as Error).name === 'CompileError';
    if (error instanceof Declined || isTooLarge) return undefined;
    throw error;
  }
}
