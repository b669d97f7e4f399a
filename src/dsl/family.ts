// softplus(matmul(A, w).mul(y)) has ten thousand entries, but one formula. Keeping it lets the builder write their
// groups without a term for any entry. The entries themselves are made only if something asks for them.
import { PostOrder } from './post-order.js';
import {
  combine,
  constantTerm,
  holdsNoConstant,
  isConstant,
  isOverInputs,
  SHORT_SUM,
  Term,
  varies,
  weightedSum,
} from './term.js';

/** With fewer, keeping a formula saves little, and slows a model that has many small products. */
const MIN_MEMBERS = 24;
/** Making the members of a family recurses into those that it was made from. */
const MAX_STEPS = 64;
/** What a column's leaf holds in place of a value: no operation treats it specially, as it would 0 or 2. */
const ANY_NUMBER = Math.E;

/** The entries of a vector that differ only in their data. */
export interface Family {
  /** Its leaves with `weights` stand for data: a sum has a row for each member, and a constant has a number for each. */
  readonly formula: Term;
  /** How many operations on arrays led to it. */
  readonly steps: number;
}

/** The family of a matrix of data times `inputs`, if those are variables, and both they and the rows are many. */
export function familyOfRows(matrix: Float64Array, inputs: readonly Term[]): Family | undefined {
  const isLarge = inputs.length > SHORT_SUM && matrix.length >= MIN_MEMBERS * inputs.length;
  if (!isLarge || !holdsNoConstant(inputs)) return undefined;
  const formula = weightedSum(inputs, matrix);
  return isOverInputs(formula) && varies(formula) ? { formula, steps: 1 } : undefined;
}

/**
 * The family that `make` gives of some others and of columns of data, whose leaves it is handed. There is none where
 * a member might be refused, so that the error can name it.
 */
export function familyOf(
  sources: readonly Family[],
  columns: readonly Float64Array[],
  make: (leaves: readonly Term[]) => Term,
): Family | undefined {
  const steps = 1 + Math.max(...sources.map((source) => source.steps));
  if (steps > MAX_STEPS || !columns.every((column) => column.every(Number.isFinite))) return undefined;
  const leaves = columns.map((weights) => Object.assign(constantTerm(ANY_NUMBER), { weights }));
  try {
    // Any finite number that meets a variable is accepted, except a divisor of 0.
    if (columns.some((column) => column.includes(0)))
      make(leaves.map((leaf, k) => (columns[k].includes(0) ? constantTerm(0) : leaf)));
    const formula = make(leaves);
    return varies(formula) && keepsLeaves(formula, leaves) ? { formula, steps } : undefined;
  } catch {
    return undefined;
  }
}

/** Whether each leaf is in the formula, and none was folded into another constant. */
function keepsLeaves(formula: Term, leaves: readonly Term[]): boolean {
  if (!leaves.length) return true;
  const terms = new PostOrder().walk(formula, (term) => !isOverInputs(term)).toArray();
  const folded = new Set(terms.filter(isConstant).flatMap((constant) => constant.args));
  for (const constant of folded) for (const arg of constant.args) folded.add(arg);
  return leaves.every((leaf) => terms.includes(leaf) && !folded.has(leaf));
}

/** A constant's value, for one member of a family. */
export function datumOf(constant: Term, member: number): number {
  return constant.weights ? constant.weights[member] : constant.value;
}

/** The sum of a family's members. To all but the builder it is an ordinary sum. */
export class FamilySum extends Term {
  private members?: readonly Term[];

  constructor(
    readonly formula: Term,
    private readonly count: number,
    private readonly listMembers: () => readonly Term[],
  ) {
    super('sum', [], 0);
    const { scope, size, parts, traits } = combine('sum', new Array<Term>(count).fill(formula));
    Object.assign(this, { scope, size, parts, traits });
  }

  override get arity(): number {
    return this.count;
  }

  override arg(k: number): Term {
    return this.args[k];
  }

  override get args(): readonly Term[] {
    return (this.members ??= this.listMembers());
  }
}
