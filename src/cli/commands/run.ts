import { availableParallelism } from 'node:os';
import { dirname, parse, relative, resolve, sep } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { isModulePath } from '../../collection/load-module.js';
import { statOf } from '../../collection/resolve.js';
import { counted } from '../../model/counted.js';
import { CutegradError } from '../../model/errors.js';
import type { Result } from '../../runner/results.js';
import type { NamedFile } from '../../runner/runner.js';
import type { SolverSource } from '../../runner/task.js';
import type { SolverOptions } from '../../solver/controls.js';
import { BUILT_IN_SOLVERS, isBuiltIn } from '../../solver/names.js';
import { examples } from '../help.js';
import { note, print } from '../output.js';
import { addProblemOptions, loadOptions, type ProblemFlags } from '../problem-options.js';
import { progressBar } from '../progress.js';
import { addSelectionOptions, selectProblems, type SelectionFlags } from '../selection-options.js';
import { positive, solverOption } from '../solver-options.js';
import { parseCount, parseNumber } from '../values.js';

interface Shard {
  readonly index: number;
  readonly count: number;
}

interface RunFlags extends ProblemFlags, SelectionFlags {
  readonly out?: string;
  readonly name?: string;
  readonly option?: SolverOptions;
  readonly timeLimit: number;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly retry?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .summary('run a solver over a selection of problems')
    .description(
      'Run a solver on each selected problem, in a process of its own, and append a JSON line for each to a results ' +
        'file. Problems that have a line already are skipped, so the same command resumes an interrupted run.',
    )
    .argument(
      '<solver>',
      `${BUILT_IN_SOLVERS.join(', ')}, a program that reads .nl files, or a JavaScript module whose default export ` +
        'takes a problem and returns { x }',
    )
    .argument(
      '[problems...]',
      "names, files, modules, folders or patterns such as 'HS*' (default: the whole collection)",
    )
    .option('-o, --out <file>', 'the results file (default: NAME.jsonl, or NAME.I-of-N.jsonl for a shard)')
    .option('--name <name>', "the solver's name in the results (default: its own, or its file's)")
    .addOption(solverOption())
    .option('-t, --time-limit <seconds>', 'for each problem', positive(parseNumber), 60)
    .option('-j, --jobs <count>', 'problems to solve at once (default: half the processors)', positive(parseCount))
    .option('--shard <i/n>', 'take only the ith of n parts of the selection, counting from 1', parseShard)
    .option('--retry', 'run again the problems on which the solver returned no point')
    .option('--json', 'print the summary as JSON')
    .addHelpText(
      'after',
      examples(
        ["cutegrad run ipopt 'HS*' --time-limit 10", 'the Hock-Schittkowski problems'],
        ['cutegrad run my-solver.js --max-m 0 --shard 3/8', 'one of eight parts of those without constraints'],
        ['cutegrad report my-solver.jsonl ipopt.jsonl', 'compare the results'],
      ),
    );
  addSelectionOptions(addProblemOptions(command, ['--trace'])).action(run);
}

