/** Abandons one way of compiling a routine. The interpreter, which can run any routine, names the faults in it. */
class Declined extends Error {}

export function decline(reason: string): never {
  throw new Declined(reason);
}

/** Undefined if `compile` declines, overflows the stack on a very long formula, or is refused memory. */
export function unlessDeclined<T>(compile: () => T): T | undefined {
  try {
    return compile();
  } catch (error) {
    if (error instanceof Declined || error instanceof RangeError) return undefined;
    throw error;
  }
}
