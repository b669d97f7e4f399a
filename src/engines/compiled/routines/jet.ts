import { DOUBLE } from '../wasm/addresses.js';
import { f64x2, i32, TYPE, v128, type Address, type Code } from '../wasm/encoding.js';
import type { FunctionBuilder, Variable } from '../wasm/module.js';

export const PAIR = 2 * DOUBLE;

/** A count, or the code for one that is known only as it runs. */
export type Index = number | { readonly code: Code };

/** The derivatives of one cell, in pairs. Only the Hessian's entries up to the diagonal are kept up. */
export interface Jet {
  gradient(pair: Index): Variable;
  hessian(row: Index, pair: Index): Variable;
  /** One entry of the gradient, in both lanes. */
  slope(direction: Index): Code;
}

/** In memory, a cell with a jet holds its value, then its gradient, then its Hessian by rows, each in whole pairs. */
export class JetShape {
  readonly pairs: number;
  readonly rows: number;
  readonly bytes: number;

  /** `directions` is how many inputs vary, and `order` is the highest derivative. */
  constructor(directions: number, order: number) {
    this.pairs = order >= 1 ? Math.ceil(directions / 2) : 0;
    this.rows = order >= 2 ? directions : 0;
    this.bytes = this.offsetOf([0, this.rows]);
  }

  /** Whether a jet is small enough to stay in registers. */
  get isSmall(): boolean {
    return this.pairs * (1 + this.rows) <= 4;
  }

  /** Of the value, or of a derivative by one direction or by two, ascending. */
  offsetOf([first, second = -1]: readonly number[]): number {
    return first === undefined ? 0 : PAIR * (1 + this.pairs * (1 + second)) + first * DOUBLE;
  }

  inMemory(cell: Address): Jet {
    const [gradient, hessian] = [[0], [0, 0]].map((first) => step(cell, 1, this.offsetOf(first)));
    const pairAt = (address: Address): Variable => ({
      get: v128.load(address),
      set: (value) => v128.store(address, value),
    });
    return {
      gradient: (pair) => pairAt(step(gradient, pair, PAIR)),
      hessian: (row, pair) => pairAt(step(step(hessian, row, this.pairs * PAIR), pair, PAIR)),
      slope: (direction) => v128.loadSplat(step(gradient, direction, DOUBLE)),
    };
  }

  /** For a small shape, whose loops are all unrolled. */
  inVariables(f: FunctionBuilder): Jet {
    const pairs = (): Variable[] => Array.from({ length: this.pairs }, () => f.variable(TYPE.v128));
    const [gradient, hessian] = [pairs(), Array.from({ length: this.rows }, pairs)];
    return {
      gradient: (pair: number) => gradient[pair],
      hessian: (row: number, pair: number) => hessian[row][pair],
      slope: (direction: number) => f64x2.splat(f64x2.lane(direction % 2, gradient[direction >> 1].get)),
    };
  }
}

function step({ base, offset }: Address, index: Index, bytes: number): Address {
  if (typeof index === 'number') return { base, offset: offset + index * bytes };
  return { base: i32.add(base, i32.mul(index.code, i32.const(bytes))), offset };
}
