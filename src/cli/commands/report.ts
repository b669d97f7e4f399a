import { Option, type Command } from 'commander';
import { isModulePath } from '../../collection/load-module.js';
import { problemName } from '../../collection/resolve.js';
import { CutegradError } from '../../model/errors.js';
import { writeWhole } from '../../platform/write-whole.js';
import type { ProfileOptions } from '../../report/profiles.js';
import { examples } from '../help.js';
import { loadProblem } from '../load.js';
import { note, print, printJson } from '../output.js';
import { addProblemOptions, type ProblemFlags } from '../problem-options.js';
import { parseNumber } from '../values.js';

interface ReportFlags extends ProblemFlags, ProfileOptions {
  readonly out?: string;
  readonly json?: boolean;
}

interface Report {
  readonly html: string;
  readonly defaultPath: string;
  readonly facts: object;
  readonly lines: readonly string[];
}

export function register(program: Command): void {
  const command = program
    .command('report')
    .summary('write an HTML page about a problem, or about results')
    .description(
      'Write one self-contained HTML page. For a problem: its formulas, sizes, sparsity and derivative check. ' +
        'For results files from `cutegrad run`: performance and data profiles.',
    )
    .argument('<sources...>', 'one problem (a name, a SIF file or a module), or any number of results files (.jsonl)')
    .option('-o, --out <file>', 'the page (default: NAME.html for a problem, profiles.html for results)')
    .addOption(
      new Option('--solved-by <test>', 'for results: small optimality measure (the default), or lowest f') //
        .choices(['optimality', 'value']),
    )
    .option('--tolerance <number>', 'for results: of that test, and of feasibility (default: 1e-5)', parseNumber)
    .option('--json', "print the page's path and main facts as JSON")
    .addHelpText(
      'after',
      examples(
        ['cutegrad report ARWHEAD --param N=1000', 'writes ARWHEAD.html'],
        ['cutegrad report mine.jsonl rival.*.jsonl -o compare.html', 'profiles, from whole runs or shards'],
      ),
    );
  addProblemOptions(command, ['--derivatives']).action(report);
}

async function report(sources: string[], flags: ReportFlags): Promise<void> {
  const { isResultsFile } = await import('../../runner/results-file.js');
  const other = sources.find((source) => !isResultsFile(source));
  if (other !== undefined && sources.length > 1) {
    throw new CutegradError(`${other} is not a results file: give one problem, or only results files`);
  }
  if (flags.out !== undefined && (isResultsFile(flags.out) || problemName(flags.out) || isModulePath(flags.out))) {
    throw new CutegradError(`--out ${flags.out} would put the page in place of results or a problem`);
  }
  const { html, defaultPath, facts, lines } = await (other !== undefined
    ? onProblem(other, flags)
    : onResults(sources, flags));

  const out = flags.out ?? defaultPath;
  try {
    writeWhole(out, html);
  } catch (cause) {
    throw new CutegradError(`cannot write ${out}: ${(cause as Error).message}`, { cause });
  }
  if (flags.json) await printJson({ out, ...facts });
  else print([...lines, `Wrote ${out}`].join('\n'));
}

async function onProblem(source: string, flags: ReportFlags): Promise<Report> {
  if (flags.solvedBy !== undefined || flags.tolerance !== undefined) {
    throw new CutegradError(`--solved-by and --tolerance apply only to results, and ${source} is not a results file`);
  }
  const { checkDerivatives } = await import('../../api/check.js');
  const { problemPage } = await import('../../report/problem-page.js');
  const problem = await loadProblem(source, flags);
  const check = checkDerivatives(problem);
  return {
    html: problemPage(problem, check),
    // The name comes from the file, so it must not be able to name another folder.
    defaultPath: `${problem.name.replace(/[^\w+-]/g, '_') || 'problem'}.html`,
    facts: { name: problem.name, n: problem.n, m: problem.m, derivatives: check.verdict },
    lines: check.verdict === 'wrong' ? [`${problem.name} has wrong derivative cards; the page shows them.`] : [],
  };
}

async function onResults(files: readonly string[], flags: ReportFlags): Promise<Report> {
  const { compareFiles } = await import('../../report/profiles.js');
  const { resultsPage } = await import('../../report/results-page.js');
  const comparison = compareFiles(files, flags);
  const { problems, omitted, warnings } = comparison;
  for (const warning of warnings) note(`warning: ${warning}`);
  const solvers = comparison.solvers.map((name, s) => {
    return { name, solved: problems.filter(({ entries }) => entries[s].solved).length };
  });
  const lines = solvers.map(({ name, solved }) => `${name}: solved ${solved} of ${problems.length}`);
  if (omitted.length) lines.push(`${omitted.length} left out: not loaded, or not run by every solver`);
  return {
    html: resultsPage(comparison),
    defaultPath: 'profiles.html',
    facts: { problems: problems.length, solvers, omitted, warnings },
    lines,
  };
}
