import { dirname } from 'node:path';
import { Option, type Command } from 'commander';
import { packageRoot } from '../../platform/package-root.js';
import type { ProblemSummary } from '../../collection/summary.js';
import { counted } from '../../model/counted.js';
import { examples } from '../help.js';
import { note, print, printJson } from '../output.js';
import { addSelectionOptions, selectListing, type SelectionFlags } from '../selection-options.js';
import { table } from '../table.js';

interface ListFlags extends SelectionFlags {
  readonly names?: boolean;
  readonly json?: boolean;
}

const TRAITS = ['bounds', 'resizable', 'feasibility', 'integer'] as const;

export function register(program: Command): void {
  const command = program
    .command('list')
    .summary('select problems by classification and properties')
    .description(
      'List the problems that meet every criterion given. Sizes and types are those of the decoded problem at its ' +
        'default parameters. The first listing decodes each file; later ones are quick.',
    )
    .argument('[from...]', "names, files, folders, or globs such as 'HS*' (default: all that load by name)")
    .addOption(new Option('--names', 'print only the names, one a line').conflicts('json'))
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      examples(
        ['cutegrad list --constraints unconstrained --max-n 100', 'Small unconstrained problems'],
        ["cutegrad list --class 'S.R2-..-V-0'", 'Smooth sums of squares of any size'],
        ["cutegrad list 'HS*' --objective linear,quadratic --names", 'Names for a script'],
      ),
    );
  addSelectionOptions(command).action(async (from: string[], flags: ListFlags) => {
    const listing = await selectListing(from, flags);
    const { problems } = listing;
    if (flags.json) return printJson(listing);
    if (problems.length > 0) print(flags.names ? problems.map(({ name }) => name).join('\n') : showProblems(problems));
    if (!flags.names) note(showTotals(problems, from.length === 0));
  });
}

function showProblems(problems: readonly ProblemSummary[]): string {
  const rows = problems.map((problem) => {
    const { name, n, m, classification, objective, constraints } = problem;
    const traits = TRAITS.filter((trait) => problem[trait]).join(', ');
    return [name, String(n), String(m), classification, objective, constraints, traits];
  });
  return table([['name', 'n', 'm', 'classification', 'objective', 'constraints', 'traits'], ...rows], 'lrr');
}

function showTotals(problems: readonly ProblemSummary[], isWholeCollection: boolean): string {
  const counts = new Map<string, number>();
  for (const { file } of problems) counts.set(dirname(file), (counts.get(dirname(file)) ?? 0) + 1);
  const lines = [...counts].map(([folder, count]) => `${counted(count, 'problem')} in ${folder}`);
  if (lines.length === 0) lines.push('No problem matches.');
  const root = packageRoot();
  if (isWholeCollection && counts.size === 1 && [...counts.keys()].every((folder) => dirname(folder) === root)) {
    lines.push("These are cutegrad's own. `cutegrad fetch` downloads the CUTEst collection.");
  }
  return lines.join('\n');
}
