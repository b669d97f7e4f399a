import { OPCODES, apply, isCompound, mapSummands, sumOf, type Expression } from './expression.js';
import { LinearForm } from './linear.js';
import { disguised, partition, safeSummand } from './separable.js';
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

/** A row repeats a sum of more summands than this, since a solver would give the defined variable a dense Hessian. */
const LONG_SUM = 16;

/** Gathers a problem's defined variables, and makes its rows. */
export class Bodies {
  readonly tokens = new Tokens();
  /** Number k has the index `variableCount` + k, and uses only those before it. */
  readonly definitions: Body[] = [];
  /** The defined variables that are linear, by index, in terms of variables and of each other. */
  private readonly linearForms = new Map<number, LinearForm>();
  /** The nonlinear defined variables that are long sums, by index. */
  private readonly longSums = new Map<number, Expression>();
  private readonly disguises = new Map<number, Expression>();

  constructor(readonly variableCount: number) {}

  readonly isLinear = (index: number): boolean => index < this.variableCount || this.linearForms.has(index);

  /** A reference to a new defined variable, unless the expression is a number or a reference already. */
  readonly define = (expression: Expression): Expression => {
    if (!isCompound(expression)) return expression;
    const index = this.variableCount + this.definitions.length;
    const form = new LinearForm();
    const rest = form.extract(expression, 1, this.isLinear);
    if (typeof rest === 'number') this.linearForms.set(index, Object.assign(form, { constant: rest }));
    else if (expression.args.length > LONG_SUM) this.longSums.set(index, expression);

    // Only plain multiples of variables go in the linear part, so that (b − a)/h keeps its digits.
    const own = new LinearForm();
    const isSum = expression.opcode === OPCODES.sum || expression.opcode === OPCODES.add;
    const others = (isSum ? expression.args : [expression]).map((summand) =>
      isCompound(summand) && summand.depth > 1 ? summand : own.extract(summand, 1, (j) => j < this.variableCount),
    );
    this.definitions.push({ ...entriesOf(own), summands: [this.tokens.append(sumOf(others))] });
    return { index, usesDefinition: typeof rest !== 'number' };
  };

  /** The expression as one side of a comparison may have it. */
  readonly compared = (expression: Expression): Expression => {
    if (typeof expression === 'number') return expression;
    if (isCompound(expression)) return { ...expression, args: expression.args.map(this.compared) };
    const { index } = expression;
    if (!this.linearForms.has(index)) return expression;
    if (!this.disguises.has(index)) this.disguises.set(index, this.define(disguised(expression)));
    return this.disguises.get(index) as Expression;
  };

  /** The sum of the expressions, each times its weight. Whatever is linear in it goes to the linear part. */
  rowOf(weighted: Iterable<readonly [weight: number, expression: Expression]>): Row {
    const form = new LinearForm();
    const parts: [first: Span[], last: Span[]] = [[], []];
    for (const [weight, expression] of weighted) {
      if (weight === 0) continue;
      const rest = apply('mul', weight, form.extract(this.withLongSumsSpread(expression), weight, this.isLinear));
      partition(rest).forEach((part, k) => {
        if (typeof part === 'number') form.constant += part;
        else parts[k].push(this.tokens.append(k ? part : mapSummands(part, safeSummand)));
      });
    }
    this.substituteDefinitions(form);
    return { ...entriesOf(form), summands: parts.flat(), constant: form.constant };
  }

  /** Calls `visit` on the index of everything that a body's expressions use directly. */
  forEachReference({ summands }: Body, visit: (index: number) => void): void {
    for (const span of summands) this.tokens.forEachReference(span, visit);
  }

  private withLongSumsSpread(expression: Expression): Expression {
    if (!this.longSums.size) return expression;
    return mapSummands(expression, (summand) => {
      const isReference = typeof summand === 'object' && !isCompound(summand);
      return (isReference && this.longSums.get(summand.index)) || summand;
    });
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
