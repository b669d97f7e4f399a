import { CutegradError } from '../model/errors.js';
import { LimitError } from '../model/limits.js';
import { changed } from '../model/lists.js';
import { VARIABLE_KINDS, type Variables } from '../model/model.js';
import { asBound, checkDistinct, checkInterval, checkName, checkNumber, type Places } from './arguments.js';
import { range } from './indices.js';
import { Layout, type Axis } from './layout.js';
import { Parameters } from './parameters.js';
import { variableTerm, type Scope, type Term } from './term.js';

const BINARY = VARIABLE_KINDS.indexOf('binary');
export const FIELDS = { start: 'start value', lower: 'lower bound', upper: 'upper bound' } as const;
export type Field = keyof typeof FIELDS;

/** A start value or a bound that is a formula in the parameters. */
export interface VariableFormula {
  readonly field: Field;
  readonly index: number;
  readonly term: Term;
}

/** All the variables and parameters of one model. */
export class VariableTable implements Scope {
  parameters = new Parameters();
  private readonly blocks = new Map<string, VariableBlock>();
  private count = 0;

  constructor(
    readonly title: string,
    private readonly limit: number,
  ) {}

  add(name: string, axes: readonly Axis[]): VariableBlock {
    const layout = new Layout(checkName(name, 'a variable'), axes);
    if (this.blocks.has(name)) throw new CutegradError(`Two variables are named ${name}`);
    this.checkUnused(name);
    if (this.count + layout.count > this.limit) {
      const total = this.count + layout.count;
      throw new LimitError('variables', `With ${name} there are ${total} variables, above the limit of ${this.limit}`);
    }
    const block = new VariableBlock(this, layout, this.count);
    this.blocks.set(name, block);
    this.count += layout.count;
    return block;
  }

  addParameter(name: string, values: unknown, isOne: boolean): unknown {
    this.checkUnused(name);
    const [parameters, expression] = this.parameters.declare(this, name, values, isOne);
    this.parameters = parameters;
    return expression;
  }

  variableName(index: number): string {
    if (index < 0) return this.parameters.nameAt(~index);
    const { layout, first } = [...this.blocks.values()].findLast((block) => block.first <= index) as VariableBlock;
    return layout.nameAt(index - first);
  }

  stems(): string[] {
    return Array.from(this.blocks.keys(), (name) => `${name}[`);
  }

  formulas(): VariableFormula[] {
    return [...this.blocks.values()].flatMap(({ first, formulas }) =>
      (Object.keys(FIELDS) as Field[]).flatMap((field) =>
        Array.from(formulas[field], ([position, term]) => ({ field, index: first + position, term })),
      ),
    );
  }

  /** A copy, so that later changes to the variables leave it alone. */
  snapshot(): Variables {
    const { count } = this;
    const blocks = [...this.blocks.values()];
    const join = <List extends Float64Array | Uint8Array>(list: List, field: Field | 'kind'): List => {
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
    // Names can collide only if one holds a bracket, or an index is a name, which may hold anything.
    const mayCollide = ({ name, axes }: Layout): boolean => name.includes('[') || axes.some(Array.isArray);
    if (layouts.some(mayCollide)) checkDistinct(variables.names, 'variables');
    return variables;
  }

  private checkUnused(name: string): void {
    if (!this.blocks.has(name) && !this.parameters.has(name)) return;
    throw new CutegradError(`There is already a ${this.blocks.has(name) ? 'variable' : 'parameter'} named ${name}`);
  }
}

/** The variables with the start values and bounds that their formulas now give. */
export function withFormulas(
  variables: Variables,
  formulas: readonly VariableFormula[],
  values: Float64Array,
): Variables {
  if (!formulas.length) return variables;
  const fields = { start: variables.start.slice(), lower: variables.lower.slice(), upper: variables.upper.slice() };
  const places = { nameAt: (index: number): string => variables.names[index] };
  formulas.forEach(({ field, index }, k) => (fields[field][index] = checked(values[k], field, places, index)));
  for (const { index } of formulas) settle(fields.lower, fields.upper, variables.kind, index, places);
  return changed(variables, fields);
}

export function checked(
  value: unknown,
  field: Field,
  places: Pick<Places<[]>, 'nameAt'>,
  position: number,
  what: string = FIELDS[field],
): number {
  const number = checkNumber(value, places, position, what, field !== 'start');
  return field === 'start' ? number : asBound(number);
}

/** Narrows a binary variable's bounds, and checks that some value lies between them. */
export function settle(
  lower: Float64Array,
  upper: Float64Array,
  kind: Uint8Array,
  k: number,
  places: Pick<Places<[]>, 'nameAt'>,
): void {
  if (kind[k] === BINARY) [lower[k], upper[k]] = [Math.max(lower[k], 0), Math.min(upper[k], 1)];
  checkInterval(lower[k], upper[k], () => (kind[k] === BINARY ? 'the binary variable ' : '') + places.nameAt(k));
}

/** The variables that were declared together. */
export class VariableBlock {
  readonly start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly kind: Uint8Array;
  /** By position, those of the values above that follow from parameters. */
  readonly formulas: Record<Field, Map<number, Term>> = { start: new Map(), lower: new Map(), upper: new Map() };
  private readonly terms: (Term | undefined)[];

  constructor(
    readonly table: VariableTable,
    readonly layout: Layout,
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
    return (this.terms[position] ??= variableTerm(this.table, this.first + position));
  }
}
