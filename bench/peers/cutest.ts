import { copyFileSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadSif } from 'cutegrad';
import type { Case } from '../cases.js';
import { secondsOf } from '../timing.js';
import { inScratchFolder, run, timePeer, type OnDifference } from './protocol.js';

const DRIVER = fileURLToPath(new URL('cutest.f90', import.meta.url));
const COMPILE = [process.env.FC ?? 'gfortran', '-O3'];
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

export function withCutest<T>(
  { decoder, library }: CutestInstallation,
  { name, file, params }: Case,
  use: (timers: CutestTimers) => T,
): T {
  return inScratchFolder((folder) => {
    copyFileSync(file, join(folder, `${name}.SIF`));
    // A solver is compiled once for all problems, so the driver's compilation is not timed.
    run(folder, [...COMPILE, '-c', DRIVER, '-o', 'driver.o']);

    const settings = Object.entries(params).map(([key, value]) => `${key}=${value}`);
    const firstGradient = (): void => {
      run(folder, [decoder, ...(settings.length ? ['-param', settings.join(), '-force'] : []), `${name}.SIF`]);
      const sources = readdirSync(folder).filter((entry) => entry.endsWith('.f'));
      run(folder, [...COMPILE, ...DOUBLE_LITERALS, '-w', ...sources, 'driver.o', library, '-o', 'peer']);
      run(folder, ['./peer', 'start']);
    };
    return use({
      firstGradient: () => secondsOf(firstGradient),
      evaluations: (onDifference) =>
        timePeer(folder, ['./peer'], loadSif(file, { params, keepConstraintOrder: true }), onDifference),
    });
  });
}
