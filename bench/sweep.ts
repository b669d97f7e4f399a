/** The three evaluations beside Fortran CUTEst, on a regular sample of the collection at the files' default sizes. */
import { parseArgs } from 'node:util';
import { problemFiles, searchFolders } from '../src/collection/resolve.js';
import { open, type Case } from './cases.js';
import { CUTEST_MISSING, findCutest, withCutest, type CutestInstallation } from './peers/cutest.js';
import { formatRatio, meanRatios, printHeading, printRow, ratiosOf, type Comparison } from './table.js';
import { EVALUATIONS, versus } from './workload.js';

function compare(cutest: CutestInstallation, each: Case): Comparison {
  const theirs = withCutest(cutest, each, (fortran) => {
    fortran.firstGradient();
    return fortran.evaluations();
  });
  return versus(open(each), theirs);
}

function sweep(cutest: CutestInstallation, cases: readonly Case[]): void {
  const comparisons: Comparison[] = [];
  const leftOut: string[] = [];
  printHeading("Fortran CUTEst's time over ours", ['problem', 'n', 'm', ...EVALUATIONS]);
  for (const each of cases) {
    try {
      const comparison = compare(cutest, each);
      comparisons.push(comparison);
      printRow([each.name, String(comparison.n), String(comparison.m), ...ratiosOf(comparison).map(formatRatio)]);
    } catch (error) {
      leftOut.push(`${each.name}: ${String(error).split('\n')[0]}`);
    }
  }
  if (comparisons.length) {
    const lowest = EVALUATIONS.map((_, k) => Math.min(...comparisons.map((comparison) => ratiosOf(comparison)[k])));
    printRow([`geometric mean of ${comparisons.length}`, '', '', ...meanRatios(comparisons).map(formatRatio)]);
    printRow(['lowest', '', '', ...lowest.map(formatRatio)]);
  }
  if (leftOut.length) console.log(`\nLeft out:\n${leftOut.join('\n')}`);
}

const { values } = parseArgs({ options: { every: { type: 'string', default: '5' } } });
const [collection] = searchFolders({})
  .map(problemFiles)
  .filter((files) => files.size);
const cases = [...collection]
  .filter((_, k) => k % Number(values.every) === 0)
  .map(([name, file]) => ({ name, file, params: {} }));
const cutest = findCutest();
if (cutest) sweep(cutest, cases);
else console.log(CUTEST_MISSING);
