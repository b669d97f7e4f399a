/** What the printers of scalar and of vector loops have in common. */
import { targetsOf, type Loop, type Region } from '../../engines/compiled/loops/plan.js';
import { entryOf } from '../../engines/compiled/once.js';
import { lookupOf } from '../../graph/lookup.js';
import { argumentsOf, type Application, type Call, type Input, type Node } from '../../graph/node.js';
import { noCall } from '../notation/common.js';
import type { Dialect } from './operations.js';

/** A function of the file, without its name, so that equal ones can be found. */
export interface Kernel {
  readonly parameters: readonly string[];
  /** What each parameter is given. */
  readonly args: readonly (Region | Int32Array)[];
  readonly body: readonly string[];
  /** Whether the elementary functions are to be compiled into it. */
  readonly isFlattened?: boolean;
}

class Parameters {
  private readonly names = new Map<Region | Int32Array, string>();
  private readonly declarations: string[] = [];

  constructor(private readonly written: ReadonlySet<Region>) {}

  region(region: Region): string {
    return this.add(region, this.written.has(region) ? 'double' : 'const double', 'a');
  }

  table(list: Int32Array): string {
    return this.add(list, 'const int', 'table');
  }

  kernel(body: readonly string[]): Kernel {
    return { parameters: this.declarations, args: [...this.names.keys()], body };
  }

  private add(arg: Region | Int32Array, type: string, stem: string): string {
    let name = this.names.get(arg);
    if (!name) {
      this.names.set(arg, (name = `${stem}${this.names.size}`));
      this.declarations.push(`${type} *restrict ${name}`);
    }
    return name;
  }
}

/** One statement for each node, written just before it is first needed, which keeps few values alive at a time. */
export abstract class Statements {
  readonly lines: string[] = [];
  private readonly names = new Map<Node, string>();
  readonly parameters: Parameters;
  private readonly tables = new Map<Float64Array, Region>();

  constructor(
    protected readonly loop: Loop,
    private readonly dialect: Dialect,
  ) {
    this.parameters = new Parameters(new Set(targetsOf(loop)));
  }

  valueOf(root: Node): string {
    const stack = [root];
    while (stack.length) {
      const node = stack[stack.length - 1];
      const missing = argumentsOf(node).filter((arg) => !this.names.has(arg));
      if (missing.length) stack.push(...missing.reverse());
      else if (!this.names.has(stack.pop() as Node)) this.names.set(node, this.print(node));
    }
    return this.names.get(root) as string;
  }

  protected abstract load(input: Input): string;

  protected operandsOf(node: Application): string[] {
    return node.args.map((arg) => this.names.get(arg) as string);
  }

  protected define(type: string, formula: string): string {
    const name = `t${this.lines.length}`;
    this.lines.push(`const ${type} ${name} = ${formula};`);
    return name;
  }

  private lookUp(node: Call): string {
    const { table, offset } = lookupOf(node) ?? noCall();
    const region = entryOf(this.tables, table, () => ({ length: table.length, data: table }));
    return this.dialect.lookUp(`${this.parameters.region(region)} + ${offset}`, this.valueOf(node.args[0]));
  }

  private print(node: Node): string {
    if (node.kind === 'call') return this.define(this.dialect.types[0], this.lookUp(node));
    if (node.kind === 'constant') return this.dialect.constant(node);
    const formula = node.kind === 'operation' ? this.dialect.apply(node, this.operandsOf(node)) : this.load(node);
    return this.define(this.dialect.types[Number(node.type === 'logical')], formula);
  }
}

/** start + stride·k, without the terms that do nothing. */
export function affine(start: number | string, stride: number, k = 'k'): string {
  const step = stride === 1 ? k : `${stride} * ${k}`;
  return stride === 0 ? `${start}` : start === 0 ? step : `${start} + ${step}`;
}
