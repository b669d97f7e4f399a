import type { Parsed, ParseError } from '../../grammar/fortran/index.js';
import type { Position, Reporter, UnknownName } from '../../grammar/sif/tree.js';

/** Abandons one card or statement. `attempt` reports it, and the others are still read. */
export class Mistake extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly at: Position,
    readonly unknown?: UnknownName,
  ) {
    super(message);
  }
}

/** The result of `action`, or undefined if it met a mistake. */
export function attempt<T>(report: Reporter, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    report.error(error.code, error.message, error.at, error.unknown);
    return undefined;
  }
}

const PARSE_ERROR_CODES = { syntax: 'fortran-syntax', nesting: 'limit', unsupported: 'unsupported-fortran' };

export function valueOf<T>(parsed: Parsed<T>): T {
  if (parsed.error) throw new Mistake(PARSE_ERROR_CODES[parsed.error.code], parsed.error.message, parsed.error);
  return parsed.value;
}

export function reportParseError(report: Reporter, error: ParseError): void {
  report.error(PARSE_ERROR_CODES[error.code], error.message, error);
}
