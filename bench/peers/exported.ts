/** Problems exported to C, timed through both of their interfaces. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadSif } from 'cutegrad';
import type { Case } from '../cases.js';
import { secondsOf } from '../timing.js';
import { compileDriver } from './cutest.js';
import { inScratchFolder, run, timePeer } from './protocol.js';

const beside = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const COMPILE = [process.env.CC ?? 'cc', '-O3', '-march=native'];

export interface ExportedTimes {
  /** Seconds for each of EVALUATIONS, through the small interface. */
  readonly direct: number[];
  /** The same through CUTEst's routines, called by the very program that times Fortran. */
  readonly throughCutest: number[];
  /** Seconds from the SIF file to an object file: the command, and then the compiler. */
  readonly build: number;
}

export function timeExported({ file, params }: Case): ExportedTimes {
  return inScratchFolder((folder) => {
    const settings = Object.entries(params).flatMap(([name, value]) => ['--param', `${name}=${value}`]);
    const command = [process.execPath, beside('../../dist/cli.js'), 'export', file, ...settings];
    const build = secondsOf(() => {
      run(folder, [...command, '--to', 'c', '--name', 'P', '--out', '.']);
      run(folder, [...COMPILE, '-c', 'P.c']);
    });
    run(folder, [COMPILE[0], '-O1', '-I.', beside('exported.c'), 'P.o', '-lm', '-o', 'direct']);
    run(folder, [process.env.FC ?? 'gfortran', compileDriver(beside('cutest.f90'), folder), 'P.o', '-o', 'cutest']);
    // The driver opens this file, though nothing reads it.
    writeFileSync(join(folder, 'OUTSDIF.d'), '');
    return {
      direct: timePeer(folder, ['./direct'], loadSif(file, { params })),
      throughCutest: timePeer(folder, ['./cutest'], loadSif(file, { params, keepConstraintOrder: true })),
      build,
    };
  });
}
