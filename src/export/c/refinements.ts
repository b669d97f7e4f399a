import { IDLE } from '../../engines/compiled/loops/plan.js';
import type { Input } from '../../graph/node.js';
import { REFINED_NAMES, type RefinedName } from '../../graph/operations.js';
import { refinedFunction } from '../../graph/refinement.js';
import { Statements } from './kernel.js';
import { SCALAR } from './operations.js';
import { block } from './syntax.js';

/** The functions for those refined operations that `code` calls. */
export function refinementsFor(code: string): string[] {
  return REFINED_NAMES.filter((name) => code.includes(name)).map((name) =>
    block(`OUTLINE double ${name}(double a, double rough)`, new RefinementBody(name).lines).join('\n'),
  );
}

class RefinementBody extends Statements {
  constructor(name: RefinedName) {
    super(IDLE, SCALAR);
    const { test, value } = refinedFunction(name, {});
    this.lines.push(`if (!${this.valueOf(test)}) return rough;`);
    this.lines.push(`return ${this.valueOf(value)};`);
  }

  protected load({ index }: Input): string {
    return index ? 'rough' : 'a';
  }
}
