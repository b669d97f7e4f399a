import type { DerivativeSource } from '../model/derivatives.js';
import type { Model } from '../model/model.js';

/** One problem to be exported. */
export interface Job {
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
