import { inspect } from 'node:util';
import { CommanderError } from 'commander';
import { CutegradError } from '../model/errors.js';
import { LimitError } from '../model/limits.js';
import { EXIT } from './exit.js';
import { note } from './output.js';

/** Tells the user what went wrong, and returns the exit status. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  const isDebugging = Boolean(process.env.CUTEGRAD_DEBUG);
  if (isDebugging) note(inspect(error));

  if (isOutOfMemory(error)) {
    note('error: there is not enough memory for a problem of this size');
    return EXIT.badInput;
  }
  if (!isBadInput(error)) {
    note(`internal error: ${error instanceof Error ? error.message : String(error)}`);
    if (!isDebugging) note('Please report this fault, with what CUTEGRAD_DEBUG=1 prints.');
    return EXIT.internalError;
  }
  // A message about a file's cards already labels each as an error or a warning.
  note(/^[^\n]*\b(?:error|warning): /.test(error.message) ? error.message : `error: ${error.message}`);
  if (error instanceof LimitError) note(`To raise the limit, add --limit ${error.limit}=NUMBER.`);
  return EXIT.badInput;
}

function isOutOfMemory(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed/i.test(error.message);
}

function isBadInput(error: unknown): error is Error {
  if (!(error instanceof Error)) return false;
  const isFromSystem = 'syscall' in error;
  return isFromSystem || inheritsByName(error, CutegradError.name);
}

/** A problem from a user's module throws the errors of the cutegrad that it imported, which may be another copy. */
function inheritsByName(value: object | null, className: string): boolean {
  if (value === null) return false;
  return value.constructor?.name === className || inheritsByName(Object.getPrototypeOf(value), className);
}

/** A reader that has seen enough, such as `head`, is no failure. The work goes on, and its status stands. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'EPIPE' || error.code === 'ERR_STREAM_DESTROYED') return;
      process.exitCode = stream === process.stdout ? reportFailure(error) : EXIT.badInput;
    });
  }
}
