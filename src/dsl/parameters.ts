import { CutegradError } from '../model/errors.js';
import { checkName, checkNumber, describe, isIterable } from './arguments.js';
import { RealArray } from './arrays.js';
import { Data } from './data.js';
import { Real } from './expression.js';
import { Layout, type Axis, type AnyIndex } from './layout.js';
import { isScalar } from './operands.js';
import { parameterTerm, type Scope } from './term.js';
import { entriesFor, isRecord } from './values.js';

/** New values, by the parameters' names. Each has the shape that it was declared with. */
export type ParameterValues = Readonly<
  Record<string, number | Iterable<number> | Iterable<Iterable<number>> | Readonly<Record<string, unknown>>>
>;

interface Block {
  readonly layout: Layout;
  readonly first: number;
}

/** The changeable parameters of one model, and their values. It never changes: each method gives a new one. */
export class Parameters {
  constructor(
    private readonly blocks: ReadonlyMap<string, Block> = new Map(),
    readonly values = new Float64Array(0),
  ) {}

  has(name: string): boolean {
    return this.blocks.has(name);
  }

  nameAt(k: number): string {
    const { layout, first } = [...this.blocks.values()].findLast((block) => block.first <= k) as Block;
    return layout.nameAt(k - first);
  }

  names(): string[] {
    return [...this.blocks.values()].flatMap(({ layout }) =>
      Array.from({ length: layout.count }, (_, k) => layout.nameAt(k)),
    );
  }

  /** These and one more, with the expression that stands for it. */
  declare(scope: Scope, name: string, given: unknown, isOne: boolean): [Parameters, Real | RealArray<AnyIndex>] {
    checkName(name, 'a parameter');
    if (isOne !== (isScalar(given) && !isRecord(given))) {
      const advice = isOne ? 'one number: for a list, use parameters()' : 'a list: for one number, use parameter()';
      throw new CutegradError(`${name} is ${describe(given)}, but must be ${advice}`);
    }
    const source = isIterable(given) && !(given instanceof Data) ? Array.from(given) : given;
    const block = { layout: new Layout(name, axesOf(source)), first: this.values.length };
    const values = new Float64Array(block.first + block.layout.count);
    values.set(this.values);
    write(block, source, values);

    const terms = Array.from({ length: block.layout.count }, (_, k) => parameterTerm(scope, block.first + k));
    const extended = new Parameters(new Map(this.blocks).set(name, block), values);
    return [extended, isOne ? new Real(terms[0]) : new RealArray(block.layout, terms)];
  }

  with(changes: ParameterValues): Parameters {
    const known = (): string => [...this.blocks.keys()].join(', ') || 'none';
    if (!isRecord(changes)) {
      throw new CutegradError(
        `withParameters() needs values by name, not ${describe(changes)}. The parameters are: ${known()}`,
      );
    }
    const values = this.values.slice();
    for (const [name, given] of Object.entries(changes)) {
      const block = this.blocks.get(name);
      if (!block) throw new CutegradError(`There is no parameter ${name}. The parameters are: ${known()}`);
      if (typeof given === 'number' && block.layout.shape.length) {
        throw new CutegradError(`The shape of ${name} is ${block.layout.size}, so it needs a list, not ${given}`);
      }
      write(block, given, values);
    }
    return new Parameters(this.blocks, values);
  }
}

function write({ layout, first }: Block, given: unknown, values: Float64Array): void {
  const entryAt = entriesFor(layout, given, layout, 'value');
  for (let k = 0; k < layout.count; k++) values[first + k] = checkNumber(entryAt(k), layout, k, 'value');
}

/** The axes that the first entry at each depth shows. */
function axesOf(given: unknown): Axis[] {
  if (given instanceof Data) return [...given.layout.shape];
  if (isRecord(given)) return [Object.keys(given), ...axesOf(Object.values(given)[0])];
  if (isScalar(given)) return [];
  const list = Array.from(given as Iterable<unknown>);
  return [list.length, ...axesOf(list[0])];
}
