/** What each of the compiled engine's optimisations is worth: the time without it over the time with it. */
import type { CompiledOptions } from '../src/engines/compiled/engine.js';
import { Problem } from '../src/problem/problem.js';
import { open, readCommandLine } from './cases.js';
import { tabulate } from './table.js';
import { secondsPerCall } from './timing.js';
import { EVALUATIONS, inputsFor, timeEvaluations, versus } from './workload.js';

const problems = readCommandLine().cases.map(open);
const usual = new Map(problems.map((problem) => [problem, timeEvaluations(problem)]));

function without(what: string, options: CompiledOptions): void {
  tabulate(`Without ${what}`, EVALUATIONS, problems, (problem) =>
    versus(problem, timeEvaluations(new Problem(problem.model, options)), usual.get(problem)),
  );
}

without('WebAssembly', { simd: false });
without('fusing elements into their groups', { fuse: false });

tabulate('hprod over a product from hprodAt', ['Hessian product'], problems, (problem) => {
  const { n, nlp } = problem;
  const { x, y, v } = inputsFor(problem);
  const out = new Float64Array(n);
  const multiply = nlp.hprodAt(x[0], y, 1);
  const ours = [secondsPerCall(() => multiply(v, out))];
  return versus(problem, [secondsPerCall(() => nlp.hprod(x[0], y, 1, v, out))], ours);
});
