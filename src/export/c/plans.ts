/** Prints plans as C functions that call a kernel for each loop. */
import { optimise } from '../../engines/compiled/loops/optimise.js';
import { regionsOf, targetsOf, type Pass, type Plan, type Region } from '../../engines/compiled/loops/plan.js';
import { sizeOf, unroll } from '../../engines/compiled/loops/unroll.js';
import { evaluate } from '../../engines/compiled/run/executable.js';
import type { Pattern } from '../../engines/compiled/sparsity/pattern.js';
import type { ArrayTable } from './arrays.js';
import type { Kernel } from './kernel.js';
import { block, initialised } from './syntax.js';
import { kernelsOf } from './vector-loop.js';

/** Straight-line code is the fastest for a tiny plan, but slow to compile beyond this many operations. */
const MAX_UNROLLED = 400;
/** Nor does it beat loops that repeat more often than this. */
const MAX_REPEATS = 4;

/** The functions of one file, and the table by which its runtime calls them. */
export class PlanTable {
  private readonly definitions: string[] = [];
  /** The name of each kernel, by its text. */
  private readonly kernels = new Map<string, string>();
  private readonly names: string[] = [];

  constructor(private readonly arrays: ArrayTable) {}

  /** The runtime is given `outputs`, which are the plan's unless stated, as `first` and `second`. */
  add(name: string, plan: Plan, outputs = Object.values(plan.outputs)): void {
    const straight = sizeOf(plan.run) <= MAX_UNROLLED && unroll(plan, MAX_REPEATS);
    const final = straight || optimise(plan);
    this.define(name, new Storage(this.arrays, final, outputs), final.run, true);
  }

  /** A Hessian product as two functions, of which the first does all that does not depend on v. */
  addRepeated(prepare: string, repeat: string, plan: Plan): void {
    const final = optimise({ ...plan, repeats: true });
    const storage = new Storage(this.arrays, final, Object.values(plan.outputs));
    this.define(prepare, storage, final.prepare, false);
    this.define(repeat, storage, final.run, true);
  }

  print(): string {
    const rows = this.names.map((name) => `{run_${name.toLowerCase()}, ${name}_NEEDS}`);
    const table = [`enum { ${this.names.join(', ')} };`, initialised('static const Plan PLANS[]', rows)];
    return [...this.definitions, table.join('\n')].join('\n\n');
  }

  private define(name: string, storage: Storage, passes: readonly Pass[], delivers: boolean): void {
    const lines = [...passes.flatMap((pass) => this.statementsOf(pass, storage)), ...(delivers ? storage.deliveries() : [])];
    const body = block(`static void run_${name.toLowerCase()}(const Call *call)`, lines.length ? lines : ['(void)call;']);
    this.definitions.push([...body, initialised(`static const int ${name}_NEEDS[]`, [...storage.needs, -1])].join('\n'));
    this.names.push(name);
  }

  private statementsOf(pass: Pass, storage: Storage): string[] {
    if (pass.count === 0) return [];
    if (pass.kind === 'loop') return kernelsOf(pass).map((kernel) => this.callOf(kernel, storage));
    const target = storage.of(pass.target);
    switch (pass.kind) {
      case 'reset':
        return [pass.from ? `copy(${target}, ${storage.of(pass.from)}, ${pass.count});` : `clear(${target}, ${pass.count});`];
      case 'scale':
        return [`scale(${target}, ${pass.count}, *(const double *)${storage.of(pass.factor)});`];
      case 'squares': {
        const rows = ({ start, cols }: Pattern): string => `(Rows){${storage.of(start)}, ${storage.of(cols)}}`;
        const lists = [pass.pattern, pass.members, pass.memberships].map(rows);
        const others = [pass.members.rows, pass.entries, pass.weights, { length: pass.count }].map((each) => storage.of(each));
        return [`add_squares(${[target, pass.count, ...lists, ...others].join(', ')});`];
      }
    }
  }

  private callOf({ parameters, args, body }: Kernel, storage: Storage): string {
    const text = block(`(${parameters.join(', ')})`, body).join('\n');
    let name = this.kernels.get(text);
    if (!name) {
      this.kernels.set(text, (name = `loop${this.kernels.size}`));
      this.definitions.push(`OUTLINE void ${name}${text}`);
    }
    return `${name}(${args.map((arg) => storage.of(arg)).join(', ')});`;
  }
}

/** Where one plan's regions and tables live: in the caller's arrays, or in the workspace. */
class Storage {
  /** The packed arrays among them. */
  readonly needs = new Set<number>();
  private readonly places = new Map<Region, string>();
  /** What the plan's set-up computes, which the file holds as data. */
  private readonly known: ReadonlyMap<Region, Float64Array>;
  private readonly written: ReadonlySet<Region>;
  /** The outputs that a run does not write, which are copied from the workspace. */
  private readonly kept = new Map<Region, string>();

  constructor(
    private readonly arrays: ArrayTable,
    { inputs, setUp, prepare, run }: Plan,
    outputs: readonly Region[],
  ) {
    this.known = setUp.length ? evaluate(setUp) : new Map();
    this.written = new Set([...prepare, ...run].flatMap(targetsOf));
    for (const [name, region] of Object.entries(inputs)) this.places.set(region, `call->${name}`);
    const [inRun, earlier] = [new Set(run.flatMap(targetsOf)), new Set([...setUp, ...prepare].flatMap(regionsOf))];
    outputs.forEach((region, k) => {
      const isDirect = inRun.has(region) && !earlier.has(region);
      (isDirect ? this.places : this.kept).set(region, k ? 'call->second' : 'call->first');
    });
  }

  of(item: Region | Int32Array): string {
    if (ArrayBuffer.isView(item)) return this.inWorkspace(this.arrays.integers(item));
    if (!this.places.has(item)) {
      const contents = item.data ?? this.known.get(item);
      const isConstant = contents && !this.written.has(item);
      this.places.set(item, this.inWorkspace(isConstant ? this.arrays.doubles(contents) : this.arrays.work(item.length, contents)));
    }
    return this.places.get(item) as string;
  }

  deliveries(): string[] {
    return [...this.kept].map(([region, given]) => `copy(${given}, ${this.of(region)}, ${region.length});`);
  }

  private inWorkspace(id: number): string {
    if (this.arrays.isPacked(id)) this.needs.add(id);
    return `call->arrays[${id}]`;
  }
}
