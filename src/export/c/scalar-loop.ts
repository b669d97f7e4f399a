import type { Access, Loop } from '../../engines/compiled/loops/plan.js';
import { strideOf } from '../../engines/compiled/structure/columns.js';
import type { Input } from '../../graph/node.js';
import { affine, Statements, type Kernel } from './kernel.js';
import { SCALAR } from './operations.js';
import { block } from './syntax.js';

/** A loop that runs one iteration at a time. */
export function scalarKernel(loop: Loop): Kernel {
  const { lines, parameters } = new ScalarBody(loop);
  return parameters.kernel(loop.count === 1 ? lines : block(`for (ptrdiff_t k = 0; k < ${loop.count}; k++)`, lines));
}

/** The same for the iterations between its last two arguments. */
export function rangeKernel(loop: Loop): Kernel {
  const { lines, parameters } = new ScalarBody(loop);
  const kernel = parameters.kernel(block('for (ptrdiff_t k = from; k < to; k++)', lines));
  return { ...kernel, parameters: [...kernel.parameters, 'ptrdiff_t from', 'ptrdiff_t to'] };
}

class ScalarBody extends Statements {
  constructor(loop: Loop) {
    super(loop, SCALAR);
    for (const store of loop.stores) {
      const value = this.valueOf(store.value);
      this.lines.push(`${this.place(store)} ${store.adds ? '+=' : '='} ${value};`);
    }
  }

  protected load({ index }: Input): string {
    return this.place(this.loop.loads[index]);
  }

  private place({ region, index }: Access): string {
    const array = this.parameters.region(region);
    if (!index) return `${array}[${this.loop.count === 1 ? 0 : 'k'}]`;
    const stride = strideOf(index);
    return `${array}[${stride === undefined ? `${this.parameters.table(index)}[k]` : affine(index[0], stride)}]`;
  }
}
