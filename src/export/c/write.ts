import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Pattern } from '../../engines/compiled/sparsity/pattern.js';
import { isNested } from '../../engines/nested/dependencies.js';
import { CutegradError } from '../../model/errors.js';
import { packageRoot } from '../../platform/package-root.js';
import { commented, creditsOf, parameterPhrase } from '../comments.js';
import { identifier } from '../names.js';
import type { Job, Target } from '../target.js';
import { ArrayTable } from './arrays.js';
import { printFacts } from './facts.js';
import { nestedEvaluation } from './nested.js';
import { plainEvaluation } from './plain.js';
import { PlanTable } from './plans.js';
import { enumeration } from './syntax.js';

/** One C99 file with the problem's plans, a small interface to them, and CUTEst's routines. */
export const writeC: Target = (job) => {
  const { model, derivatives } = job;
  const name = identifier(job.name);
  const runtime = (...parts: string[]): string[] => parts.map((part) => named(part, name));

  const arrays = new ArrayTable([
    model.variables.count,
    model.constraints.count,
    ...Object.values(model.origin.params),
  ]);
  const plans = new PlanTable(arrays);
  const evaluation = isNested(model)
    ? nestedEvaluation(model, derivatives, plans, arrays)
    : plainEvaluation(model, derivatives, plans);
  const { jacobian, hessian } = evaluation;
  const hasHessian = hessian instanceof Pattern;
  const lower = hasHessian ? hessian : new Pattern(new Int32Array(model.variables.count + 1), new Int32Array(0));
  const patterns = enumeration({
    JACOBIAN_START: arrays.integers(jacobian.start),
    JACOBIAN_COLS: arrays.integers(jacobian.cols),
    HESSIAN_START: arrays.integers(lower.start),
    HESSIAN_COLS: arrays.integers(lower.cols),
  });
  const facts = printFacts(model, arrays);
  const sizes = {
    N: model.variables.count,
    M: model.constraints.count,
    NNZJ: jacobian.size,
    NNZH: hasHessian ? lower.size : -1,
  };

  const sections = [
    header(job, name),
    ...runtime('prologue.c'),
    `#ifndef ${name}_DECLARED\n#define ${name}_DECLARED`,
    Object.entries(sizes)
      .map(([size, value]) => `#define ${name}_${size} ${value < 0 ? `(${value})` : value}`)
      .join('\n'),
    ...runtime('interface.h'),
    '#endif\n\n#ifndef CUTEGRAD_DECLARATIONS_ONLY',
    ...runtime('basics.c', 'lanes.c', 'elementary.c', 'passes.c', ...evaluation.runtime.before),
    '/* ---- The problem: its data ---- */',
    [arrays.print(), patterns, facts, ...evaluation.declarations].join('\n'),
    '/* ---- The problem: its loops, and the plans that run them ---- */',
    plans.print(),
    ...runtime('workspace.c', ...evaluation.runtime.after, 'interface.c'),
    '#ifndef CUTEGRAD_NO_CUTEST',
    ...runtime('cutest-setup.c', 'cutest-evaluation.c', 'cutest-routines.c'),
    '#endif\n#endif',
  ];
  const warnings = hasHessian
    ? []
    : [`the file has products with the Hessian, but not its entries: ${hessian.message}`];
  return { fileName: `${name}.c`, text: `${sections.join('\n\n')}\n`, warnings };
};

function readPart(part: string): string {
  return readFileSync(join(packageRoot(), 'runtimes', 'c', part), 'utf8').trimEnd();
}

/** The part with the problem's name in its public names, none of which may be a name that it uses otherwise. */
function named(part: string, name: string): string {
  const text = readPart(part);
  const suffixes = Array.from(readPart('interface.h').matchAll(/\bPROBLEM_(\w+)/g), ([, suffix]) => suffix);
  if (name !== 'PROBLEM' && new RegExp(`\\b${name}_(${suffixes.join('|')})\\b`).test(text)) {
    throw new CutegradError(`the name ${name} is already taken in the C file: choose another with --name`);
  }
  return text.replaceAll('PROBLEM_', `${name}_`);
}

function header(job: Job, name: string): string {
  const lines = [
    `${name}, exported to C99 by cutegrad.`,
    '',
    `    cc -O3 -march=native -shared -fPIC ${name}.c -lm -o ${name}.so`,
    '',
    "It has the interface that is declared below, and CUTEst's routines in double precision.",
    'Define CUTEGRAD_DECLARATIONS_ONLY to include it as a header, and CUTEGRAD_NO_CUTEST to link several problems.',
    '',
    `This is the problem ${job.name}${parameterPhrase(job.model)}.`,
    '',
    ...creditsOf(job.model),
  ];
  // No text of the user's may end the comment, seem to open another, or join two lines by a backslash or trigraph.
  const harmless = (line: string): string => line.replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ').replace(/\\$/, '\\.');
  return ['/*', ...commented(' *', lines).map(harmless), ' */'].join('\n');
}
