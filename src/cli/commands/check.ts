import type { Command } from 'commander';
import type { HandCoded } from '../../check/code/hand-coded.js';
import { importModule, isModulePath } from '../../collection/load-module.js';
import { CutegradError } from '../../model/errors.js';
import type { Actions } from '../../problem/actions.js';
import type { Problem } from '../../problem/problem.js';
import { EXIT } from '../exit.js';
import { reportFailure } from '../failure.js';
import { examples } from '../help.js';
import { loadProblem } from '../load.js';
import { print, printJson } from '../output.js';
import { addProblemOptions, loadOptions, type ProblemFlags } from '../problem-options.js';
import { parseCount, parseNumber } from '../values.js';

interface Flags extends ProblemFlags {
  readonly against?: string;
  readonly points?: number;
  readonly seed?: number;
  readonly tolerance?: number;
  readonly secondOpinion?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('check')
    .summary('find wrong hand-coded derivatives')
    .description(
      "Compare a SIF file's G and H cards with automatic derivatives, and print the correct card for each wrong one. " +
        'Or check the functions that a module exports, against a problem or against differences. ' +
        'The exit status is 1 if any derivative is wrong.',
    )
    .argument('<subjects...>', 'names, SIF files, or JavaScript modules that export gradient, hessian and so on')
    .option('--against <problem>', "compare a module's functions with this problem")
    .option('--points <count>', 'random points after the start (default: 24 for cards, 6 for code)', parseCount)
    .option('--seed <number>', 'the seed of the random points (default: 1)', parseCount)
    .option('--tolerance <number>', 'the relative difference that passes (default: 1e-10)', parseNumber)
    .option('--second-opinion', 'have the tfjs engine vouch for the automatic derivatives')
    .option('--json', 'print each result as a line of JSON');
  addProblemOptions(command, ['--derivatives'])
    .addHelpText(
      'after',
      examples(
        ['cutegrad check MYPROB.SIF', 'Check the G and H cards'],
        ['cutegrad check mine.js --against HS71', "Compare a module's functions with a problem's derivatives"],
        ['cutegrad check mine.js', 'Compare them with differences, if it exports x0 and no problem'],
      ),
    )
    .action(checkAll);
}

/** One subject that cannot be read does not stop the others. The exit status is the worst of theirs. */
async function checkAll(sources: readonly string[], flags: Flags): Promise<void> {
  let status: number = EXIT.ok;
  for (const source of sources) status = Math.max(status, await check(source, flags).catch(reportFailure));
  process.exitCode = status;
}

async function check(source: string, flags: Flags): Promise<number> {
  const { checkDerivatives, problemOf } = await import('../../check/check.js');
  const { formatCheck } = await import('../../check/format.js');
  const subject = await loadSubject(source, flags);
  const secondOpinion = flags.secondOpinion ? await onTensors(problemOf(subject)) : undefined;
  const { points, seed, tolerance } = flags;
  const result = checkDerivatives(subject, { points, seed, tolerance, secondOpinion });
  if (flags.json) await printJson(result);
  else print(formatCheck(result));
  return result.verdict === 'wrong' || result.secondOpinion?.agrees === false ? EXIT.checkFailed : EXIT.ok;
}

/** A module's functions are in its default export, or are its named exports. Any other module holds a problem. */
async function loadSubject(source: string, flags: Flags): Promise<Problem | HandCoded> {
  const { against } = flags;
  const code = isModulePath(source) ? await codeIn(source) : undefined;
  if (!code) {
    if (against)
      throw new CutegradError(`--against is for a module that exports functions to check, and ${source} is not one`);
    return loadProblem(source, flags);
  }
  if (against) {
    // Not a spread alone, which would lose the methods of a class.
    return Object.setPrototypeOf({ ...code, problem: await loadProblem(against, flags) }, Object.getPrototypeOf(code));
  }
  if (Object.values(loadOptions(flags)).some((value) => value !== undefined)) {
    throw new CutegradError('the options that load a problem apply to the one named with --against, and there is none');
  }
  return code;
}

async function codeIn(path: string): Promise<HandCoded | undefined> {
  const { isProblem } = await import('../../check/check.js');
  const { MEANINGS } = await import('../../check/code/claims.js');
  const { default: main, ...named } = await importModule(path);
  if (main === undefined) return named;
  if (Object.keys(MEANINGS).some((name) => name in named)) return isProblem(main) ? { problem: main, ...named } : named;
  return typeof main === 'object' && main && !isProblem(main) ? main : undefined;
}

async function onTensors(problem: Problem | undefined): Promise<Actions> {
  if (!problem) throw new CutegradError('--second-opinion needs a problem: export one, or name one with --against');
  const { withTensors } = await import('../../tfjs.js');
  return withTensors(problem);
}
