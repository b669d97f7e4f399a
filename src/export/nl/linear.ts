import { OPCODES, apply, isCompound, sumOf, type Expression } from './expression.js';

/** Coefficients by the index of a variable or defined variable, and a constant. */
export class LinearForm {
  readonly coefficients = new Map<number, number>();
  constant = 0;

  add(index: number, coefficient: number): void {
    this.coefficients.set(index, (this.coefficients.get(index) ?? 0) + coefficient);
  }

  /**
   * Moves the summands of weight · expression that are multiples of a linear reference into this form, and returns what
   * is left of the expression, unweighted. That keeps its shape: multiplying out 0.1·(1 − cos x) would lose digits.
   */
  extract(expression: Expression, weight: number, isLinear: (index: number) => boolean): Expression {
    if (typeof expression === 'number') return expression;
    if (!isCompound(expression)) {
      if (!isLinear(expression.index)) return expression;
      this.add(expression.index, weight);
      return 0;
    }
    const rest = (part: Expression, partWeight = weight): Expression => this.extract(part, partWeight, isLinear);
    const [a, b] = expression.args;
    switch (expression.opcode) {
      case OPCODES.sum:
        return sumOf(expression.args.map((summand) => rest(summand)));
      case OPCODES.add:
        return apply('add', rest(a), rest(b));
      case OPCODES.sub:
        return apply('sub', rest(a), rest(b, -weight));
      case OPCODES.neg:
        return apply('neg', rest(a, -weight));
      case OPCODES.mul:
        if (typeof a === 'number') return apply('mul', a, rest(b, weight * a));
        return typeof b === 'number' ? apply('mul', rest(a, weight * b), b) : expression;
      case OPCODES.div:
        return typeof b === 'number' ? apply('div', rest(a, weight / b), b) : expression;
      default:
        return expression;
    }
  }
}
