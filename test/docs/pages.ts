import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../src/platform/package-root.js';

export const root = packageRoot();

export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md') && existsSync(join(root, page)));

const FENCED = /^( *)(`{3,})([^\n`]*)\n(.*?)^\1\2 *$/gms;

export function codeBlocks(page: string) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(FENCED)].map((block) => ({
    place: `${page}:${text.slice(0, block.index).split('\n').length}`,
    language: block[3].trim(),
    code: block[4],
  }));
}

export function prose(page: string) {
  return readFileSync(join(root, page), 'utf8').replace(FENCED, '');
}

export function examplesOf(page: string) {
  return codeBlocks(page).filter(({ language }) => ['ts', 'typescript'].includes(language));
}

/** Whether output is what a page shows. White space does not count, and … stands for anything. */
export function isAsShown(output: string, shown: string) {
  const squeeze = (text: string) => text.replace(/\s+/g, '');
  const pieces = squeeze(shown).split('…');
  const escaped = pieces.map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return new RegExp(`^${escaped.join('.*')}$`).test(squeeze(output));
}
