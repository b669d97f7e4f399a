import type { Node } from '../graph/node.js';
import { OPERATION_NAMES, OPERATIONS, type OperationName } from '../graph/operations.js';
import { CutegradError } from '../model/errors.js';

/** What variables belong to: a model, or the formula of a declared type. */
export interface Scope {
  /** For messages, such as "model 'HS71'". */
  readonly title: string;
  /** A negative index is a changeable parameter's: see `parameterTerm`. */
  variableName(index: number): string;
}

/**
 * An element or group type that the user declared, or a function that is always written out in place.
 * Its arguments are its variables, then its parameters.
 */
export interface DeclaredType {
  readonly kind: 'element' | 'group' | 'function';
  readonly name: string;
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
  readonly value: Node;
}

/** 'sum' takes any number of arguments; 'power' takes one, and keeps its exponent in `value`. */
export type Operator = OperationName | 'constant' | 'variable' | 'sum' | 'power' | DeclaredType;

/** A sum of more parts than this is long: its own rounding errors are as large as those of taking it apart. */
export const SHORT_SUM = 8;

const MAX_SIZE = 2 ** 29;
/** A term up to this size is cheap to walk however often it is used. */
const LIGHT_SIZE = 40;
/** Giving up the search for `through` can only cost a group, and keeps the time to make a term constant. */
const MAX_SEARCH_STEPS = 64;
/** Larger exponents count as data. */
const MAX_FIXED_EXPONENT = 12;
const EXPONENTIALS: ReadonlySet<Operator> = new Set(OPERATION_NAMES.filter((name) => OPERATIONS[name].isExponential));
/** The rows of one matrix product are summarised once. */
const SUMS_BY_ARGUMENTS = new WeakMap<readonly Term[], Term>();
const NO_ARGUMENTS: readonly Term[] = [];

/** A term's traits: it `varies`, it holds a 0 and so may be `fixed`, it `isExponential`, or it `isOverInputs`. */
const [VARIABLE, POSSIBLE_ZERO, EXPONENTIAL, OVER_INPUTS] = [1, 2, 4, 8];

/**
 * An expression as the user wrote it. Terms are not interned, since a large model has millions and few shapes:
 * only one term of each shape ever becomes a graph.
 */
export class Term {
  /** Undefined for a constant, which is any term that holds no variable and no parameter. */
  declare scope: Scope | undefined;
  /** The number of nodes when written out in full, up to MAX_SIZE. */
  declare size: number;
  /** The number of addends once its sums and constant factors are multiplied out, up to MAX_SIZE. */
  declare parts: number;
  /** The nearest term beneath, if there is one, that every path from this one to a variable passes through. */
  declare through: Term | undefined;
  /** Its value, if it holds variables but a factor of 0 makes them irrelevant. */
  declare fixed: number | undefined;
  declare traits: number;
  /**
   * A sum with weights is Σ weights[k]·args[k], with the data kept as a row of numbers. None of them is 0.
   * In a family's formula, they are the data of all its members: see family.ts.
   */
  declare weights: Float64Array | undefined;
  /** Scratch space for PostOrder. Everything else is set once, as the term is made. */
  declare mark: number;

  // Most terms keep no array, since the collector's work grows with the number of objects.
  declare private readonly first: Term | undefined;
  declare private readonly second: Term | undefined;
  declare private readonly many: readonly Term[] | undefined;

  constructor(
    readonly operator: Operator,
    args: readonly Term[],
    /** A constant's value, a variable's index or a power's exponent. */
    readonly value: number,
  ) {
    // Field initialisers would cost a call for each of a million terms.
    this.scope = this.through = this.fixed = this.weights = undefined;
    this.size = this.parts = 1;
    this.traits = this.mark = 0;
    this.first = args.length > 0 ? args[0] : undefined;
    this.second = args.length > 1 ? args[1] : undefined;
    this.many = args.length > 2 ? args : undefined;
  }

  get arity(): number {
    return this.many ? this.many.length : this.second ? 2 : this.first ? 1 : 0;
  }

  arg(k: number): Term {
    return (this.many ? this.many[k] : k ? this.second : this.first) as Term;
  }

  /** For code that runs once for each shape. What runs for each term uses `arg`. */
  get args(): readonly Term[] {
    const { first, second } = this;
    return this.many ?? (first ? (second ? [first, second] : [first]) : NO_ARGUMENTS);
  }
}

export function constantTerm(value: number): Term {
  return new Term('constant', NO_ARGUMENTS, value);
}

export function variableTerm(scope: Scope, index: number, traits = VARIABLE): Term {
  const term = new Term('variable', NO_ARGUMENTS, index);
  term.scope = scope;
  term.traits = traits;
  return term;
}

