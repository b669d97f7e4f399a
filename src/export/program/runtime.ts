import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../platform/package-root.js';
import type { Language } from './language.js';

/** The files of a language's folder in runtimes/, in the order in which they are written. */
const PARTS = [
  'header',
  'operations',
  'data',
  'fixed',
  'setup',
  'evaluation',
  'nested',
  'digits',
  'interface',
  's2mpj',
] as const;

/** The parts that not every file needs. */
export type OptionalParts = Readonly<Record<'fixed' | 'setup' | 'nested' | 's2mpj', boolean>>;

export function runtimeOf(language: Language, wanted: OptionalParts): string {
  const choices: Partial<Record<string, boolean>> = { ...wanted, digits: language.withRounding !== undefined };
  const parts = PARTS.filter((part) => choices[part] ?? true).map((part) => readPart(language, part));
  return parts.join(language.title === 'Python' ? '\n\n\n' : '\n\n');
}

export function readPart({ title, extension }: Language, part: string): string {
  return readFileSync(join(packageRoot(), 'runtimes', title.toLowerCase(), part + extension), 'utf8').trimEnd();
}
