/** The syntax tree of a SIF file. Fixed-format and free-format cards come to the same shape. */

/** A place in the file. Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The text of one field, without the blanks around it. Only a name in the data part keeps those in front. */
export interface Field extends Position {
  readonly text: string;
}

export interface NumberField extends Field {
  /** NaN if the text is not a number, which has been reported. */
  readonly value: number;
}

/** A data card. Its fields are numbered as in the SIF report, and a blank one is undefined. */
export interface Card extends Position {
  readonly kind: 'card';
  /** Field 1, in upper case and without blanks: 'XN', 'A+', or ''. */
  readonly code: string;
  readonly field2?: Field;
  readonly field3?: Field;
  readonly field4?: NumberField;
  readonly field5?: Field;
  readonly field6?: NumberField;
  /** The Fortran expression on an A, I, E, F, G or H card of a function part, or on its continuation. */
  readonly field7?: Field;
  /** A trailing comment, from its $ on. */
  readonly comment?: Field;
}

/** A DO card and what it repeats. The DI cards that set its increment are in its body. */
export interface Loop extends Position {
  readonly kind: 'loop';
  readonly head: Card;
  readonly body: readonly Statement[];
}

export type Statement = Card | Loop;

/** The sections of the data part, each under the first of its synonyms. NAME holds the cards before any other. */
export type DataSectionName =
  | 'NAME'
  | 'GROUPS'
  | 'VARIABLES'
  | 'CONSTANTS'
  | 'RANGES'
  | 'BOUNDS'
  | 'START POINT'
  | 'QUADRATIC'
  | 'ELEMENT TYPE'
  | 'ELEMENT USES'
  | 'GROUP TYPE'
  | 'GROUP USES'
  | 'OBJECT BOUND';

export interface DataSection extends Position {
  readonly name: DataSectionName;
  /** The synonym that the file uses, in upper case. */
  readonly keyword: string;
  /** Whatever follows the keyword. */
  readonly argument: string;
  readonly body: readonly Statement[];
}

/** The ELEMENTS or the GROUPS part, which define the nonlinear functions. Continuation cards are not joined. */
export interface FunctionPart extends Position {
  readonly temporaries: readonly Card[];
  readonly globals: readonly Card[];
  readonly individuals: readonly Card[];
}

export interface SifFile {
  /** The problem's name, from the NAME card. */
  readonly name?: Field;
  readonly sections: readonly DataSection[];
  /** Whether an MPS OBJSENSE section asks for a maximum. */
  readonly maximize: boolean;
  /** The comment cards, whole. */
  readonly comments: readonly Field[];
  /** False if an error cost the tree some of the file's cards. */
  readonly isComplete: boolean;
  readonly elements?: FunctionPart;
  readonly groups?: FunctionPart;
  /** The lines that follow an ENDATA and belong to no part, whole and at column 1: external Fortran routines. */
  readonly fortran: readonly Field[];
}

/** As much of a file as gives its name and its opening comments. */
export type FileHead = Pick<SifFile, 'name' | 'comments' | 'sections'>;

/** Where the grammar, and those who run its tree, send what they find wrong. */
export interface Reporter {
  /** Records an error and returns, so that one run finds several. */
  error(code: string, message: string, at: Position, unknown?: UnknownName): void;
  warn(code: string, message: string, at: Position): void;
}

/** A name that was not found, and those that a suggestion may be drawn from. */
export interface UnknownName {
  readonly name: string;
  readonly known: Iterable<string>;
}
