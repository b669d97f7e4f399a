import { CutegradError } from '../model/errors.js';
import { LimitError } from '../model/limits.js';
import { VARIABLE_KINDS, type VariableKind, type Variables } from '../model/model.js';
import { asBound, checkDistinct, checkInterval, checkName, valuesFor, type Places, type Values } from './arguments.js';
import { Layout, range } from './indices.js';
import { variableTerm, type Scope, type Term } from './term.js';

const BINARY = VARIABLE_KINDS.indexOf('binary');

/** All the variables of one model. */
export class VariableTable implements Scope {
  private readonly blocks = new Map<string, VariableBlock<number[]>>();
  private count = 0;

  constructor(
    readonly title: string,
    private readonly limit: number,
  ) {}

  add<Index extends number[]>(name: string, shape: Index): VariableBlock<Index> {
    const layout = new Layout<Index>(checkName(name, 'a variable'), shape);
    if (this.blocks.has(name)) throw new CutegradError(`Two variables are named ${name}`);
    if (this.count + layout.count > this.limit) {
      const total = this.count + layout.count;
      throw new LimitError('variables', `With ${name} there are ${total} variables, above the limit of ${this.limit}`);
    }
    const block = new VariableBlock(this, layout, this.count);
    this.blocks.set(name, block);
    this.count += layout.count;
    return block;
  }

  variableName(index: number): string {
    const { layout, first } = [...this.blocks.values()].findLast((block) => block.first <= index) as VariableBlock<[]>;
    return layout.nameAt(index - first);
  }

  stems(): string[] {
    return Array.from(this.blocks.keys(), (name) => `${name}[`);
  }

  /** A copy, so that later changes to the variables leave it alone. */
  snapshot(): Variables {
    const { count } = this;
    const blocks = [...this.blocks.values()];
    const join = <List extends Float64Array | Uint8Array>(
      list: List,
      field: 'start' | 'lower' | 'upper' | 'kind',
    ): List => {
      for (const block of blocks) list.set(block[field], block.first);
      return list;
    };
    let names: string[] | undefined;
    const variables = {
      count,
      get names(): string[] {
        return (names ??= layouts.flatMap((layout) => range(layout.count).map((k) => layout.nameAt(k))));
      },
      start: join(new Float64Array(count), 'start'),
      lower: join(new Float64Array(count), 'lower'),
      upper: join(new Float64Array(count), 'upper'),
      kind: join(new Uint8Array(count), 'kind'),
      scale: new Float64Array(count).fill(1),
    };
    const layouts = blocks.map((block) => block.layout);
    // Only a name with a bracket in it can collide with an entry of a vector.
    if (layouts.some(({ name }) => name.includes('['))) checkDistinct(variables.names, 'variables');
    return variables;
  }
}

/** The variables that were declared together. */
export class VariableBlock<Index extends number[]> {
  readonly start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly kind: Uint8Array;
  private readonly terms: (Term | undefined)[];

  constructor(
    private readonly scope: Scope,
    readonly layout: Layout<Index>,
    readonly first: number,
  ) {
    this.start = new Float64Array(layout.count);
    this.lower = new Float64Array(layout.count).fill(-Infinity);
    this.upper = new Float64Array(layout.count).fill(Infinity);
    this.kind = new Uint8Array(layout.count);
    this.terms = new Array(layout.count);
  }

  /** Always the same object, since identity is how a variable is recognised. */
  termAt(position: number): Term {
    return (this.terms[position] ??= variableTerm(this.scope, this.first + position));
  }

  span(from: number, count: number): Span<Index> {
    return new Span(this, from, count);
  }
}

/** Consecutive variables of a block. Each setter checks all its values before it changes any. */
export class Span<Index extends number[]> implements Places<Index> {
  constructor(
    private readonly block: VariableBlock<Index>,
    private readonly from: number,
    readonly count: number,
  ) {}

  indexAt(position: number): Index {
    return this.block.layout.indexAt(this.from + position);
  }

  nameAt(position: number): string {
    return this.block.layout.nameAt(this.from + position);
  }

  setStart(values: Values<Index>): void {
    this.block.start.set(valuesFor(this, values, 'start value'), this.from);
  }

  setBounds(lower: Values<Index>, upper: Values<Index>): void {
    const lowers = valuesFor(this, lower, 'lower bound', true).map(asBound);
    const uppers = valuesFor(this, upper, 'upper bound', true).map(asBound);
    this.store(lowers, uppers, this.part(this.block.kind));
  }

  fix(values: Values<Index>): void {
    const fixed = valuesFor(this, values, 'fixed value');
    this.setBounds(fixed, fixed);
    this.setStart(fixed);
  }

  setKind(kind: VariableKind): void {
    const kinds = new Uint8Array(this.count).fill(VARIABLE_KINDS.indexOf(kind));
    this.store(this.part(this.block.lower), this.part(this.block.upper), kinds);
  }

  private part<List extends Float64Array | Uint8Array>(list: List): List {
    return list.slice(this.from, this.from + this.count) as List;
  }

  private store(lower: Float64Array, upper: Float64Array, kind: Uint8Array): void {
    for (let k = 0; k < this.count; k++) {
      if (kind[k] === BINARY) [lower[k], upper[k]] = [Math.max(lower[k], 0), Math.min(upper[k], 1)];
      checkInterval(lower[k], upper[k], () => (kind[k] === BINARY ? 'the binary variable ' : '') + this.nameAt(k));
    }
    this.block.lower.set(lower, this.from);
    this.block.upper.set(upper, this.from);
    this.block.kind.set(kind, this.from);
  }
}
