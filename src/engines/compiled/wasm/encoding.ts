/** As much of WebAssembly's binary format as the kernels and the external routines need. */

/** Bytes, nested in any way. Operands come before their instruction, as on a stack machine. */
export type Code = number | readonly Code[];

export const TYPE = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b } as const;
export type WasmType = (typeof TYPE)[keyof typeof TYPE];

function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

type Instruction = (...operands: Code[]) => Code;

function plain(opcode: Code): Instruction {
  return (...operands) => [operands, opcode];
}

function vector(opcode: number): Code {
  return [0xfd, unsigned(opcode)];
}

/** The byte at `base` + `offset`, where `base` is computed and `offset` is fixed. */
export interface Address {
  readonly base: Code;
  readonly offset: number;
}

/** No alignment is promised, which costs nothing on current processors. */
function memory(opcode: Code, lane: Code = []): (address: Address, operand?: Code) => Code {
  return ({ base, offset }, operand = []) => [base, operand, opcode, 0, unsigned(offset), lane];
}

export const local = {
  get: (index: number): Code => [0x20, unsigned(index)],
  set: (index: number, value: Code): Code => [value, 0x21, unsigned(index)],
};

export const control = {
  when: (test: Code, body: Code): Code => [test, 0x04, 0x40, body, 0x0b],
  either: (test: Code, body: Code, otherwise: Code): Code => [test, 0x04, 0x40, body, 0x05, otherwise, 0x0b],
  /** (whenNotZero, whenZero, test) */
  select: plain(0x1b),
  doWhile: (body: Code, test: Code): Code => [0x03, 0x40, body, test, 0x0d, 0, 0x0b],
  call: (index: number, args: Code): Code => [args, 0x10, unsigned(index)],
  trap: 0x00,
  /** A branch to a block leaves it, and one to a loop starts it again. `depth` counts those in between. */
  block: (body: Code): Code => [0x02, 0x40, body, 0x0b],
  /** Each part ends a block that holds those before it. */
  nest: (parts: readonly Code[]): Code => [parts.map(() => [0x02, 0x40]), parts.map((part) => [part, 0x0b])],
  loop: (body: Code): Code => [0x03, 0x40, body, 0x0b],
  branch: (depth: number): Code => [0x0c, unsigned(depth)],
  branchIf: (depth: number, test: Code): Code => [test, 0x0d, unsigned(depth)],
  branchTable: (depths: readonly number[], index: Code): Code => [
    index,
    0x0e,
    unsigned(depths.length - 1),
    depths.map(unsigned),
  ],
};

export const i32 = {
  const: (value: number): Code => [0x41, signed(value)],
  load: memory(0x28),
  store: memory(0x36),
  isZero: plain(0x45),
  eq: plain(0x46),
  lt: plain(0x48),
  add: plain(0x6a),
  sub: plain(0x6b),
  mul: plain(0x6c),
  and: plain(0x71),
  shr: plain(0x76),
  fromI64: plain(0xa7),
};

export const i64 = {
  /** For a value that 32 bits hold. */
  const: (value: number): Code => [0x42, signed(value)],
  eq: plain(0x51),
  ne: plain(0x52),
  lt: plain(0x53),
  gt: plain(0x55),
  le: plain(0x57),
  ge: plain(0x59),
  geUnsigned: plain(0x5a),
  add: plain(0x7c),
  sub: plain(0x7d),
  mul: plain(0x7e),
  /** These three trap where there is no result. */
  quotient: plain(0x7f),
  mod: plain(0x81),
  fromF64: plain(0xb0),
  fromI32: plain(0xac),
};

export const f64 = {
  load: memory(0x2b),
  store: memory(0x39),
  zero: [0x44, 0, 0, 0, 0, 0, 0, 0, 0] as Code,
  add: plain(0xa0),
  mul: plain(0xa2),
  fromI64: plain(0xb9),
  /** The 32 bits that hold the sign and the exponent, as an i32. */
  highHalf: (value: Code): Code => [value, 0xbd, i64.const(32), 0x88, 0xa7],
};

