import type { Command } from 'commander';
import { counted } from '../../model/counted.js';
import { CutegradError } from '../../model/errors.js';
import type { SolverOptions } from '../../solver/controls.js';
import { BUILT_IN_SOLVERS } from '../../solver/names.js';
import type { Tolerances } from '../../solver/verdict.js';
import { EXIT } from '../exit.js';
import { examples } from '../help.js';
import { loadProblem } from '../load.js';
import { note, print, printJson } from '../output.js';
import { addProblemOptions, PROBLEM_ARGUMENT, type ProblemFlags } from '../problem-options.js';
import { iterationLog, programLog, showSolution } from '../show-solution.js';
import { positive, solverOption } from '../solver-options.js';
import { parseNumber } from '../values.js';

interface SolveFlags extends ProblemFlags, Partial<Tolerances> {
  readonly solver?: string;
  readonly option?: SolverOptions;
  readonly timeLimit?: number;
  readonly quiet?: boolean;
  readonly all?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('solve')
    .summary('solve a problem with an installed solver')
    .description(
      'Solve a problem, and measure the answer. Progress goes to standard error. ' +
        'The exit status is 1 unless the status is optimal.',
    )
    .argument('<problem>', PROBLEM_ARGUMENT)
    .option(
      '-s, --solver <name>',
      `${BUILT_IN_SOLVERS.join(', ')}, or a program that reads .nl files (default: an installed one that suits)`,
    )
    .addOption(solverOption())
    .option('-t, --time-limit <seconds>', 'stop the solver after this long', positive(parseNumber))
    .option('--feasibility-tolerance <number>', 'the violation to accept (default: 1e-6)', positive(parseNumber))
    .option('--optimality-tolerance <number>', 'the relative measure to accept (default: 1e-4)', positive(parseNumber))
    .option('-q, --quiet', 'show no progress')
    .option('--all', 'show every variable and constraint')
    .option('--json', 'print JSON, always in full')
    .addHelpText(
      'after',
      examples(
        ['cutegrad solve HS71', 'A table of the variables and constraints at the solution'],
        ['cutegrad solve ARWHEAD --param N=5000 --option tol=1e-10 --json', "With one of Ipopt's options"],
        ['cutegrad solve model.js --solver scip --time-limit 60', 'With a program on the PATH'],
      ),
    );
  addProblemOptions(command).action(solveProblem);
}

async function solveProblem(source: string, flags: SolveFlags): Promise<void> {
  const { chooseSolver } = await import('../../solver/choose.js');
  const { solve } = await import('../../solver/solve.js');
  const { option: options = {}, timeLimit, feasibilityTolerance, optimalityTolerance } = flags;
  const problem = await loadProblem(source, flags);
  const { name, n, m } = problem;
  const solver = (await chooseSolver(problem, flags.solver)).name;
  if (flags.json && (solver === 'ipopt' ? options.print_level : solver === 'highs' && options.output_flag)) {
    throw new CutegradError(`${solver} would print its log into the JSON: send the log to a file, or leave out --json`);
  }

  if (!flags.quiet) note(`Solving ${name} (${counted(n, 'variable')}, ${counted(m, 'constraint')}) with ${solver}`);
  const progress = flags.quiet
    ? {}
    : { onIteration: options.print_level ? undefined : iterationLog(), onOutput: programLog() };
  const result = await solve(problem, {
    solver,
    options,
    timeLimit,
    feasibilityTolerance,
    optimalityTolerance,
    ...progress,
  });

  if (result.status !== 'optimal') process.exitCode = EXIT.checkFailed;
  if (flags.json) await printJson({ name, ...result, xnames: problem.xnames, cnames: problem.cnames });
  else print(showSolution(problem, result, flags.all));
}
