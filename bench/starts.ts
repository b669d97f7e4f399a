import { fileURLToPath } from 'node:url';
import type { Case } from './cases.js';
import { run } from './peers/protocol.js';

export const STARTS = ['file to gradient, first problem', 'file to gradient, second problem'] as const;

const TRIES = 3;
const OTHER_PROBLEM: Case = {
  name: 'CHAINED',
  file: fileURLToPath(new URL('CHAINED.SIF', import.meta.url)),
  params: { N: 5000 },
};

const SCRIPT = `import { loadSif } from 'cutegrad';
  let started;
  for (const { file, params } of JSON.parse(process.argv[1])) {
    started = performance.now();
    const p = loadSif(file, { params });
    p.fgx(p.x0);
  }
  console.log((performance.now() - started) / 1000);`;

/**
 * Seconds from `loadSif` to the first gradient, for each of STARTS, in a fresh process. The first problem there also
 * pays for building the parsers, and runs before V8 has optimised anything.
 */
export function timeStarts(each: Case): number[] {
  return [[each], [OTHER_PROBLEM, each]].map((cases) =>
    Number(run('.', [process.execPath, '--input-type=module', '-e', SCRIPT, JSON.stringify(cases)])),
  );
}

/** The least of each time, over several tries. */
export function fastestStarts(measure: () => number[]): number[] {
  const tries = Array.from({ length: TRIES }, measure);
  return tries[0].map((_, k) => Math.min(...tries.map((seconds) => seconds[k])));
}
