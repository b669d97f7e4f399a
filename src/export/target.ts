import type { DerivativeSource } from '../model/derivatives.js';
import type { Model } from '../model/model.js';
import type { SifSource } from '../sif/setup/source.js';

/** What users may choose of an export. Each suits only some targets. */
export interface ExportStyle {
  /** Python, MATLAB and Julia: follow S2MPJ's conventions exactly, and write the file for a folder laid out as its own. */
  readonly s2mpj?: boolean;
  /** Python, MATLAB and Julia: keep the comments of the SIF file's data part. */
  readonly comments?: boolean;
  /** Python, MATLAB and Julia: give `ctypes` and `ranges` in place of `clower` and `cupper`. */
  readonly keepConstraintFormat?: boolean;
  /** SIF: make each intermediate that is too large to write out a variable, with an equation that defines it. */
  readonly liftIntermediates?: boolean;
}

/** One problem to be exported. */
export interface Job extends ExportStyle {
  /** The file that the model was decoded from, if its set-up can be run again at other parameters. */
  readonly source?: SifSource;
  readonly model: Model;
  readonly derivatives: DerivativeSource;
  /** The problem's name before it is made to suit the target. */
  readonly name: string;
  /** The words of the command that exports it again, without its parameters. */
  readonly command: readonly string[];
}

export interface ExportedFile {
  /** The name to save it under, which the file's own code relies on. */
  readonly fileName: string;
  readonly text: string;
  /** Where the file could not follow the problem to the letter. */
  readonly warnings: readonly string[];
  /** Files that belong beside it, such as lists of names. */
  readonly companions?: readonly { readonly fileName: string; readonly text: string }[];
}

export type Target = (job: Job) => ExportedFile;
