import { availableParallelism } from 'node:os';
import { basename, extname, resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { statOf } from '../../collection/resolve.js';
import { CutegradError } from '../../model/errors.js';
import type { Result } from '../../runner/results.js';
import { examples } from '../help.js';
import { note, print, printJson } from '../output.js';
import { addProblemOptions, loadOptions, type ProblemFlags } from '../problem-options.js';
import { progressBar } from '../progress.js';
import { addSelectionOptions, selectProblems, type SelectionFlags } from '../selection-options.js';
import { parseCount, parseNumber } from '../values.js';

interface Shard {
  readonly index: number;
  readonly count: number;
}

interface RunFlags extends ProblemFlags, SelectionFlags {
  readonly out?: string;
  readonly name?: string;
  readonly timeLimit: number;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly retry?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .summary('run your solver over a selection of problems')
    .description(
      'Run a solver on each selected problem, in a thread of its own, and append a JSON line for each to a results ' +
        'file. Problems that have a line already are skipped, so the same command resumes an interrupted run.',
    )
    .argument('<solver-module>', 'a JavaScript module whose default export takes a problem and returns { x }')
    .argument('[problems...]', "names, files, folders or patterns such as 'HS*' (default: the whole collection)")
    .option('-o, --out <file>', 'the results file (default: NAME.jsonl, or NAME.I-of-N.jsonl for a shard)')
    .option('--name <name>', "the solver's name in the results (default: the module's file name)")
    .option('-t, --time-limit <seconds>', 'for each problem', positive(parseNumber), 60)
    .option('-j, --jobs <count>', 'problems to solve at once (default: half the processors)', positive(parseCount))
    .option('--shard <i/n>', 'take only the ith of n parts of the selection, counting from 1', parseShard)
    .option('--retry', 'run again the problems on which the solver returned no point')
    .option('--json', 'print the summary as JSON')
    .addHelpText(
      'after',
      examples(
        ["cutegrad run my-solver.js 'HS*' --time-limit 10", 'the Hock-Schittkowski problems'],
        ['cutegrad run my-solver.js --max-m 0 --shard 3/8', 'one of eight parts of those without constraints'],
        ['cutegrad report my-solver.jsonl rival.jsonl', 'compare the results'],
      ),
    );
  addSelectionOptions(addProblemOptions(command, ['--trace'])).action(run);
}

async function run(path: string, names: string[], flags: RunFlags): Promise<void> {
  const { runSolver, shardOf } = await import('../../runner/runner.js');
  const { checkSolverModule } = await import('../../runner/threads.js');
  const module = resolve(path);
  if (!statOf(module)?.isFile()) throw new CutegradError(`${path}: no such file`);
  await checkSolverModule(module);

  const selected = await selectProblems(names, flags);
  if (!selected.length) throw new CutegradError('no problem matches the selection');
  const { shard, timeLimit, retry = false, jobs = Math.ceil(availableParallelism() / 2) } = flags;
  const problems = shardOf(selected, shard?.index ?? 1, shard?.count ?? 1);
  const solver = flags.name ?? basename(path, extname(path));
  const out = flags.out ?? `${solver}${shard ? `.${shard.index}-of-${shard.count}` : ''}.jsonl`;

  const bar = await progressBar(solver);
  const onProgress = (done: number, result?: Result): void => {
    bar.update(done, problems.length, result && describe(result));
    // A log file gets lines instead of a bar.
    if (result && !process.stderr.isTTY) note(`[${done}/${problems.length}] ${describe(result)}`);
  };
  const options = loadOptions(flags);
  const running = runSolver(problems, { module, solver, options, timeLimit, out, jobs, retry, onProgress });
  const { earlier, fresh } = await running.finally(bar.stop);

  const statuses: Record<string, number> = {};
  for (const { status } of [...earlier, ...fresh]) statuses[status] = (statuses[status] ?? 0) + 1;
  if (flags.json) return printJson({ solver, out, ran: fresh.length, resumed: earlier.length, statuses });
  print(`${solver}: ran ${fresh.length}${earlier.length ? `, and found ${earlier.length} done already` : ''}`);
  for (const [status, count] of Object.entries(statuses)) print(`  ${status.padEnd(12)}${count}`);
  print(`To see what was solved: cutegrad report ${out}`);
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

function positive(parse: (text: string) => number): (text: string) => number {
  return (text) => {
    const value = parse(text);
    if (value <= 0) throw new InvalidArgumentError('Expected more than 0.');
    return value;
  };
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError('Expected i/n, with i from 1 to n.');
  return { index, count };
}
