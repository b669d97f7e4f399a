import type { Problem } from 'cutegrad';
import { open, type Case } from '../cases.js';
import { tabulate, type Comparison } from '../table.js';
import { secondsPerCall } from '../timing.js';
import { inputsFor, versus } from '../workload.js';
import { PeerDiffers } from './protocol.js';
import { hasPythonModule, timePython } from './python.js';

/** JAX has no sparse matrices of derivatives, so the Jacobian takes part through a product. */
const COLUMNS = ['gradient and Jᵀy', 'Hessian product'];
/** sif2jax lacks the first two and has other variables for the third. The last takes JAX many minutes to compile. */
const LACKING = ['BRATU2D', 'SVANBERG', 'CLNLBEAM', 'GASOIL'];
/** Where sif2jax's size is not the benchmark's. */
const SIZES: Readonly<Record<string, Case['params']>> = {
  MSQRTALS: { P: 32 },
  ELEC: { NP: 200 },
};

export function againstJax(cases: readonly Case[]): void {
  if (!hasPythonModule('sif2jax')) return console.log('\nJAX was not found: pip install sif2jax');
  const leftOut: string[] = [];
  const compare = (each: Case): Comparison | undefined => {
    const problem = open({ ...each, params: SIZES[each.name] ?? each.params });
    try {
      return versus(problem, timePython('jax', [each.name], problem, { upTo: 'Hessian product' }), timeOurs(problem));
    } catch (error) {
      if (!(error instanceof PeerDiffers)) throw error;
      return void leftOut.push(error.message);
    }
  };
  const known = cases.filter(({ name }) => !LACKING.includes(name));
  tabulate("JAX's time under jit over ours (and ours)", COLUMNS, known, compare);
  if (leftOut.length) console.log(`\nLeft out:\n${leftOut.join('\n')}`);
}

function timeOurs(problem: Problem): number[] {
  const { n, m, nlp } = problem;
  const { x, y, v } = inputsFor(problem);
  const out = new Float64Array(n);
  const firstOrder = (turn: number): void => {
    nlp.objGrad(x[turn], out);
    if (m) nlp.jtprod(x[turn], y, out);
  };
  return [secondsPerCall(firstOrder), secondsPerCall((turn) => nlp.hprod(x[turn], y, 1, v, out))];
}
