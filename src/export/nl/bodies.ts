import { OPCODES, apply, isCompound, sumOf, type Expression } from './expression.js';
import { LinearForm } from './linear.js';
import { Tokens, type Span } from './tokens.js';

/** What the format makes of a constraint, an objective or a defined variable: a linear part plus expressions. */
export interface Body {
  /** Variables only: readers do not allow a defined variable here. */
  readonly variables: readonly number[];
  readonly coefficients: readonly number[];
  readonly summands: readonly Span[];
}

/** A constraint or the objective. */
export interface Row extends Body {
  readonly constant: number;
}

/** Gathers a problem's defined variables, and makes its rows. */
export class Bodies {
  readonly tokens = new Tokens();
  /** Number k has the index `variableCount` + k, and uses only those before it. */
  readonly definitions: Body[] = [];
  /** The defined variables that are linear, by index, in terms of variables and of each other. */
  private readonly linearForms = new Map<number, LinearForm>();

  constructor(readonly variableCount: number) {}

  readonly isLinear = (index: number): boolean => index < this.variableCount || this.linearForms.has(index);

  /** A reference to a new defined variable, unless the expression is a number or a reference already. */
  readonly define = (expression: Expression): Expression => {
    if (!isCompound(expression)) return expression;
    const index = this.variableCount + this.definitions.length;
    const form = new LinearForm();
    const rest = form.extract(expression, 1, this.isLinear);
    if (typeof rest === 'number') this.linearForms.set(index, Object.assign(form, { constant: rest }));

    // Only plain multiples of variables go in the linear part, so that (b − a)/h keeps its digits.
    const own = new LinearForm();
    const isSum = expression.opcode === OPCODES.sum || expression.opcode === OPCODES.add;
    const others = (isSum ? expression.args : [expression]).map((summand) =>
      isCompound(summand) && summand.depth > 1 ? summand : own.extract(summand, 1, (j) => j < this.variableCount),
    );
    this.definitions.push({ ...entriesOf(own), summands: [this.tokens.append(sumOf(others))] });
    return { index };
  };

  /** The sum of the expressions, each times its weight. Whatever is linear in it goes to the linear part. */
  rowOf(weighted: Iterable<readonly [weight: number, expression: Expression]>): Row {
    const form = new LinearForm();
    const summands: Span[] = [];
    for (const [weight, expression] of weighted) {
      if (weight === 0) continue;
      const rest = apply('mul', weight, form.extract(expression, weight, this.isLinear));
      if (typeof rest === 'number') form.constant += rest;
      else summands.push(this.tokens.append(rest));
    }
    this.substituteDefinitions(form);
    return { ...entriesOf(form), summands, constant: form.constant };
  }

  /** Calls `visit` on the index of everything that a body's expressions use directly. */
  forEachReference({ summands }: Body, visit: (index: number) => void): void {
    for (const span of summands) this.tokens.forEachReference(span, visit);
  }

  /** Leaves the form in variables alone. The latest definition goes first, so each is substituted once. */
  private substituteDefinitions(form: LinearForm): void {
    if (!this.linearForms.size) return;
    const reached = new Set<number>();
    const reach = ({ coefficients }: LinearForm): void => {
      for (const index of coefficients.keys()) if (index >= this.variableCount) reached.add(index);
    };
    reach(form);
    for (const index of reached) reach(this.linearForms.get(index) as LinearForm);

    for (const index of Int32Array.from(reached).sort().reverse()) {
      const weight = form.coefficients.get(index) as number;
      const { coefficients, constant } = this.linearForms.get(index) as LinearForm;
      form.coefficients.delete(index);
      form.constant += weight * constant;
      for (const [inner, coefficient] of coefficients) form.add(inner, weight * coefficient);
    }
  }
}

function entriesOf({ coefficients }: LinearForm): Pick<Body, 'variables' | 'coefficients'> {
  const variables = [...coefficients.keys()].filter((index) => coefficients.get(index) !== 0);
  return { variables, coefficients: variables.map((index) => coefficients.get(index) as number) };
}
