import { CutegradError } from '../../model/errors.js';
import { EntrySum, denseEntries, type Entries } from './entries.js';
import type { HandCoded, HandCodedFunctions } from './hand-coded.js';
import { describe, isList, readMatrix, readNumber, readVector, type Claimed, type Layout } from './read.js';

export type FunctionName = keyof HandCodedFunctions;

/** A point, multipliers and a direction. */
export interface Site {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly v: Float64Array;
}

/** A vector function of x: f, c, yᵀc, ∇f, Jᵀy or ∇L. */
export type Quantity = 'f' | 'c' | 'yc' | 'g' | 'Jty' | 'Lg';

/** What a function claims to be: the value of a quantity, its derivative, or that derivative times v. */
export interface Meaning {
  readonly of: Quantity;
  readonly form: 'value' | 'derivative' | 'product';
  readonly args: readonly (keyof Site)[];
}

/** Each comes after those that it may be differenced from. */
export const MEANINGS: Readonly<Record<FunctionName, Meaning>> = {
  objective: { of: 'f', form: 'value', args: ['x'] },
  constraints: { of: 'c', form: 'value', args: ['x'] },
  gradient: { of: 'f', form: 'derivative', args: ['x'] },
  jacobian: { of: 'c', form: 'derivative', args: ['x'] },
  jacobianProduct: { of: 'c', form: 'product', args: ['x', 'v'] },
  jacobianTransposeProduct: { of: 'yc', form: 'derivative', args: ['x', 'y'] },
  hessian: { of: 'g', form: 'derivative', args: ['x'] },
  hessianProduct: { of: 'g', form: 'product', args: ['x', 'v'] },
  constraintHessians: { of: 'Jty', form: 'derivative', args: ['x'] },
  lagrangianHessian: { of: 'Lg', form: 'derivative', args: ['x', 'y'] },
  lagrangianHessianProduct: { of: 'Lg', form: 'product', args: ['x', 'y', 'v'] },
};

/** What a quantity has one entry for; a scalar has none. */
const ROWS = { f: undefined, yc: undefined, c: 'm', g: 'n', Jty: 'n', Lg: 'n' } as const;

/** An exception from the user's function, which at a random point may only mean that it is outside the domain. */
export class Thrown extends CutegradError {}

/** One of the user's functions, seen as a matrix. A gradient is one row; values and products are one column. */
export class Claim implements Meaning {
  readonly of: Quantity;
  readonly form: Meaning['form'];
  readonly args: Meaning['args'];
  readonly rows?: 'm' | 'n';
  readonly layout: Layout;

  constructor(
    readonly name: FunctionName,
    private readonly code: HandCoded,
    private readonly sizes: { readonly n: number; readonly m: number },
  ) {
    ({ of: this.of, form: this.form, args: this.args } = MEANINGS[name]);
    this.rows = ROWS[this.of];
    const shape = { height: this.rows ? sizes[this.rows] : 1, width: this.form === 'derivative' ? sizes.n : 1 };
    this.layout = this.isHessian
      ? { ...shape, structure: code.hessianStructure, triangle: code.hessianTriangle }
      : { ...shape, structure: code.jacobianStructure };
  }

  get isHessian(): boolean {
    return this.rows === 'n' && this.form === 'derivative';
  }

  get hasMultipliers(): boolean {
    return this.sizes.m > 0 && (this.args.includes('y') || this.of === 'Jty');
  }

  rowAndColumn(position: number): [row: number, column: number] {
    return [Math.floor(position / this.layout.width), position % this.layout.width];
  }

  at(site: Site): Claimed {
    if (!this.rows || this.form !== 'derivative') {
      return { entries: denseEntries(this.vectorAt(site)), isSparse: false };
    }
    const result = call(this.code, this.name, site);
    return this.of === 'Jty' ? this.weightedSum(result, site.y) : readMatrix(result, this.signature, this.layout);
  }

  /** For the functions that return a number or a vector. */
  vectorAt(site: Site): Float64Array {
    const result = call(this.code, this.name, site);
    if (this.name === 'objective') return Float64Array.of(readNumber(result, this.signature));
    return readVector(result, this.signature, this.layout.height * this.layout.width);
  }

  /** The derivative that `entries` claim, along v. */
  along(entries: Entries, v: Float64Array): Float64Array {
    const product = new Float64Array(this.layout.height);
    for (const [position, value] of entries.entries()) {
      const [row, column] = this.rowAndColumn(position);
      if (this.form === 'product') product[row] += value;
      else if (v[column] !== 0) product[row] += value * v[column];
    }
    return product;
  }

  private get signature(): string {
    return `${this.name}(${this.args.join(', ')})`;
  }

  private weightedSum(matrices: unknown, y: Float64Array): Claimed {
    if (!isList(matrices) || matrices.length !== y.length) {
      const given = isList(matrices) ? `of ${matrices.length}` : describe(matrices);
      throw new CutegradError(`${this.signature} must be an array of ${y.length} matrices, not ${given}`);
    }
    const parts = Array.from(matrices, (matrix, i) => readMatrix(matrix, `${this.signature}[${i}]`, this.layout));
    const entries = new EntrySum();
    parts.forEach((part, i) => {
      if (y[i] === 0) return;
      for (const [position, value] of part.entries.entries()) entries.add(position, y[i] * value);
    });
    return { entries, isSparse: parts.every((part) => part.isSparse) };
  }
}

/** The functions that a solver would have called at the same x, and whose work each may therefore reuse. */
const CALLED_BEFORE: Readonly<Record<FunctionName, readonly FunctionName[]>> = {
  objective: [],
  constraints: ['objective'],
  gradient: ['objective'],
  jacobian: ['objective', 'constraints'],
  jacobianProduct: ['objective', 'constraints', 'jacobian'],
  jacobianTransposeProduct: ['objective', 'constraints', 'jacobian'],
  hessian: ['objective', 'gradient'],
  hessianProduct: ['objective', 'gradient'],
  constraintHessians: ['objective', 'constraints', 'jacobian'],
  lagrangianHessian: ['objective', 'constraints', 'gradient', 'jacobian'],
  lagrangianHessianProduct: ['objective', 'constraints', 'gradient', 'jacobian'],
};

/** Calls one of the user's functions, after those of lower order. */
export function call(code: HandCoded, name: FunctionName, site: Partial<Site>): unknown {
  for (const earlier of CALLED_BEFORE[name]) if (code[earlier]) unlessThrown(() => callAlone(code, earlier, site));
  return callAlone(code, name, site);
}

function callAlone(code: HandCoded, name: FunctionName, site: Partial<Site>): unknown {
  const args = MEANINGS[name].args.map((arg) => site[arg]?.slice());
  try {
    return (code[name] as (...args: unknown[]) => unknown)(...args);
  } catch (error) {
    const { x = [] } = site;
    const place = `x = [${x.slice(0, 4).join(', ')}${x.length > 4 ? ', …' : ''}]`;
    throw new Thrown(`${name} threw ${String(error)}, at ${place}`, { cause: error });
  }
}

/** The result of `action`, or undefined if the user's function threw. */
export function unlessThrown<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Thrown) return undefined;
    throw error;
  }
}
