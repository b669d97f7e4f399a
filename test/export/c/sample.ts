// Checks both interfaces on some of our own problems, with the compiler and flags given. Jest does not run it.
//
//     npx tsx test/export/c/sample.ts MESH,FIT gcc -O2 -fsanitize=address
import { loadSif } from '../../../src/api/sif-file.js';
import type { Problem } from '../../../src/problem/problem.js';
import { inTemporaryFolder } from '../probe.js';
import { cutestMisses, near, nlpMisses } from './expected.js';
import { fit, guarded, interpolated, mesh, recurrence, vectorised } from './problems.js';
import { Probes } from './probes.js';

const PROBLEMS: Record<string, () => Problem> = {
  HS71: () => loadSif('sif/HS71.SIF'),
  ORDERS: () => loadSif('test/export/c/ORDERS.SIF'),
  MESH: mesh,
  FIT: fit,
  ROWS: () => recurrence(2),
  COLUMNS: () => recurrence(400),
  GUARDED: guarded,
  TABLE: interpolated,
  LANES: vectorised,
};

const [names, ...compile] = process.argv.slice(2);
inTemporaryFolder((folder) => {
  const objects = new Map<string, string>();
  for (const name of names.split(',')) {
    const problem = PROBLEMS[name]();
    const probes = new Probes(folder, compile, problem, objects);
    const misses = [
      ...nlpMisses(problem, probes, [problem.x0, near(problem.x0, 1)]),
      ...cutestMisses(problem, probes.cutest([1, 1, 1], true)),
    ];
    console.log(name, misses.length ? `DIFFERS: ${misses.join('; ')}` : 'agrees');
    if (misses.length) process.exitCode = 1;
  }
});
