// Checks the cards of every file in a folder, and prints a line of JSON for each. confirm.py reads them.
//     npx tsx bench/check/survey.ts [FOLDER] [NAME…] > survey.jsonl
import { CutegradError, checkDerivatives, loadSif } from 'cutegrad';
import { jsonPieces } from '../../src/cli/json.js';
import { filesFromArguments } from './files.js';

function survey(path: string): object {
  try {
    const problem = loadSif(path);
    const before = process.cpuUsage();
    const { verdict, entries, findings, doubts } = checkDerivatives(problem);
    const { user, system } = process.cpuUsage(before);
    return { verdict, entries, findings, doubts, seconds: (user + system) / 1e6 };
  } catch (error) {
    if (error instanceof CutegradError) return { verdict: 'unreadable', message: error.message };
    throw error;
  }
}

for (const { name, path } of filesFromArguments())
  console.log([...jsonPieces({ name, path, ...survey(path) })].join(''));
