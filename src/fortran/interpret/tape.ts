import { Algebra } from '../../graph/algebra.js';
import { gradient, hessian } from '../../graph/differentiate.js';
import { evaluator } from '../../graph/evaluate.js';
import type { Arithmetic, Node, ValueType } from '../../graph/node.js';
import { hasSlope, OPERATIONS, type OperationName } from '../../graph/operations.js';
import { LimitError } from '../../model/limits.js';

/** An operation's derivatives by its own arguments, at given values of them. */
export interface LocalRule<T> {
  first(args: readonly T[]): readonly T[];
  /** The lower triangle, without the entries that are always zero. */
  second(args: readonly T[]): readonly { readonly row: number; readonly column: number; readonly value: T }[];
}

/** A value that depends on the inputs, and how it came about. Those that no result needs are soon garbage. */
export class Traced<T> {
  constructor(
    readonly value: T,
    /** Larger than any of its arguments'. */
    readonly serial: number,
    readonly args: readonly Tracked<T>[] = [],
    readonly rule?: LocalRule<T>,
  ) {}
}

export type Tracked<T> = T | Traced<T>;

export function untraced<T>(value: Tracked<T>): T {
  return value instanceof Traced ? value.value : value;
}

/** An arithmetic that computes in another, and records the path that the program takes. */
export class Tape<T> implements Arithmetic<Tracked<T>> {
  private length = 0;

  constructor(
    readonly base: Arithmetic<T>,
    private readonly capacity: number,
    /** What is recorded, and the line that calls it, for the message if it is too long. */
    private readonly name: string,
    private readonly line?: number,
  ) {}

  input(value: T): Traced<T> {
    return new Traced(value, this.length++);
  }

  constant(value: number, type?: ValueType, digits?: string): T {
    return this.base.constant(value, type, digits);
  }

  toNumber(value: Tracked<T>): number {
    return this.base.toNumber(untraced(value));
  }

  apply(operation: OperationName, args: readonly Tracked<T>[], type: ValueType): Tracked<T> {
    const { base } = this;
    if (operation === 'select') return args[this.toNumber(args[0]) ? 1 : 2];
    const traced = Number(args[0] instanceof Traced) + 2 * Number(args[1] instanceof Traced);
    if (!traced) return base.apply(operation, args as readonly T[], type);
    const values = args.length === 1 ? [untraced(args[0])] : [untraced(args[0]), untraced(args[1])];
    const value = base.apply(operation, values, type);
    if (type !== 'real' || !hasSlope(operation, 0)) return value;
    if (operation !== 'min' && operation !== 'max') return this.record(value, args, ruleFor(base, operation, traced));
    // Passing on the chosen argument keeps an infinite derivative of the other out of the result.
    const isFirst = base.toNumber(base.apply(operation === 'min' ? 'le' : 'ge', values, 'logical'));
    return Number.isNaN(base.toNumber(value)) ? value : args[isFirst ? 0 : 1];
  }

  record(value: T, args: readonly Tracked<T>[], rule: LocalRule<T>): Traced<T> {
    if (this.length >= this.capacity) {
      const place = this.line === undefined ? '' : `line ${this.line}: `;
      const cause = `differentiating ${this.name} takes more than ${this.capacity} operations`;
      throw new LimitError('externalSteps', `${place}${cause} (the limit "externalSteps")`);
    }
    return new Traced(value, this.length++, args, rule);
  }
}

/** The arithmetic that does the computing. */
export function baseOf(reals: Arithmetic<unknown>): Arithmetic<unknown> {
  return reals instanceof Tape ? reals.base : reals;
}

/** For each arithmetic and operation, by the bit mask of its traced arguments. */
const RULES = new WeakMap<object, Partial<Record<OperationName, LocalRule<unknown>[]>>>();

function ruleFor<T>(base: Arithmetic<T>, operation: OperationName, traced: number): LocalRule<T> {
  let rules = RULES.get(base);
  if (!rules) RULES.set(base, (rules = {}));
  const variants = (rules[operation] ??= []) as LocalRule<T>[];
  return (variants[traced] ??= deriveRule(base, operation, traced));
}

/** The rules come from the operation table, by the same AD as the cards'. */
function deriveRule<T>(base: Arithmetic<T>, operation: OperationName, traced: number): LocalRule<T> {
  const g = new Algebra();
  const { arity } = OPERATIONS[operation];
  const args = Array.from({ length: arity }, (_, k) => (traced & (1 << k) ? g.variable(k) : g.parameter(k)));
  const partials = gradient(g, g.apply(operation, ...args), arity);
  const entries = hessian(g, partials);
  const curvatures = valuesOf(
    base,
    entries.map((entry) => entry.value),
  );
  return {
    first: valuesOf(base, partials),
    second: (at) => curvatures(at).map((value, k) => ({ ...entries[k], value })),
  };
}

/** Most operations are sums and products, whose derivatives need no evaluating. */
function valuesOf<T>(base: Arithmetic<T>, roots: readonly Node[]): (args: readonly T[]) => T[] {
  const evaluate = evaluator(roots, base);
  if (roots.some((root) => root.kind === 'operation')) return (args) => evaluate(args, args);
  const constants = evaluate([]);
  return (args) =>
    roots.map((root, k) => (root.kind === 'variable' || root.kind === 'parameter' ? args[root.index] : constants[k]));
}