/** A changeable parameter is an input with no derivative. Its index is ~k, since more variables may yet be declared. */
export function parameterTerm(scope: Scope, k: number): Term {
  return variableTerm(scope, ~k, 0);
}

/** The input that stands for `definition`. */
export function intermediateTerm(definition: Term, index: number): Term {
  return variableTerm(definition.scope as Scope, index, definition.traits & (VARIABLE | EXPONENTIAL));
}

/** Constants are folded, but keep their arguments, so that an error can say where a NaN came from. */
export function apply(operator: OperationName | 'sum', args: readonly Term[]): Term {
  if (operator === 'select' && isConstant(args[0])) {
    checkConstant(args[0]);
    return args[0].value ? args[1] : args[2];
  }
  if (args.every(isConstant)) return new Term(operator, args, fold(operator, args));
  const divides = operator === 'div' || operator === 'mod';
  if (divides && isConstant(args[1]) && args[1].value === 0) throw new CutegradError('Division by zero');
  if (operator === 'pow' && isFixedExponent(args[1])) return power(args[0], args[1].value);
  return combine(operator, args);
}

function fold(operator: OperationName | 'sum', args: readonly Term[]): number {
  if (operator === 'sum') return args.reduce((total, arg) => total + arg.value, 0);
  const [a, b, c] = args.map((arg) => arg.value);
  const value = OPERATIONS[operator].evaluate(a, b, c);
  // A comparison would hide a NaN, though one side of `and` or `or` may still settle the matter.
  const isSettled = (operator === 'and' && (a === 0 || b === 0)) || (operator === 'or' && (a === 1 || b === 1));
  if (isSettled) return Number(operator === 'or');
  return Number.isNaN(a) || Number.isNaN(b) ? NaN : value;
}

/** A small exponent belongs to a term's shape, so that x² and x⁴ get a kernel each and neither needs Math.pow. */
function isFixedExponent(term: Term): boolean {
  return isConstant(term) && Number.isInteger(2 * term.value) && Math.abs(term.value) <= MAX_FIXED_EXPONENT;
}

export function power(base: Term, exponent: number): Term {
  if (isConstant(base)) return apply('pow', [base, constantTerm(exponent)]);
  return exponent === 1 ? base : combine('power', [base], exponent);
}

/** The term that applies `operator` to `args`, of which at least one is not a constant. */
export function combine(operator: Operator, args: readonly Term[], value = 0): Term {
  const term = summarised(new Term(operator, args, value), args);
  if (term.traits & POSSIBLE_ZERO) term.fixed = fixedValue(operator, args, value);
  if (term.fixed !== undefined || operator === 'unitFor') term.traits = POSSIBLE_ZERO;
  return term;
}

/** It keeps both lists, so that the rows of a matrix can share their arguments. No argument may be a constant. */
export function weightedSum(args: readonly Term[], weights: Float64Array): Term {
  const term = new Term('sum', args, 0);
  term.weights = weights;
  const sibling = SUMS_BY_ARGUMENTS.get(args);
  if (sibling) {
    term.scope = sibling.scope;
    term.size = sibling.size;
    term.parts = sibling.parts;
    term.through = sibling.through;
    term.traits = sibling.traits;
    return term;
  }
  summarised(term, args);
  term.size = Math.max(term.size, LIGHT_SIZE + 1);
  SUMS_BY_ARGUMENTS.set(args, term);
  return term;
}

/** Whether a list may be the arguments of `weightedSum`. It is at once if another row has them already. */
export function holdsNoConstant(args: readonly Term[]): boolean {
  return SUMS_BY_ARGUMENTS.has(args) || !args.some(isConstant);
}

/** The term like `term` on other arguments. */
export function withArguments(term: Term, args: readonly Term[]): Term {
  return term.weights ? weightedSum(args, term.weights) : combine(term.operator, args, term.value);
}

/** Fills in what a new term knows of those beneath it. */
function summarised(term: Term, args: readonly Term[]): Term {
  const { operator } = term;
  let scope: Scope | undefined;
  let through: Term | undefined;
  let size = operator === 'sum' ? args.length - 1 : 1;
  let parts = 0;
  let traits = 0;
  let shared = EXPONENTIAL;
  let overInputs = OVER_INPUTS;
  for (let k = 0; k < args.length; k++) {
    const arg = args[k];
    size += arg.size;
    parts += arg.parts;
    traits |= arg.traits;
    if (arg.scope) shared &= arg.traits;
    if (arg.operator !== 'variable') overInputs = 0;
    if (!arg.scope) {
      checkConstant(arg, acceptsInfinity(operator));
      if (arg.value === 0) traits |= POSSIBLE_ZERO;
    } else if (!scope) {
      scope = arg.scope;
      through = arg;
    } else {
      if (arg.scope !== scope) checkScope(arg, scope);
      through &&= commonPassage(through, arg);
    }
  }
  term.scope = scope;
  term.through = through;
  term.size = Math.min(size, MAX_SIZE);
  term.traits =
    (traits & (VARIABLE | POSSIBLE_ZERO)) |
    overInputs |
    (isSum(term) && parts <= SHORT_SUM ? shared : growthOf(term, traits));
  if (isSum(term)) term.parts = Math.min(parts, MAX_SIZE);
  else if (isScaling(term)) term.parts = (through as Term).parts;
  return term;
}

