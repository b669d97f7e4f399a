import { fileURLToPath } from 'node:url';
import { open, type Case } from '../cases.js';
import { tabulate } from '../table.js';
import { timeEvaluations, versus } from '../workload.js';
import { inScratchFolder, run, timePeer } from './protocol.js';

const SOURCE = fileURLToPath(new URL('by-hand.c', import.meta.url));
const COMPILE = [process.env.CC ?? 'cc', '-O3', '-march=native', '-ffast-math'];
const WRITTEN = ['ARWHEAD', 'BDQRTIC', 'COSINE'];

export function againstHandWritten(cases: readonly Case[]): void {
  inScratchFolder((folder) => {
    run(folder, [...COMPILE, SOURCE, '-lm', '-o', 'peer']);
    const written = cases.filter(({ name }) => WRITTEN.includes(name));
    tabulate('The time of C written by hand over ours (and ours)', ['gradient'], written, (each) => {
      const problem = open(each);
      const theirs = timePeer(folder, ['./peer', each.name, String(problem.n)], problem, { upTo: 'gradient' });
      return versus(problem, theirs, timeEvaluations(problem).slice(0, 1));
    });
  });
}
