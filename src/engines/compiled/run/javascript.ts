import type { Call as ExternalCall, Constant, Lookup, Node } from '../../../graph/node.js';
import { OPERATIONS } from '../../../graph/operations.js';
import { jointCalls, readerOf, type Reader } from '../loops/calls.js';
import { IDLE, nodesOf, type Access, type Loop, type Pass, type Region } from '../loops/plan.js';
import { TEMPLATES } from '../loops/templates.js';
import { strideOf } from '../structure/columns.js';
import type { Call, Kernel, Machine } from './machine.js';

/** V8 does not optimise a much longer function than this, and keeps all its variables on the stack, which may overflow. */
const MAX_STATEMENTS = 4000;
/** The statements in each part of a longer loop's body. */
const PART = 500;

/** Compiles loops to JavaScript functions. Inputs are used in place, so `inputs` get no storage of their own. */
export function javaScriptMachine(
  passes: readonly Pass[],
  regions: readonly Region[],
  inputs: readonly Region[],
): Machine {
  const loops = passes.filter((pass) => pass.kind === 'loop');
  const arrays = regions.map((region) => region.data ?? new Float64Array(inputs.includes(region) ? 0 : region.length));
  const printer = new Printer(regions);
  const source = printer.linked(`[${loops.map((loop) => printer.kernel(loop)).join(', ')}]`);
  const link = new Function('arrays', 'tables', 'externals', 'lookups', 'operations', source);
  const kernels: Kernel[] = link(arrays, printer.tables, printer.externals, printer.lookups, OPERATIONS);
  return {
    arrays,
    kernels: new Map(loops.map((loop, k) => [loop, kernels[k]])),
    supply: (position, values) => void (arrays[position] = values),
  };
}

/** Compiles what `unroll` has made to one function, whose arguments are the regions. */
export function straightLineMachine(passes: readonly Pass[], regions: readonly Region[]): Machine {
  const [loop = IDLE] = passes as readonly Loop[];
  const arrays: Float64Array[] = regions.map((region) => new Float64Array(region.length));
  const printer = new Printer(regions);
  const link = new Function('externals', 'lookups', 'operations', printer.linked(printer.straightLine(loop)));
  const call: Call = link(printer.externals, printer.lookups, OPERATIONS);
  return {
    arrays,
    call,
    kernels: new Map([[loop, () => call(arrays[0], arrays[1], arrays[2], arrays[3], arrays[4], arrays[5])]]),
    supply: (position, values) => void (arrays[position] = values),
  };
}

/** The source it prints is made of numbers and of names that it invents: nothing that a user wrote. */
export class Printer {
  readonly tables: Int32Array[] = [];
  readonly externals: Reader[] = [];
  readonly lookups: Float64Array[] = [];
  private readonly positions: ReadonlyMap<Region, number>;

  constructor(regions: readonly Region[]) {
    this.positions = new Map(regions.map((region, position) => [region, position]));
  }

  kernel(loop: Loop): string {
    const size = nodesOf(loop).length + loop.stores.length;
    if (size > MAX_STATEMENTS) return this.kernelInParts(loop, size);
    const { before, body, after } = this.statements(loop);
    const repeated = body.map((line) => `  ${line}`);
    const lines = [...before, 'for (let k = from; k < to; k++) {', ...repeated, '}', ...after];
    return `(function (from, to) {\n  ${lines.join('\n  ')}\n})`;
  }

  /** For one iteration whose accesses all have an index. */
  straightLine(loop: Loop): string {
    const parameters = [...this.positions.values()].map((position) => `a${position}`);
    return `(function (${parameters.join(', ')}) {\n  ${this.statements(loop).body.join('\n  ')}\n})`;
  }

  /** The body of a function that returns what has been printed. As constants, V8 can see through the readers. */
  linked(printed: string): string {
    const readers = this.externals.map((_, k) => `const call${k} = externals[${k}];\n`);
    const lookups = this.lookups.map((_, k) => `const lookup${k} = lookups[${k}];\n`);
    return `'use strict';\n${[...readers, ...lookups].join('')}return ${printed};`;
  }

