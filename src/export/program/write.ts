import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../platform/package-root.js';
import { CutegradError } from '../../model/errors.js';
import { commented, creditsOf, parameterPhrase } from '../comments.js';
import { identifier } from '../names.js';
import type { ExportedFile, Job } from '../target.js';
import { printData } from './data.js';
import { printKernel } from './kernels.js';
import type { Language } from './language.js';
import { lower } from './lower.js';

/** MATLAB's limit, and the tightest. */
const MAX_NAME_LENGTH = 63;

/** One file that holds the problem and the language's runtime, and so needs no other. */
export function writeProgram(job: Job, language: Language): ExportedFile {
  const name = identifier(job.name);
  const comment = (lines: readonly string[]): string => commented(language.commentMarker, lines).join('\n');
  const program = lower(job, language.notation);
  const runtime = ['header', 'operations', 'data', 'evaluation', 'interface']
    .map((part) =>
      readFileSync(join(packageRoot(), 'runtimes', language.title.toLowerCase(), part + language.extension), 'utf8'),
    )
    .join('\n')
    .trimEnd();
  const kernels = program.kernels.map(({ kernel }) => printKernel(kernel, language));
  checkName(name, language, [runtime, ...kernels, 'problem_data() super() dict()'].join('\n'));

  // No text of the user's is in the first two lines, where Python would look for the name of an encoding.
  const header = comment([
    `${name}, exported to ${language.title} by cutegrad.`,
    '',
    ...language.usage(name).map((line) => `    ${line}`),
    '',
    `This is the problem ${job.name}${parameterPhrase(job.model)}.`,
    '',
    ...creditsOf(job.model),
  ]);
  const sections = language.layout(name, {
    runtime,
    kernels: kernels.map((kernel, k) => `${comment([program.kernels[k].typeName])}\n${kernel}`).join('\n\n'),
    data: printData(program.data, language),
  });
  const text = `${[header, ...sections].filter(Boolean).join('\n\n')}\n`;
  return { fileName: name + language.extension, text, warnings: [] };
}

/** A problem named like a function that its own `code` calls would take that function's place. */
function checkName(name: string, language: Language, code: string): void {
  const statements = code.replace(new RegExp(`^\\s*${language.commentMarker}.*`, 'gm'), '');
  const isCalled = new RegExp(`(?<![\\w.])${name}\\(`).test(statements);
  if (name.length > MAX_NAME_LENGTH) {
    throw new CutegradError(`the name has more than ${MAX_NAME_LENGTH} characters: choose another with --name`);
  }
  if (isCalled || language.reserved.includes(name)) {
    throw new CutegradError(`the name ${name} is already taken in ${language.title}: choose another with --name`);
  }
}
