import { targetsOf, type Access, type Loop } from '../../engines/compiled/loops/plan.js';
import { strideOf } from '../../engines/compiled/structure/columns.js';
import type { Input } from '../../graph/node.js';
import { affine, Parameters, Statements, type Kernel } from './kernel.js';
import { SCALAR } from './operations.js';
import { block } from './syntax.js';

/** A loop that runs one iteration at a time. */
export function scalarKernel(loop: Loop): Kernel {
  const body = new ScalarBody(loop);
  for (const store of loop.stores) {
    const value = body.valueOf(store.value);
    body.lines.push(`${body.place(store)} ${store.adds ? '+=' : '='} ${value};`);
  }
  const lines = loop.count === 1 ? body.lines : block(`for (ptrdiff_t k = 0; k < ${loop.count}; k++)`, body.lines);
  return body.parameters.kernel(lines);
}

class ScalarBody extends Statements {
  readonly parameters: Parameters;

  constructor(private readonly loop: Loop) {
    super(SCALAR);
    this.parameters = new Parameters(new Set(targetsOf(loop)));
  }

  place({ region, index }: Access): string {
    const array = this.parameters.region(region);
    if (!index) return `${array}[${this.loop.count === 1 ? 0 : 'k'}]`;
    const stride = strideOf(index);
    return `${array}[${stride === undefined ? `${this.parameters.table(index)}[k]` : affine(index[0], stride)}]`;
  }

  protected load({ index }: Input): string {
    return this.place(this.loop.loads[index]);
  }
}