  /** The body becomes several functions, which keep their values in an array and have no variables. */
  private kernelInParts(loop: Loop, size: number): string {
    const place = ({ region, index }: Access): string => {
      const subscript = !index ? 'k' : loop.count === 1 ? index[0] : `tables[${this.tables.push(index) - 1}][k]`;
      return `arrays[${this.positions.get(region)}][${subscript}]`;
    };
    const body: string[] = [];
    const nameOf = this.evaluate(loop, place, body, ({ type }, formula, slot) => {
      body.push(type === 'logical' ? `t[${slot}] = (${formula}) ? 1 : 0;` : `t[${slot}] = ${formula};`);
      return type === 'logical' ? `(t[${slot}] !== 0)` : `t[${slot}]`;
    });
    for (const store of loop.stores) body.push(`${place(store)} ${store.adds ? '+=' : '='} ${nameOf(store.value)};`);

    const parts: string[] = [];
    for (let first = 0; first < body.length; first += PART) {
      parts.push(`function (k) {\n${body.slice(first, first + PART).join('\n')}\n}`);
    }
    const run = 'for (let k = from; k < to; k++) for (let p = 0; p < parts.length; p++) parts[p](k);';
    return `(() => {
      const t = new Float64Array(${size});
      const parts = [${parts.join(', ')}];
      return function (from, to) { ${run} };
    })()`;
  }

  /** In the body, every load comes before the first store. */
  private statements(loop: Loop): Record<'before' | 'body' | 'after', string[]> {
    const before = new Set<string>();
    const body: string[] = [];
    const after: string[] = [];

    const subscripts = new Map<Int32Array | undefined, string>([[undefined, 'k']]);
    const subscript = (index: Int32Array): string => {
      const stride = strideOf(index);
      if (stride !== undefined) return stride ? `${index[0]} + ${stride} * k` : `${index[0]}`;
      const table = this.tables.push(index) - 1;
      before.add(`const table${table} = tables[${table}];`);
      body.push(`const i${table} = table${table}[k];`);
      return `i${table}`;
    };
    const place = ({ region, index }: Access): string => {
      const position = this.positions.get(region);
      before.add(`const a${position} = arrays[${position}];`);
      if (index && !subscripts.has(index)) subscripts.set(index, subscript(index));
      return `a${position}[${subscripts.get(index)}]`;
    };

    const nameOf = this.evaluate(loop, place, body, (_, formula, slot) => {
      body.push(`const t${slot} = ${formula};`);
      return `t${slot}`;
    });

    const stores = loop.stores.map((store, s) => {
      const [target, value] = [place(store), nameOf(store.value)];
      if (!store.adds) return `${target} = ${value};`;
      if (loop.count === 1 || !store.index || strideOf(store.index) !== 0) return `${target} += ${value};`;
      // A sum that stays in one place is kept in a register.
      before.add(`let sum${s} = 0;`);
      after.push(`${target} += sum${s};`);
      return `sum${s} += ${value};`;
    });

    return { before: [...before], body: [...body, ...stores], after };
  }

  /** Prints a loop's nodes, and returns their names. `keep` prints the statement that keeps a value, and names it. */
  private evaluate(
    loop: Loop,
    place: (access: Access) => string,
    body: string[],
    keep: (node: Node, formula: string, slot: number) => string,
  ): (node: Node) => string {
    const names = new Map<Node, string>();
    const nameOf = (node: Node): string => (node.kind === 'constant' ? literal(node) : (names.get(node) as string));
    const define = (node: Node, formula: string): void => void names.set(node, keep(node, formula, names.size));
    const nodes = nodesOf(loop);
    const jointly = jointCalls(nodes);
    for (const node of nodes) {
      if (node.kind === 'constant' || names.has(node)) continue;
      if (node.kind === 'operation') define(node, TEMPLATES[node.operation](...node.args.map(nameOf)));
      else if (node.kind !== 'call') define(node, place(loop.loads[node.index]));
      else if (node.external.lookup) define(node, this.lookUp(node.external.lookup, nameOf(node.args[0])));
      else {
        const calls = jointly.get(node) as ExternalCall[];
        const reader = `call${this.externals.push(readerOf(calls)) - 1}`;
        node.args.forEach((arg, k) => body.push(`${reader}.args[${k}] = ${nameOf(arg)};`));
        body.push(`${reader}.run();`);
        calls.forEach((call, k) => define(call, `${reader}.results[${k}]`));
      }
    }
    return nameOf;
  }

  private lookUp({ table, offset }: Lookup, index: string): string {
    if (!this.lookups.includes(table)) this.lookups.push(table);
    return `lookup${this.lookups.indexOf(table)}[${Number(offset)} + ${index}]`;
  }
}

function literal({ type, value }: Constant): string {
  if (type === 'logical') return String(value !== 0);
  if (Object.is(value, -0)) return '(-0)';
  return value < 0 ? `(${Number(value)})` : `${Number(value)}`;
}
