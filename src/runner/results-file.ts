import {
  appendFileSync,
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  truncateSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { statOf } from '../collection/resolve.js';
import { CutegradError } from '../model/errors.js';
import { formatResult, LINE_START, parseJson, parseResult, type Result } from './results.js';

const NEWLINE = 0x0a;

/** By its name, or else by how it begins. */
export function isResultsFile(path: string): boolean {
  if (/\.jsonl$/i.test(path)) return true;
  if (!statOf(path)?.isFile()) return false;
  const opening = Buffer.alloc(LINE_START.length);
  const descriptor = openSync(path, 'r');
  readSync(descriptor, opening);
  closeSync(descriptor);
  return opening.toString() === LINE_START;
}

/** The results in a file, apart from a last line that an interrupted or running writer has not finished. */
export function readResults(path: string): Result[] {
  if (!statOf(path)?.isFile()) throw new CutegradError(`${path}: no such file`);
  return parseLines(withoutUnfinishedLine(readFileSync(path)), path);
}

/** Where a run's results go. */
export interface ResultsFile {
  /** What it held when it was opened. */
  readonly stored: readonly Result[];
  append(result: Result): void;
  close(): void;
}

/** Readies a file, a pipe or a device for appending. A file that is anything but results is left untouched. */
export function openResults(path: string): ResultsFile {
  const stats = statOf(path);
  // Reading a pipe or a terminal would wait for ever.
  const stored = stats && !stats.isFile() ? [] : readForAppending(path);
  // Standard output may be a socket, which cannot be opened by its name.
  const descriptor = isStandardOutput(path) ? undefined : openSync(path, 'a');
  return {
    stored,
    append(result) {
      const line = `${formatResult(result)}\n`;
      if (descriptor === undefined) return void process.stdout.write(line);
      try {
        appendFileSync(descriptor, line);
      } catch (cause) {
        throw new CutegradError(`cannot write ${path}: ${(cause as Error).message}`, { cause });
      }
    },
    close: () => descriptor === undefined || closeSync(descriptor),
  };
}

export function isStandardOutput(path: string): boolean {
  const [file, output] = [statOf(path), fstatSync(1)];
  // Windows gives every pipe and console the number 0.
  return file !== undefined && file.ino !== 0 && file.ino === output.ino && file.dev === output.dev;
}

function readForAppending(path: string): Result[] {
  mkdirSync(dirname(path), { recursive: true });
  const bytes = readFileSync(path, { flag: 'a+' });
  const whole = withoutUnfinishedLine(bytes);
  const results = parseLines(whole, path);
  if (whole.length < bytes.length) truncateSync(path, whole.length);
  else if (whole.length && whole.at(-1) !== NEWLINE) appendFileSync(path, '\n');
  return results;
}

function withoutUnfinishedLine(bytes: Buffer): Buffer {
  const start = bytes.lastIndexOf(NEWLINE) + 1;
  const last = bytes.subarray(start).toString();
  const isOurs = last.startsWith(LINE_START) || LINE_START.startsWith(last);
  return isOurs && parseJson(last) === undefined ? bytes.subarray(0, start) : bytes;
}

function parseLines(bytes: Buffer, path: string): Result[] {
  const lines = bytes.toString().split('\n');
  return lines.flatMap((line, k) => (line.trim() ? [parseResult(line.trim(), `${path}:${k + 1}`)] : []));
}
