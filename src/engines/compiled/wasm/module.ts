import { OPERATIONS, type RefinedName } from '../../../graph/operations.js';
import {
  control,
  encodeModule,
  f64x2,
  i32,
  local,
  TYPE,
  v128,
  type Code,
  type FunctionBody,
  type Import,
  type WasmType,
} from './encoding.js';

const ALIGNMENT = 64;
const PAGE = 65_536;
const SYSTEM_PAGE = 4096;

/** V8 calls the first kind directly, but boxes the arguments of the second, which must be rare. */
export type HostFunction =
  | ('sin' | 'cos' | 'exp' | 'log' | 'pow' | 'asin' | 'acos' | 'atan' | 'atan2')
  | ('log2' | 'log10' | 'sinh' | 'cosh' | RefinedName);

/** A module under construction, with the layout of its memory, which never grows. */
export class ModuleBuilder {
  /** Bytes of memory laid out so far. */
  size = 0;
  private readonly contents: { address: number; values: Float64Array | Int32Array | BigInt64Array }[] = [];
  private readonly constants = new Map<bigint, number>();
  private readonly imports: Import[] = [];
  private readonly calls: { readonly body: number; readonly code: Code[] }[] = [];

  reserve(bytes: number): number {
    // A caller's long array starts 16 bytes into a page. On AMD's Zen 3, a copy to it from a page's start is 17 times slower.
    if (bytes > SYSTEM_PAGE && this.size % SYSTEM_PAGE === 0) this.size += ALIGNMENT;
    const address = this.size;
    this.size += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    return address;
  }

  place(values: Float64Array | Int32Array | BigInt64Array): number {
    const address = this.reserve(values.byteLength);
    this.contents.push({ address, values });
    return address;
  }

  /** Places a table once, however many kernels use it. */
  share(table: Float64Array): number {
    return this.contents.find(({ values }) => values === table)?.address ?? this.place(table);
  }

  /** A double, or a pattern of 64 bits, in both lanes. Loading it is cheaper than V8's way of making a literal. */
  constant(value: number | bigint): Code {
    const bits = typeof value === 'bigint' ? value : bitsOf(value);
    let offset = this.constants.get(bits);
    if (offset === undefined) this.constants.set(bits, (offset = this.place(BigInt64Array.of(bits, bits))));
    return v128.load({ base: i32.const(0), offset });
  }

  /** Applies a function to each lane in turn. */
  perLane(name: HostFunction, args: readonly Code[]): Code {
    let index = this.imports.findIndex((known) => known.name === name);
    if (index < 0) index = this.imports.push({ name, arity: args.length }) - 1;
    const inLane = (lane: number): Code => args.map((arg) => f64x2.lane(lane, arg));
    return f64x2.withHigh(f64x2.splat(control.call(index, inLane(0))), control.call(index, inLane(1)));
  }

  /** Calls one of the module's own functions. They are numbered after the imports, so `instantiate` fills this in. */
  call(body: number): Code {
    const code: Code[] = [];
    this.calls.push({ body, code });
    return code;
  }

  instantiate(bodies: readonly FunctionBody[]): { memory: ArrayBuffer; functions: (() => void)[] } {
    const pages = Math.ceil(this.size / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const bytes = new Uint8Array(memory.buffer);
    for (const { address, values } of this.contents) {
      bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    }
    for (const { body, code } of this.calls) code.push(control.call(this.imports.length + body, []));
    const module = new WebAssembly.Module(encodeModule(this.imports, bodies));
    const math = Object.fromEntries(this.imports.map(({ name }) => [name, hostFunction(name as HostFunction)]));
    const { exports } = new WebAssembly.Instance(module, { host: { memory }, Math: math });
    return { memory: memory.buffer, functions: bodies.map((_, k) => exports[k] as () => void) };
  }
}

export interface Variable {
  readonly get: Code;
  set(value: Code): Code;
}

/** A function under construction. */
export class FunctionBuilder {
  private readonly locals: WasmType[] = [];
  private statements: Code[] = [];
  private readonly free = new Map<WasmType, number[]>();
  private scope?: number[];

  private readonly constants = new Map<bigint, Code>();
  private readonly prologue: Code[] = [];

  constructor(readonly module: ModuleBuilder) {}

  /**
   * The module's constant, loaded once as the function starts. V8 keeps loads in order and does arithmetic as late as
   * it can, so a loop that loaded its constants would fetch them all first, and run out of registers.
   */
  readonly constant = (value: number | bigint): Code => {
    const bits = typeof value === 'bigint' ? value : bitsOf(value);
    if (!this.constants.has(bits)) {
      const index = this.locals.push(TYPE.v128) - 1;
      this.prologue.push(local.set(index, this.module.constant(bits)));
      this.constants.set(bits, local.get(index));
    }
    return this.constants.get(bits) as Code;
  };

  variable(type: WasmType): Variable {
    const index = (this.scope && this.free.get(type)?.pop()) ?? this.locals.push(type) - 1;
    this.scope?.push(index);
    return { get: local.get(index), set: (value) => local.set(index, value) };
  }

  emit(...statements: Code[]): void {
    this.statements.push(statements);
  }

  /** Computes a value here, and returns the code that reads it. */
  bind(value: Code, type: WasmType = TYPE.v128): Code {
    const variable = this.variable(type);
    this.emit(variable.set(value));
    return variable.get;
  }

  /** What `write` emits, to be placed by the caller. */
  block(write: () => void): Code {
    const outer = this.statements;
    const inner = (this.statements = []);
    write();
    this.statements = outer;
    return inner;
  }

  /** The variables that `write` makes are used again after it. V8 is slow to compile a function with many. */
  scoped(write: () => void): void {
    const outer = this.scope;
    const taken: number[] = (this.scope = []);
    write();
    this.scope = outer;
    for (const index of taken) {
      const type = this.locals[index];
      if (!this.free.get(type)?.push(index)) this.free.set(type, [index]);
    }
  }

  finish(): FunctionBody {
    return { locals: this.locals, code: [this.prologue, this.statements] };
  }
}

function hostFunction(name: HostFunction): (...args: never[]) => number {
  return name in Math ? Math[name as Exclude<HostFunction, RefinedName>] : OPERATIONS[name].evaluate;
}

export function bitsOf(value: number): bigint {
  return new BigInt64Array(Float64Array.of(value).buffer)[0];
}
