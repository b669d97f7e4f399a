/** Prints plans as C functions that call a kernel for each loop. */
import { optimise } from '../../engines/compiled/loops/optimise.js';
import type { Pass, Plan, Region } from '../../engines/compiled/loops/plan.js';
import { sizeOf, unroll } from '../../engines/compiled/loops/unroll.js';
import type { ArrayTable } from './arrays.js';
import type { Kernel } from './kernel.js';
import { refinementsFor } from './refinements.js';
import { squaresStatements } from './squares.js';
import { Storage, storageOf } from './storage.js';
import { block, initialised } from './syntax.js';
import { kernelsOf } from './vector-loop.js';

/** Straight-line code is the fastest for a tiny plan, but slow to compile beyond this many operations. */
const MAX_UNROLLED = 400;
/** Nor does it beat loops that repeat more often than this. */
const MAX_REPEATS = 4;
/** A file with more lines of kernels is slow to compile already, so its repeated products get no loops of their own. */
const MAX_LINES_TO_REPEAT = 3000;

/** Gives a function's statements, with the means to name an array and to call a kernel. */
type Writer = (
  place: (item: Region | Int32Array) => string,
  call: (kernel: Kernel, ...more: string[]) => string,
) => string[];

/** The functions of one file, and the table by which its runtime calls them. */
export class PlanTable {
  private readonly definitions: string[] = [];
  /** The name of each kernel, by its text. */
  private readonly kernels = new Map<string, string>();
  /** The table's row for each plan, by its name. */
  private readonly rows = new Map<string, string>();

  constructor(private readonly arrays: ArrayTable) {}

  /** The runtime is given `outputs`, which are the plan's unless stated, as `first` and `second`. */
  add(name: string, plan: Plan, outputs = Object.values(plan.outputs)): void {
    const straight = sizeOf(plan.run) <= MAX_UNROLLED && unroll(plan, MAX_REPEATS);
    const final = straight || optimise(plan);
    const storage = storageOf(this.arrays, final, outputs);
    this.define(name, storage, [...this.statements(final.run, storage), ...storage.deliveries()]);
  }

  /** The Hessian product `single` as two functions, of which the first does all that does not depend on v. */
  addRepeated(prepare: string, repeat: string, single: string, makePlan: () => Plan): void {
    const lines = [...this.kernels.keys()].reduce((sum, text) => sum + text.split('\n').length, 0);
    if (lines > MAX_LINES_TO_REPEAT) {
      this.addStatements(prepare, { length: 0 }, () => []);
      this.rows.set(repeat, this.rows.get(single) as string);
      return;
    }
    const final = optimise({ ...makePlan(), repeats: true });
    const storage = storageOf(this.arrays, final, Object.values(final.outputs));
    this.define(prepare, storage, this.statements(final.prepare, storage));
    this.define(repeat, storage, [...this.statements(final.run, storage), ...storage.deliveries()]);
  }

  /** A function that is no list of passes. It is given `output` as `first`. */
  addStatements(name: string, output: Region, write: Writer): void {
    const storage = new Storage(this.arrays, new Map([[output, 'call->first']]));
    this.define(
      name,
      storage,
      write(
        (item) => storage.of(item),
        (kernel, ...more) => this.callOf(kernel, storage, more),
      ),
    );
  }

  print(): string {
    const table = [
      `enum { ${[...this.rows.keys()].join(', ')} };`,
      initialised('static const Plan PLANS[]', [...this.rows.values()]),
    ];
    const code = [...this.definitions, table.join('\n')].join('\n\n');
    return [...refinementsFor(code), code].join('\n\n');
  }

  private define(name: string, storage: Storage, lines: readonly string[]): void {
    const [run, needs] = [`run_${name.toLowerCase()}`, `${name}_NEEDS`];
    const body = block(`static void ${run}(const Call *call)`, lines.length ? lines : ['(void)call;']);
    this.definitions.push([...body, initialised(`static const int ${needs}[]`, [...storage.needs, -1])].join('\n'));
    this.rows.set(name, `{${run}, ${needs}}`);
  }

  private statements(passes: readonly Pass[], storage: Storage): string[] {
    return passes.flatMap((pass) => this.statementsOf(pass, storage));
  }

  private statementsOf(pass: Pass, storage: Storage): string[] {
    if (pass.count === 0) return [];
    if (pass.kind === 'loop') return kernelsOf(pass).map((kernel) => this.callOf(kernel, storage));
    const target = storage.of(pass.target);
    switch (pass.kind) {
      case 'reset':
        return [
          pass.from ? `copy(${target}, ${storage.of(pass.from)}, ${pass.count});` : `clear(${target}, ${pass.count});`,
        ];
      case 'scale':
        return [`scale(${target}, ${pass.count}, *(const double *)${storage.of(pass.factor)});`];
      case 'squares':
        return squaresStatements(pass, storage);
    }
  }

  private callOf(
    { parameters, args, body, isFlattened }: Kernel,
    storage: Storage,
    more: readonly string[] = [],
  ): string {
    const text = block(`(${parameters.join(', ')})`, body).join('\n');
    let name = this.kernels.get(text);
    if (!name) {
      this.kernels.set(text, (name = `loop${this.kernels.size}`));
      this.definitions.push(`${isFlattened ? 'FLATTENED' : 'OUTLINE'} void ${name}${text}`);
    }
    return `${name}(${[...args.map((arg) => storage.of(arg)), ...more].join(', ')});`;
  }
}
