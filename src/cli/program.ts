import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { packageRoot } from '../platform/package-root.js';
import { reportFailure, tolerateClosedPipes } from './failure.js';
import { examples } from './help.js';

type Register = (program: Command) => void;

const EXAMPLES = examples(
  ['cutegrad eval ROSENBR', "A problem's value and exact derivatives"],
  ['cutegrad fetch', 'Download the CUTEst collection'],
  ['cutegrad list --constraints bounds --max-n 10', 'Choose problems from it'],
);

/** Does what the command line asks, and sets the exit status. */
export async function runProgram(commands: readonly Register[]): Promise<void> {
  tolerateClosedPipes();
  try {
    await createProgram(commands).parseAsync();
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}

function createProgram(commands: readonly Register[]): Command {
  const { version, description } = JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8'));
  const program = new Command('cutegrad').description(description).version(version).exitOverride();
  for (const register of commands) register(program);
  for (const command of program.commands) command.showHelpAfterError(`Try \`cutegrad ${command.name()} --help\`.`);
  return program
    .showHelpAfterError('Try `cutegrad --help`.')
    .addHelpText('after', `${EXAMPLES}\n\nExit status: 0 fine, 1 a check failed, 2 bad input or usage.`);
}
