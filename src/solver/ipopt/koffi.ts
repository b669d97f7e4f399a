import { requirePackage } from '../installed.js';

/** An address in native memory. */
export type Pointer = bigint;

export type NativeFunction = (...args: unknown[]) => unknown;

/** What we use of koffi. It is optional, so its own types may be absent when cutegrad is built. */
export interface Koffi {
  config(settings: { sync_stack_size: number }): unknown;
  load(path: string): { func(name: string, result: string, parameters: readonly string[]): NativeFunction };
  proto(result: string, parameters: readonly string[]): unknown;
  pointer(type: unknown): unknown;
  register(callback: (...args: never[]) => number, type: unknown): Pointer;
  unregister(callback: Pointer): void;
  view(address: Pointer, bytes: number): ArrayBuffer;
}

/** Fortran linear algebra keeps arrays on the stack, and koffi's default is a quarter of a usual one. */
const STACK_BYTES = 16 * 2 ** 20;

export function loadKoffi(): Koffi {
  const koffi = requirePackage<Koffi>('koffi');
  try {
    koffi.config({ sync_stack_size: STACK_BYTES });
  } catch {
    // The program has used koffi already, and its settings stand.
  }
  return koffi;
}
