/** The three evaluations beside Fortran CUTEst, on the SIF files given, which are meant to end in Fortran routines. */
import { basename, resolve } from 'node:path';
import { open, type Case } from './cases.js';
import { CUTEST_MISSING, findCutest, withCutest, type CutestInstallation } from './peers/cutest.js';
import { tabulate, type Comparison } from './table.js';
import { EVALUATIONS, timeEvaluations, versus } from './workload.js';

/** Several of these files have wrong derivatives or none, so a difference is listed and is not an error. */
const differences: string[] = [];

function compare(cutest: CutestInstallation, each: Case): Comparison {
  const theirs = withCutest(cutest, each, (fortran) => {
    fortran.firstGradient();
    return fortran.evaluations((what, gap) => differences.push(`${each.name}: ${what}, by ${gap.toExponential(0)}`));
  });
  const problem = open(each);
  // A routine makes long functions, which V8 is still optimising when the usual warm-up ends.
  timeEvaluations(problem);
  return versus(problem, theirs);
}

const cases = process.argv.slice(2).map((file) => ({ name: basename(file, '.SIF'), file: resolve(file), params: {} }));
const cutest = findCutest();
if (!cases.length) console.log('arguments: FILE.SIF…');
else if (!cutest) console.log(CUTEST_MISSING);
else tabulate("Fortran CUTEst's time over ours", EVALUATIONS, cases, (each) => compare(cutest, each));
if (differences.length) console.log(`\nFortran's results differ:\n${differences.join('\n')}`);
