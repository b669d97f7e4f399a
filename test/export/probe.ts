// Runs exported files in their own languages. Each script in probes/ reads requests, a line each:
//
//     setup NAME 100      sets a problem up, with parameters
//     redprec NAME 100 3  the same with 3 digits, in MATLAB only
//     let x 1 2 3         names a vector; I counts from 0 in every language
//     call fgx x          calls an action
//     numbers x0          reads a field; `texts` reads strings, as UTF-8 bytes, and `lists` reads lists of numbers
//
// It answers each with `ok | 1 2 | 3`, a part for each result, or with `error MESSAGE`. A matrix A comes back as A·v,
// and a list of Hessians as the list of vᵀ·H·v.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ExportedFile } from '../../src/api/export.js';

export type Language = 'python' | 'matlab' | 'julia';
export type Answer = number[][] | { error: string };

export const script = (name: string) => fileURLToPath(new URL(`probes/${name}`, import.meta.url));

export const INTERPRETERS = {
  python: {
    tool: 'python',
    command: process.env.PYTHON ?? 'python3',
    check: ['-c', 'import numpy, scipy'],
    // With -c, modules are looked for in the working folder.
    run: ['-B', '-c', 'import runpy, sys; runpy.run_path(sys.argv[1])', script('probe.py')],
    base: 0,
  },
  matlab: { tool: 'octave', command: 'octave-cli', check: ['--version'], run: ['--norc', script('probe.m')], base: 1 },
  // Julia would spend most of a test optimising code that runs once.
  julia: { tool: 'julia', command: 'julia', check: ['--version'], run: ['-O0', script('probe.jl')], base: 1 },
};

/** Whether a tool runs. If not, says so, or fails if $CUTEGRAD_REQUIRE lists it. */
export function isInstalled({ tool, command, check }: { tool: string; command: string; check: string[] }): boolean {
  if (spawnSync(command, check).status === 0) return true;
  const missing = `\`${[command, ...check].join(' ')}\` does not run`;
  if (process.env.CUTEGRAD_REQUIRE?.split(',').includes(tool)) throw new Error(`${tool} is required, but ${missing}`);
  process.stderr.write(`Skipping the export tests that need ${tool}: ${missing}\n`);
  return false;
}

export function inTemporaryFolder<Result>(work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'cutegrad-export-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function probe(language: Language, files: readonly ExportedFile[], requests: readonly string[]): Answer[] {
  const { command, run } = INTERPRETERS[language];
  const output = inTemporaryFolder((folder) => {
    for (const { fileName, text } of files) writeFileSync(join(folder, fileName), text);
    writeFileSync(join(folder, 'requests.txt'), `${requests.join('\n')}\n`);
    return execFileSync(command, run, { cwd: folder, encoding: 'utf8', maxBuffer: Infinity, stdio: 'pipe' });
  });
  const lines = output.trimEnd().split('\n');
  if (lines.length !== requests.length) throw new Error(`${lines.length} answers to ${requests.length} requests`);
  return lines.map((line) => (line.startsWith('ok') ? line.split('|').slice(1).map(numbersIn) : { error: line }));
}

export function numbersIn(text: string): number[] {
  return (text.match(/\S+/g) ?? []).map((word) => Number(word.replace(/inf(inity)?/i, 'Infinity')));
}

/** The languages of the longer tests. Julia takes seconds to compile each file, so .ci/checks/julia runs those for it. */
export function quickLanguages(): Language[] {
  const languages = (process.env.CUTEGRAD_LANGUAGES ?? 'python,matlab').split(',') as Language[];
  return languages.filter((language) => isInstalled(INTERPRETERS[language]));
}
