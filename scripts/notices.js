import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licences of the packages that a build copied into the bundle, from the paths of its inputs. */
export function thirdPartyNotices(inputs) {
  const folders = inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean);
  const notices = [...new Set(folders)].sort().map(noticeOf);
  return ['The files in this folder include the following software.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`);
}

function noticeOf(folder) {
  const { name, version, license, module } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0) texts.push(licenceCommentOf(join(folder, module ?? '')));
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** tfjs has no licence file, and states its licence at the head of each module. */
function licenceCommentOf(file) {
  const comment = /\/\*\*\s+\* @license.*?\*\//s.exec(readFileSync(file, 'utf8'));
  if (!comment) throw new Error(`the package of ${file} is bundled, but has no licence to pass on`);
  return comment[0];
}
