import { spawn } from 'node:child_process';
import { parse } from 'node:path';
import { CutegradError } from '../../model/errors.js';
import { onTermination } from '../../platform/termination.js';
import { afterSeconds } from '../../platform/timer.js';
import type { Settings, SolverOptions } from '../controls.js';

/** How long a program has to write its best point once it is interrupted. */
const GRACE_SECONDS = 2;
const KEPT_CHARACTERS = 2000;

export interface Exit {
  /** Such as 'exit status 1'. Absent if the program ended well. */
  readonly failure?: string;
  readonly isLate: boolean;
  /** The end of what it printed. */
  readonly output: string;
}

/** Runs `program stub -AMPL name=value…`, without a shell. */
export function runProgram(program: string, stub: string, settings: Settings): Promise<Exit> {
  const { options = {}, timeLimit = Infinity, onOutput } = settings;
  const words = optionWords(options);
  // Some solvers read options from their arguments, and others from this variable.
  const variable = `${parse(program).name}_options`;
  const env = { ...process.env, [variable]: [process.env[variable] ?? [], words].flat().join(' ') };
  const child = spawn(program, [stub, '-AMPL', ...words], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const kill = (): void => {
    child.kill('SIGKILL');
    // A process that it started may still hold these open.
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const release = onTermination(kill);

  let output = '';
  let isLate = false;
  let timer = afterSeconds(timeLimit, () => {
    isLate = true;
    child.kill('SIGINT');
    timer = afterSeconds(GRACE_SECONDS, kill);
  });

  return new Promise<Exit>((resolve, reject) => {
    const receive = (text: string): void => {
      output = (output + text).slice(-KEPT_CHARACTERS);
      try {
        onOutput?.(text);
      } catch (error) {
        kill();
        reject(error);
      }
    };
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', receive);
    child.on('error', (cause) => reject(new CutegradError(`cannot run ${program}: ${cause.message}`, { cause })));
    child.on('close', (code, signal) => {
      resolve({ failure: signal ?? (code ? `exit status ${code}` : undefined), isLate, output });
    });
  }).finally(() => {
    clearTimeout(timer);
    release();
  });
}

function optionWords(options: SolverOptions): string[] {
  return Object.entries(options).map(([name, value]) => {
    const text = typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
    if (!/^\w[^\s=]*$/.test(name)) throw new CutegradError(`'${name}' cannot be the name of a solver's option`);
    return `${name}=${/^[^\s"']+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`}`;
  });
}
