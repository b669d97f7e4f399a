/** What `checkDerivatives` found, as plain data. */
export interface CheckResult {
  /** The problem's name, if there is a problem. */
  readonly name?: string;
  /** A SIF file's cards against AD, code against AD, or code against differences of itself. */
  readonly method: 'cards' | 'ad' | 'differences';
  /** 'undecided': nothing is known to be wrong, but some entry could not be judged at any point, or there is none. */
  readonly verdict: 'correct' | 'wrong' | 'undecided';
  /** How many derivative entries were compared. */
  readonly entries: number;
  readonly points: number;
  readonly seed: number;
  /** One for each wrong entry. Cards come in the file's order; of code's, the worst few of each function. */
  readonly findings: readonly Finding[];
  readonly doubts: readonly Doubt[];
  /** Whatever else the reader should know, a sentence each. */
  readonly notes: readonly string[];
  readonly taylor: readonly TaylorTest[];
  readonly secondOpinion?: SecondOpinion;
}

export interface Finding {
  /** 'element type SQ', 'group type L2', or the name of the user's function. */
  readonly subject: string;
  /** 'G X' or 'H X Y' for a card; for code, the names of the constraint and variables, such as 'C1, X2'. */
  readonly entry: string;
  /** 'slight' is an error small enough to come from a truncated constant. 'missing' is no card, or no sparse entry. */
  readonly kind: 'wrong' | 'slight' | 'missing';
  readonly claimed: number;
  readonly correct: number;
  /** |claimed − correct| over the larger of the two in size. */
  readonly error: number;
  /** How much of the difference rounding or differencing could explain. */
  readonly uncertainty: number;
  readonly point: Point;
  /** The entry was wrong in `failures` of the `trials` comparisons that could be judged. */
  readonly failures: number;
  readonly trials: number;
  /** For code: the entry's position in the vector or matrix. */
  readonly index?: readonly number[];
  readonly card?: CardFinding;
}

export interface Point {
  /** Such as 'the start point' or 'random point 3, element E7'. */
  readonly label: string;
  /** The type's variables and parameters for a card; the problem's variables for code. */
  readonly names: readonly string[];
  readonly values: readonly number[];
}

export interface CardFinding {
  readonly file?: string;
  /** The card's line, or the T card's if the card is missing. */
  readonly line: number;
  readonly type: string;
  /** The expression as written, unless the card is missing. */
  readonly written?: string;
  readonly correction?: Correction;
  /** Why there is no correction: it would be too long to paste, or SIF cannot spell it, as for an external function. */
  readonly uncorrected?: 'too long' | 'unwritable';
}

/** Fixed-format cards to paste in, one to a string. */
export interface Correction {
  /** New temporaries, for the TEMPORARIES section. Most corrections need none. */
  readonly declarations: readonly string[];
  /** Copies of any variables that the type overwrites, to go before its first assignment. */
  readonly saves: readonly string[];
  /** The temporaries' values, to go before the type's F card. */
  readonly assignments: readonly string[];
  /** The G or H card and its continuations. */
  readonly cards: readonly string[];
}

/** Entries that could not be judged at the start point, or anywhere. */
export interface Doubt {
  readonly subject: string;
  readonly entries: readonly string[];
  readonly where: 'the start point' | 'any point';
  readonly reason: string;
}

/** The error of a Taylor model built from the claimed derivatives, against the step: a line on log-log axes. */
export interface TaylorTest {
  readonly subject: string;
  /** Decreasing. */
  readonly steps: readonly number[];
  /** One for each step; finite, and possibly 0. */
  readonly remainders: readonly number[];
  /** The slope that correct derivatives give at least. */
  readonly expectedOrder: number;
  /** The slope at the smallest steps clear of rounding; absent if the model is exact to rounding. */
  readonly order?: number;
}

/** How a second engine's derivatives compare with the AD that the check relied on. */
export interface SecondOpinion {
  readonly agrees: boolean;
  /** The largest difference, relative to the largest entry of the vector it is in. */
  readonly error: number;
  /** At how many points both engines gave finite derivatives. */
  readonly points: number;
}
