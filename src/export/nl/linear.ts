import { isCompound, mapSummands, type Expression } from './expression.js';

/** Coefficients by the index of a variable or defined variable, and a constant. */
export class LinearForm {
  readonly coefficients = new Map<number, number>();
  constant = 0;

  add(index: number, coefficient: number): void {
    this.coefficients.set(index, (this.coefficients.get(index) ?? 0) + coefficient);
  }

  /** Takes the linear summands of weight · expression into this form, and returns the rest of it, unweighted. */
  extract(expression: Expression, weight: number, isLinear: (index: number) => boolean): Expression {
    const take = (summand: Expression, coefficient: number): Expression => {
      if (typeof summand === 'number' || isCompound(summand) || !isLinear(summand.index)) return summand;
      this.add(summand.index, coefficient);
      return 0;
    };
    return mapSummands(expression, take, weight);
  }
}
