import { appendFileSync, closeSync, mkdirSync, openSync, readFileSync, readSync, truncateSync } from 'node:fs';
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

/** Readies a file for appending and returns what it holds. A file that is anything but results is left untouched. */
export function openResults(path: string): Result[] {
  mkdirSync(dirname(path), { recursive: true });
  const bytes = readFileSync(path, { flag: 'a+' });
  const whole = withoutUnfinishedLine(bytes);
  const results = parseLines(whole, path);
  if (whole.length < bytes.length) truncateSync(path, whole.length);
  else if (whole.length && whole.at(-1) !== NEWLINE) appendFileSync(path, '\n');
  return results;
}

export function appendResult(path: string, result: Result): void {
  appendFileSync(path, `${formatResult(result)}\n`);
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
