import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { packageRoot } from '../../src/platform/package-root.js';

export const CLI = join(packageRoot(), 'dist/cli.js');

/** Runs the built command. The line is split at blanks, and further arguments are taken whole. */
export function cutegrad(line: string, ...more: string[]) {
  return spawnSync(process.execPath, [CLI, ...line.split(' '), ...more], { encoding: 'utf8', env: process.env });
}

export function jsonOf(line: string, ...more: string[]) {
  const { status, stdout, stderr } = cutegrad(line, ...more, '--json');
  if (status !== 0) throw new Error(`cutegrad ${line} ended with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

/** The complaint of a command that must be refused as bad input, with no result and no stack trace. */
export function refusalOf(line: string, ...more: string[]) {
  const { status, stdout, stderr } = cutegrad(line, ...more);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).not.toMatch(/^\s+at /m);
  return stderr;
}

export const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 10));
