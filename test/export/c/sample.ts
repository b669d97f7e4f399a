// Checks both interfaces on our own problems, with the compiler and flags given. Jest does not run it.
//
//     npx tsx test/export/c/sample.ts gcc -O2 -fsanitize=address
import { readdirSync } from 'node:fs';
import { loadSif } from '../../../src/api/sif-file.js';
import { inTemporaryFolder } from '../probe.js';
import { chained, mixed } from '../problems.js';
import { cutestMisses, near, nlpMisses } from './expected.js';
import { fit, guarded, interpolated, mesh, shooting, vectorised } from './problems.js';
import { Probes } from './probes.js';

const compile = process.argv.slice(2);
const own = ['HS71', 'ARWHEAD', 'BAKERY'].map((name) => loadSif(`sif/${name}.SIF`));
const problems = [
  ...own,
  mixed,
  chained(),
  mesh(),
  fit(),
  shooting(60, 60, 2),
  shooting(60, 3, 40),
  guarded(),
  interpolated(),
  vectorised(),
];

inTemporaryFolder((folder) => {
  const objects = new Map<string, string>();
  for (const problem of problems) {
    const probes = new Probes(folder, compile, problem, objects);
    const misses = [
      ...nlpMisses(problem, probes, [problem.x0, near(problem.x0, 1)]),
      ...cutestMisses(problem, probes.cutest([1, 1, 1], true)),
    ];
    console.log(
      problem.name,
      problem.model.intermediates?.count,
      misses.length ? `DIFFERS: ${misses.join('; ')}` : 'agrees',
    );
    if (misses.length) process.exitCode = 1;
  }
});