async function run(solverArgument: string, sources: string[], flags: RunFlags): Promise<void> {
  const { runSolver, shardOf } = await import('../../runner/runner.js');
  const { checkSolver } = await import('../../runner/processes.js');
  const { isStandardOutput } = await import('../../runner/results-file.js');
  const solver = await solverFrom(solverArgument, flags.option);
  await checkSolver(solver);

  const { shard, timeLimit, retry = false, jobs = Math.ceil(availableParallelism() / 2) } = flags;
  const problems = shardOf(await gatherProblems(sources, flags), shard?.index ?? 1, shard?.count ?? 1);
  const name = flags.name ?? parse(solverArgument).name;
  const out = flags.out ?? `${name}${shard ? `.${shard.index}-of-${shard.count}` : ''}.jsonl`;
  const source = flags.name === undefined ? describeSource(solver, out) : undefined;

  const bar = await progressBar(name);
  const onProgress = (done: number, result?: Result): void => {
    bar.update(done, problems.length, result && describe(result));
    // A log file gets lines instead of a bar.
    if (result && !process.stderr.isTTY) note(`[${done}/${problems.length}] ${describe(result)}`);
  };
  const options = loadOptions(flags);
  const running = runSolver(problems, { solver, name, source, options, timeLimit, out, jobs, retry, onProgress });
  const { earlier, fresh } = await running.finally(bar.stop);

  const cutShort = earlier.filter((result) => result.status === 'timeout' && result.timeLimit < timeLimit);
  if (cutShort.length) {
    note(
      `Skipped ${counted(cutShort.length, 'problem')} that timed out under a shorter limit. Add --retry to run again.`,
    );
  }
  const statuses: Record<string, number> = {};
  for (const { status } of [...earlier, ...fresh]) statuses[status] = (statuses[status] ?? 0) + 1;
  // Among the results, a summary would be a line that no report can read.
  const say = isStandardOutput(out) ? note : print;
  if (flags.json)
    return say(JSON.stringify({ solver: name, out, ran: fresh.length, resumed: earlier.length, statuses }));
  say(`${name}: ran ${fresh.length}${earlier.length ? `, and found ${earlier.length} done already` : ''}`);
  for (const [status, count] of Object.entries(statuses)) say(`  ${status.padEnd(12)}${count}`);
  if (say === print) print(`To see what was solved: cutegrad report ${out}`);
}

/** A built-in name comes first, then a program, and then a module. A JavaScript file is always a module. */
async function solverFrom(argument: string, options?: SolverOptions): Promise<SolverSource> {
  const { findProgram } = await import('../../solver/installed.js');
  const name = isBuiltIn(argument) ? argument : !isModulePath(argument) && findProgram(argument);
  if (name) return { name, options };
  if (!statOf(argument)?.isFile()) {
    const others = isModulePath(argument) ? '' : ` or program. The built-in solvers are ${BUILT_IN_SOLVERS.join(', ')}`;
    throw new CutegradError(`${argument}: no such file${others}`);
  }
  if (options) throw new CutegradError(`--option is for built-in solvers and programs, and ${argument} is a module`);
  return { module: resolve(argument) };
}

/** A module's path is taken from the results file, so that the two can move together. */
function describeSource(solver: SolverSource, out: string): string {
  if ('module' in solver) return relative(dirname(out), solver.module).replaceAll(sep, '/');
  const options = Object.entries(solver.options ?? {}).map((pair) => pair.join('='));
  return [solver.name, ...options.sort()].join(' ');
}

/** Only a worker runs a module's code, so the criteria of the selection apply to SIF files alone. */
async function gatherProblems(sources: readonly string[], flags: RunFlags): Promise<NamedFile[]> {
  const modules = [...new Set(sources.filter(isModulePath).map((path) => resolve(path)))];
  const missing = modules.find((path) => !statOf(path)?.isFile());
  if (missing) throw new CutegradError(`${missing}: no such file`);
  const others = sources.filter((source) => !isModulePath(source));
  const selected = modules.length && !others.length ? [] : await selectProblems(others, flags);
  if (!selected.length && !modules.length) throw new CutegradError('no problem matches the selection');
  return [...selected, ...modules.map((file) => ({ name: parse(file).name, file }))];
}

function describe(result: Result): string {
  if (result.status !== 'returned') {
    const cause = result.message.split('\n')[0].replace(`${result.problem}: `, '');
    return `${result.problem}: ${result.status} (${cause})`;
  }
  const { f, violation, optimality } = result.end;
  const measures = `violation ${violation.toExponential(1)}, optimality ${optimality.toExponential(1)}`;
  return `${result.problem}: f ${Number(f.toPrecision(9))}, ${measures}, ${result.seconds.toFixed(3)} s`;
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError('Expected i/n, with i from 1 to n.');
  return { index, count };
}
