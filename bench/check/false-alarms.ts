// Treats the cards of each small problem as a user's code, checked against AD and as a black box. Where the cards are
// right, any finding is a false alarm. Then one gradient entry is spoilt, which should be found.
//     npx tsx bench/check/false-alarms.ts [FOLDER] [NAME…]
import { checkDerivatives, loadSif, type HandCoded, type Problem } from 'cutegrad';
import { filesFromArguments } from './files.js';

const MAX_SIZE = 30;
const SPOIL = 1.001;

function codeOf(p: Problem): HandCoded {
  return {
    objective: (x) => p.fx(x),
    gradient: (x) => p.fgx(x).g,
    constraints: (x) => p.cx(x),
    jacobian: (x) => p.cJx(x).J,
    lagrangianHessian: (x, y) => p.LgHxy(x, y).H,
    lagrangianHessianProduct: (x, y, v) => p.LHxyv(x, y, v),
  };
}

const blank = { correct: 0, undecided: 0, wrong: 0, spoilt: 0, found: 0 };
const counts = { ad: { ...blank }, differences: { ...blank } };

for (const { name, path } of filesFromArguments()) {
  const problem = loadSif(path, { derivatives: 'sif' });
  if (Math.max(problem.n, problem.m) > MAX_SIZE || checkDerivatives(problem).verdict !== 'correct') continue;
  const { x0, xlower, xupper } = problem;
  const entry = problem.fgx(x0).g.findLastIndex((value) => value !== 0);
  const objective = (x: Float64Array): number => problem.fx(x);
  const gradient = (x: Float64Array): Float64Array => problem.fgx(x).g.map((g, j) => (j === entry ? SPOIL * g : g));

  for (const against of [{ problem }, { x0, xlower, xupper }]) {
    const { method, verdict } = checkDerivatives({ ...against, ...codeOf(problem) });
    const count = counts[method as keyof typeof counts];
    count[verdict]++;
    if (verdict !== 'correct') console.log(`${verdict} by ${method}: ${name}`);
    if (entry < 0) continue;
    const isFound = checkDerivatives({ ...against, objective, gradient }).findings.some(
      ({ index }) => index?.[0] === entry,
    );
    count.spoilt++;
    count.found += Number(isFound);
    if (!isFound) console.log(`not found by ${method}: ${name}`);
  }
}
console.table(counts);
