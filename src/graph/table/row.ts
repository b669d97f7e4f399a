/** What a row of the operation table holds. `Name` is the operations that its formulas may use. */

/** Operations on any kind of number: doubles, nodes, tensors, decimals. So a row's formulas serve every engine. */
export type Maths<T, Name extends string> = Readonly<Record<Name, (...args: (T | number)[]) => T>>;

/** In a slope, a factor that divides. */
export class Divisor<T> {
  constructor(readonly value: T) {}
}

export const over = <T>(value: T): Divisor<T> => new Divisor(value);

/**
 * A partial derivative, as a list of factors. AD applies them one at a time, because their product may underflow or
 * overflow where the final derivative does not.
 */
export type Slope<T> = readonly (T | number | Divisor<T>)[];

export type SlopeRule<Name extends string> = <T>(maths: Maths<T, Name>, args: readonly T[], result: T) => Slope<T>;

export type Decomposition<Name extends string> = <T>(maths: Maths<T, Name>, ...args: T[]) => T;

/** More digits for a rough value, by a formula too long to run everywhere: it serves only within an open interval. */
export interface Refinement<Name extends string> {
  readonly interval: readonly [low: number, high: number];
  value<T>(maths: Maths<T, Name>, a: T, rough: T): T;
}

/**
 * How the result's type follows from the arguments': `numeric` is integer when they all are, `comparison` takes
 * numbers to a logical, `logical` takes logicals, and `choice` takes a logical and two of a kind.
 */
export type Typing = 'real' | 'integer' | 'numeric' | 'comparison' | 'logical' | 'choice';

/** Languages whose libraries have functions of their own. `nl` is AMPL's file format, which numbers them. */
export type Language = 'javascript' | 'c' | 'python' | 'matlab' | 'julia' | 'fortran' | 'nl' | 'latex';

export interface Row<Name extends string> {
  readonly arity: number;
  readonly typing: Typing;
  /** The value in double precision. Without it, the decomposition gives the value. */
  readonly evaluate?: (a: number, b: number, c: number) => number;
  /**
   * One rule for each argument, or none where the result is piecewise constant in it. Without the list, the
   * decomposition is differentiated.
   */
  readonly slopes?: readonly (SlopeRule<Name> | undefined)[];
  /** For operations that pass on one argument and ignore another: when each is the one passed on. */
  readonly guards?: <T>(maths: Maths<T, Name>, args: readonly T[]) => readonly (T | undefined)[];
  /** Where its pieces meet, the slope changes at once (a kink) or the value may (a jump). */
  readonly seam?: 'kink' | 'jump';
  readonly isPeriodic?: boolean;
  /** Whether it is huge or tiny at arguments of ordinary size. */
  readonly isExponential?: boolean;
  /** Whether its slope is infinite at some point where its value is finite. */
  readonly isSteep?: boolean;
  /** The same function in terms of others, for a target that lacks it. Primitives have none. */
  readonly decomposition?: Decomposition<Name>;
  /** The operation takes an argument and a rough value. A target that cannot skip a formula keeps the rough value. */
  readonly refinement?: Refinement<Name>;
  /** Its name in each language that has it, with the same meaning and full accuracy. */
  readonly spelling?: Readonly<Partial<Record<Language, string>>>;
  /** Outside this interval the value is NaN. Some languages would throw there, or give a complex number. */
  readonly domain?: readonly [low: number, high: number];
}

/** The spelling of a function that the usual libraries have under one name, apart from the given exceptions. */
export function standard(name: string, exceptions: Row<never>['spelling'] = {}): Row<never>['spelling'] {
  return { javascript: name, c: name, python: `np.${name}`, matlab: name, julia: name, ...exceptions };
}