/** EXPONENTIAL for an exponential function, or a product, a power or a long sum that holds one. */
function growthOf(term: Term, traits: number): number {
  const { operator } = term;
  const passes = isSum(term) || operator === 'mul' || operator === 'div' || operator === 'neg' || operator === 'power';
  return passes ? traits & EXPONENTIAL : EXPONENTIALS.has(operator) ? EXPONENTIAL : 0;
}

function fixedValue(operator: Operator, args: readonly Term[], exponent: number): number | undefined {
  if (typeof operator === 'object' || operator === 'constant' || operator === 'variable') return undefined;
  const known = (arg: Term): number | undefined => (isConstant(arg) ? arg.value : arg.fixed);
  if ((operator === 'mul' || operator === 'div') && known(args[0]) === 0) return 0;
  if (operator === 'mul' && known(args[1]) === 0) return 0;
  if (args.some((arg) => known(arg) === undefined)) return undefined;
  const values = args.map((arg) => constantTerm(known(arg) as number));
  const value = operator === 'power' ? values[0].value ** exponent : fold(operator, values);
  return Number.isFinite(value) ? value : undefined;
}

function commonPassage(a: Term | undefined, b: Term | undefined): Term | undefined {
  for (let steps = 0; a && b && steps < MAX_SEARCH_STEPS; steps++) {
    if (a === b) return a;
    if (a.size >= b.size) a = a.through;
    else b = b.through;
  }
  return undefined;
}

/** An infinite bound is no bound. Anywhere else an infinity is a mistake in the data. */
function acceptsInfinity(operator: Operator): boolean {
  return operator === 'lt' || operator === 'le' || operator === 'gt' || operator === 'ge';
}

/** Constants are checked where they meet a variable, so that a branch that is not taken may hold log(0). */
export function checkConstant(constant: Term, mayBeInfinite = false): void {
  if (Number.isFinite(constant.value) || (mayBeInfinite && !Number.isNaN(constant.value))) return;
  const isBad = (term: Term): boolean => !Number.isFinite(term.value);
  let cause = constant;
  for (let next = cause.args.find(isBad); next; next = cause.args.find(isBad)) cause = next;
  const values = cause.args.slice(0, 3).map((arg) => arg.value);
  const source = cause.operator === 'constant' ? 'A number' : `The constant ${cause.operator}(${values.join(', ')})`;
  throw new CutegradError(`${source} in an expression is ${cause.value}`);
}

export function checkScope(term: Term, scope: Scope): void {
  if (!term.scope || term.scope === scope) return;
  let variable = term;
  while (variable.operator !== 'variable') variable = variable.args.find((arg) => arg.scope) as Term;
  const owner = term.scope.title === scope.title ? `another ${scope.title}` : term.scope.title;
  const name = term.scope.variableName(variable.value);
  const noun = variable.value < 0 ? 'parameter' : 'variable';
  throw new CutegradError(`The ${noun} ${name} belongs to ${owner}, so it cannot be used with ${scope.title}`);
}

export function isConstant(term: Term): boolean {
  return term.scope === undefined;
}

export function isHeavy(term: Term): boolean {
  return term.size > LIGHT_SIZE;
}

/** Whether a term has derivatives by the model's variables. */
export function varies(term: Term): boolean {
  return (term.traits & VARIABLE) !== 0;
}

/** Whether a term can be huge or tiny where the variables are of ordinary size, as a sum of exponentials can. */
export function isExponential(term: Term): boolean {
  return (term.traits & EXPONENTIAL) !== 0;
}

/** Whether all of a term's arguments are variables, so that a walk need not look at them. */
export function isOverInputs(term: Term): boolean {
  return (term.traits & OVER_INPUTS) !== 0;
}

export function isSum({ operator }: Term): boolean {
  return operator === 'add' || operator === 'sub' || operator === 'sum';
}

/** Whether a term is a constant multiple of one of its arguments. */
export function isScaling(term: Term): boolean {
  if (term.operator === 'mul') return isConstant(term.arg(0)) || isConstant(term.arg(1));
  return term.operator === 'neg' || (term.operator === 'div' && isConstant(term.arg(1)));
}

export function withoutScaling(term: Term): Term {
  let inner = term;
  while (!isConstant(inner) && isScaling(inner)) inner = inner.through as Term;
  return inner;
}
