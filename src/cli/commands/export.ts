import { basename, join } from 'node:path';
import { Option, type Command } from 'commander';
import { EXPORT_TARGETS, type ExportTarget } from '../../export/target-names.js';
import type { ExportStyle, ExportedFile } from '../../export/target.js';
import { counted } from '../../model/counted.js';
import { CutegradError } from '../../model/errors.js';
import type { Problem } from '../../problem/problem.js';
import { reportFailure } from '../failure.js';
import { examples } from '../help.js';
import { loadProblem } from '../load.js';
import { note, print, printJson } from '../output.js';
import { PROBLEM_ARGUMENT, addProblemOptions, type ProblemFlags } from '../problem-options.js';
import { progressBar } from '../progress.js';

interface ExportFlags extends ProblemFlags, ExportStyle {
  readonly to: ExportTarget;
  readonly out?: string;
  readonly name?: string;
  readonly json?: boolean;
}

/** What --json says of each problem given with --out. */
type Outcome = { problem: string; path: string; warnings: readonly string[] } | { problem: string; error: string };

export function register(program: Command): void {
  const command = program
    .command('export')
    .summary('write problems in another language or format')
    .description(
      "Write each problem as a file that needs no Node.js. Python, MATLAB and Julia files have S2MPJ's interface, " +
        'and those from SIF can be set up at any size, with the given parameters as their defaults.',
    )
    .argument('[problems...]', `${PROBLEM_ARGUMENT}; also a folder, or a name with * and ? in it`)
    .addOption(new Option('--to <target>', 'the language to write').choices(EXPORT_TARGETS).makeOptionMandatory())
    .option('--out <folder>', 'save the files here (default: print one problem to standard output)')
    .option('--name <name>', 'export one problem under another name')
    .option('--s2mpj', "write a folder that can stand in for S2MPJ's (default: of the whole collection)")
    .option('--comments', "keep the comments of the SIF file's data part")
    .option('--keep-constraint-format', 'give ctypes and ranges in place of clower and cupper')
    .option('--lift-intermediates', 'in SIF, make large nested formulas variables with defining equations')
    .option('--json', 'print JSON');
  addProblemOptions(command)
    .addHelpText(
      'after',
      examples(
        ['cutegrad export ARWHEAD --param N=100 --to python --out problems', 'Write problems/ARWHEAD.py'],
        ['cutegrad export HS71 ROSENBR --to matlab --out .', 'Several at once'],
        ["cutegrad export 'HS*' --to python --s2mpj --out s2mpj", "A folder that is laid out as S2MPJ's"],
        ['cutegrad export my-problem.js --to sif', 'Print a problem written in the DSL as a SIF file'],
      ),
    )
    .action(run);
}

async function run(wanted: readonly string[], flags: ExportFlags): Promise<void> {
  (await import('../../export/export.js')).styleOf(flags);
  if (!wanted.length && !flags.s2mpj) throw new CutegradError('name a problem, or export them all with --s2mpj');
  if (flags.s2mpj && flags.out === undefined) throw new CutegradError('--s2mpj needs --out FOLDER');
  const sources = await expand(wanted, flags);
  if (sources.length > 1 && flags.out === undefined) throw new CutegradError('several problems need --out FOLDER');
  if (sources.length > 1 && flags.name !== undefined) throw new CutegradError('--name suits one problem only');
  if (flags.out !== undefined) return saveAll(sources, flags.out, flags);
  const file = await exportOne(await loadProblem(sources[0], flags), sources[0], flags);
  if (flags.json) await printJson(file);
  else process.stdout.write(file.text);
}

/** Puts the files of each glob and folder in its place. No problem at all stands for the whole collection. */
async function expand(wanted: readonly string[], { sifPath }: ExportFlags): Promise<string[]> {
  const [{ gatherFiles }, { statOf }] = await Promise.all([
    import('../../collection/list.js'),
    import('../../collection/resolve.js'),
  ]);
  return (wanted.length ? wanted : ['*']).flatMap((source) => {
    if (!(statOf(source)?.isDirectory() ?? /[*?]/.test(source))) return [source];
    const { files } = gatherFiles([source], { sifPath });
    if (!files.size) throw new CutegradError(`${source}: there are no such problems`);
    return [...files].sort();
  });
}

/** A problem that fails is reported, and does not stop the others. */
async function saveAll(sources: readonly string[], folder: string, flags: ExportFlags): Promise<void> {
  const { saveExport } = await import('../../export/save.js');
  const outcomes: Outcome[] = [];
  // In lower case, since many file systems do not tell the cases apart.
  const owners = new Map<string, string>();
  const distinct = new Set(sources);
  // Without --s2mpj, the paths that are printed show the progress.
  const bar = flags.s2mpj ? await progressBar('Exporting') : undefined;
  try {
    for (const source of distinct) {
      bar?.update(outcomes.length, distinct.size, basename(source));
      try {
        const problem = await loadProblem(source, flags);
        const file = await exportOne(problem, source, flags);
        const path = join(folder, file.fileName);
        const owner = owners.get(path.toLowerCase());
        if (owner) throw new CutegradError(`${source} would overwrite the export of ${owner}: use --name for one`);
        saveExport(file, folder, problem.model.origin.file);
        owners.set(path.toLowerCase(), source);
        outcomes.push({ problem: source, path, warnings: file.warnings });
        if (!flags.json && !flags.s2mpj) print(path);
      } catch (error) {
        if (!(error instanceof CutegradError)) throw error;
        outcomes.push({ problem: source, error: error.message });
        process.exitCode = reportFailure(error);
      }
    }
  } finally {
    bar?.stop();
  }
  if (flags.json) await printJson(outcomes);
  else if (flags.s2mpj) print(`${counted(owners.size, 'problem')} written to ${folder}`);
}

async function exportOne(problem: Problem, source: string, flags: ExportFlags): Promise<ExportedFile> {
  const { exportProblem, styleOf } = await import('../../export/export.js');
  const words = [source, ...decodingWords(flags)];
  const file = exportProblem(problem, { to: flags.to, name: flags.name, ...styleOf(flags), source: words });
  for (const warning of file.warnings) note(`${file.fileName}: warning: ${warning}`);
  return file;
}

/** The options that are needed to load the same problem again. */
function decodingWords(flags: ProblemFlags): string[] {
  return [
    ...(flags.sifPath ?? []).flatMap((folder) => ['--sif-path', folder]),
    ...(flags.derivatives ? ['--derivatives', flags.derivatives] : []),
    ...(flags.keepConstraintOrder ? ['--keep-constraint-order'] : []),
    ...(flags.applyVariableScaling ? ['--apply-variable-scaling'] : []),
    ...(flags.fortranCompatible ? ['--fortran-compatible'] : []),
    ...(flags.set ?? []).flatMap((assignment) => ['--set', assignment.join('=')]),
    ...(flags.limit ?? []).flatMap((assignment) => ['--limit', assignment.join('=')]),
  ];
}
