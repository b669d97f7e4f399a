import { copyFileSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadSif, type Problem } from 'cutegrad';
import type { Case } from '../cases.js';
import { secondsOf } from '../timing.js';
import { inScratchFolder, run, timePeer, type OnDifference } from './protocol.js';

const DRIVER = fileURLToPath(new URL('cutest.f90', import.meta.url));
const COMPILER = process.env.FC ?? 'gfortran';
/** Fortran would read 0.1 in single precision, and so evaluate a slightly different problem. */
const DOUBLE_LITERALS = ['-fdefault-real-8', '-fdefault-double-8'];

export const CUTEST_MISSING =
  'Fortran CUTEst was not found. Set SIFDECODE and CUTEST to the prefixes under which bin/sifdecoder and ' +
  'lib/libcutest_double.a are installed.';

export interface CutestInstallation {
  readonly decoder: string;
  readonly library: string;
}

export function findCutest(): CutestInstallation | undefined {
  const { CUTEST, SIFDECODE = CUTEST } = process.env;
  if (!CUTEST || !SIFDECODE) return undefined;
  const decoder = join(SIFDECODE, 'bin', 'sifdecoder');
  const library = join(CUTEST, 'lib', 'libcutest_double.a');
  return existsSync(decoder) && existsSync(library) ? { decoder, library } : undefined;
}

/** Ways to time Fortran on one problem, in seconds. */
export interface CutestTimers {
  /** From the SIF file to the first gradient: decoding, compiling, linking and running. */
  firstGradient(): number;
  /** Each of EVALUATIONS, with the program that `firstGradient` built. */
  evaluations(onDifference?: OnDifference): number[];
}

/** Compiles a Fortran main program in the folder, and returns the name of its object file. */
export function compileDriver(source: string, folder: string): string {
  run(folder, [COMPILER, '-O3', '-c', source, '-o', 'driver.o']);
  return 'driver.o';
}

/** Decodes and compiles a problem in the folder, and links it with the driver as ./peer. */
export function buildProgram(
  { decoder, library }: CutestInstallation,
  { name, file, params }: Case,
  driverObject: string,
  folder: string,
  optimise = '-O3',
): void {
  copyFileSync(file, join(folder, `${name}.SIF`));
  const settings = Object.entries(params).map(([key, value]) => `${key}=${value}`);
  run(folder, [decoder, ...(settings.length ? ['-param', settings.join(), '-force'] : []), `${name}.SIF`]);
  const sources = readdirSync(folder).filter((entry) => entry.endsWith('.f'));
  run(folder, [COMPILER, optimise, ...DOUBLE_LITERALS, '-w', ...sources, driverObject, library, '-o', 'peer']);
}

export function withCutest<T>(cutest: CutestInstallation, each: Case, use: (timers: CutestTimers) => T): T {
  return inScratchFolder((folder) => {
    // A solver is compiled once for all problems, so the driver's compilation is not timed.
    const driver = compileDriver(DRIVER, folder);
    const firstGradient = (): void => {
      buildProgram(cutest, each, driver, folder);
      run(folder, ['./peer', 'start']);
    };
    const problem = (): Problem => loadSif(each.file, { params: each.params, keepConstraintOrder: true });
    return use({
      firstGradient: () => secondsOf(firstGradient),
      evaluations: (onDifference) => timePeer(folder, ['./peer'], problem(), { onDifference }),
    });
  });
}