/** (to, from, bytes) */
export const copyMemory = plain([0xfc, 0x0a, 0, 0]);

/** (to, byte, bytes) */
export const fillMemory = plain([0xfc, 0x0b, 0]);

export const v128 = {
  load: memory(vector(0x00)),
  loadSplat: memory(vector(0x0a)),
  loadLow: memory(vector(0x5d)),
  loadHigh: memory(vector(0x57), 1),
  store: memory(vector(0x0b)),
  not: plain(vector(0x4d)),
  and: plain(vector(0x4e)),
  or: plain(vector(0x50)),
  xor: plain(vector(0x51)),
  /** (whenSet, whenClear, mask) */
  select: plain(vector(0x52)),
  any: plain(vector(0x53)),
};

export const i64x2 = {
  /** The low 32 bits of a lane, as an i32. */
  lowHalf: (lane: number, pair: Code): Code => [pair, vector(0x1b), 2 * lane],
  shl: plain(vector(0xcb)),
  shr: plain(vector(0xcd)),
  add: plain(vector(0xce)),
  sub: plain(vector(0xd1)),
};

const bytesOfLane = (lane: number): Code => Array.from({ length: 8 }, (_, k) => 8 * lane + k);

export const f64x2 = {
  splat: plain(vector(0x14)),
  lane: (lane: number, pair: Code): Code => [pair, vector(0x21), lane],
  withHigh: plain([vector(0x22), 1]),
  /** The same lane of two pairs. */
  zip: (lane: number, a: Code, b: Code): Code => [a, b, vector(0x0d), bytesOfLane(lane), bytesOfLane(lane + 2)],
  eq: plain(vector(0x47)),
  ne: plain(vector(0x48)),
  lt: plain(vector(0x49)),
  gt: plain(vector(0x4a)),
  le: plain(vector(0x4b)),
  ge: plain(vector(0x4c)),
  trunc: plain(vector(0x7a)),
  abs: plain(vector(0xec)),
  neg: plain(vector(0xed)),
  sqrt: plain(vector(0xef)),
  add: plain(vector(0xf0)),
  sub: plain(vector(0xf1)),
  mul: plain(vector(0xf2)),
  div: plain(vector(0xf3)),
  min: plain(vector(0xf4)),
  max: plain(vector(0xf5)),
};

export interface FunctionBody {
  readonly locals: readonly WasmType[];
  readonly code: Code;
}

/** A function of one or two doubles that the module imports from `Math`. */
export interface Import {
  readonly name: string;
  readonly arity: number;
}

/** A module that imports `host.memory`, and exports the bodies, which take and return nothing, as '0', '1', …. */
export function encodeModule(imports: readonly Import[], bodies: readonly FunctionBody[]): Uint8Array<ArrayBuffer> {
  const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
  const sized = (code: Code): Code => list(flatten(code));
  const text = (name: string): Code => list([...new TextEncoder().encode(name)]);
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  // Type k takes k doubles.
  const signature = (arity: number): Code => [0x60, list(Array(arity).fill(TYPE.f64)), list(arity ? [TYPE.f64] : [])];

  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const importedMemory = [text('host'), text('memory'), 0x02, 0x00, 0];
  const importedFunctions = imports.map(({ name, arity }) => [text('Math'), text(name), 0x00, arity]);
  const signatures = bodies.map(() => 0);
  const exports = bodies.map((_, k) => [text(String(k)), 0x00, unsigned(imports.length + k)]);
  const definitions = bodies.map(({ locals, code }) => sized([list(locals.map((type) => [1, type])), code, 0x0b]));
  return Uint8Array.from(
    flatten([
      header,
      section(1, [0, 1, 2].map(signature)),
      section(2, [importedMemory, ...importedFunctions]),
      section(3, signatures),
      section(7, exports),
      section(10, definitions),
    ]),
  );
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}
