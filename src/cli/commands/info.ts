import { Option, type Command } from 'commander';
import type { Model } from '../../model/model.js';
import { examples } from '../help.js';
import { loadWithText } from '../load.js';
import { print, printJson } from '../output.js';
import { addProblemOptions, PROBLEM_ARGUMENT, type ProblemFlags } from '../problem-options.js';

interface InfoFlags extends ProblemFlags {
  readonly formulas?: boolean;
  readonly latex?: boolean;
  readonly all?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('info')
    .summary('describe a problem')
    .description(
      'Describe a problem: the file that was used, its description, sizes, classification and parameters, and the ' +
        'optimal values that the file records.',
    )
    .argument('<problem>', PROBLEM_ARGUMENT)
    .option('--formulas', 'print its formulas instead')
    .addOption(new Option('--latex', 'print them in LaTeX').implies({ formulas: true }))
    .addOption(
      new Option('--all', 'print them in full, with long sums and lists unabridged').implies({ formulas: true }),
    )
    .option('--json', 'print JSON, which also has the start point, the bounds and the names')
    .addHelpText(
      'after',
      examples(
        ['cutegrad info ROSENBR', 'What it is, and where it came from'],
        ['cutegrad info ARWHEAD --param N=5000 --json', 'Its data at another size, for a script'],
        ['cutegrad info ROSENBR --latex', 'Its formulas, for a paper'],
      ),
    );
  addProblemOptions(command).action((source: string, flags: InfoFlags) => runInfo(source, flags));
}

async function runInfo(source: string, flags: InfoFlags): Promise<void> {
  const { problem, text } = await loadWithText(source, flags);
  const formulas = flags.formulas ? await formulasOf(problem.model, flags) : undefined;
  if (formulas && !flags.json) return print(formulas);

  const { gatherFacts, vectorsOf } = await import('../info/facts.js');
  const facts = gatherFacts(problem, text);
  if (flags.json) return printJson({ ...facts, formulas, ...vectorsOf(problem) });
  const { showFacts } = await import('../info/show.js');
  print(showFacts(problem, facts));
}

async function formulasOf(model: Model, { latex, all }: InfoFlags): Promise<string> {
  const { formulas } = await import('../../formulas/formulas.js');
  const most = all ? Infinity : undefined;
  return formulas({ model }, { format: latex ? 'latex' : 'text', maxTerms: most, maxRows: most });
}
