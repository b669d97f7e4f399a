import { parseArgs } from 'node:util';
import { loadSif, type Problem } from 'cutegrad';
import { resolveSif } from '../src/collection/resolve.js';

/** A SIF problem at one size. */
export interface Case {
  readonly name: string;
  readonly file: string;
  readonly params: Readonly<Record<string, number>>;
}

/** Bands, grids, arrowheads, scattered and dense patterns, with and without constraints. */
const BENCHMARK = [
  'ARWHEAD@N=5000',
  'BDQRTIC@N=5000',
  'COSINE@N=10000',
  'CRAGGLVY@M=2499',
  'DIXMAANL@M=1000',
  'NONCVXU2@N=5000',
  'SPARSINE@N=5000',
  'CURLY10@N=10000',
  'TORSION1@Q=37',
  'FMINSRF2@P=75',
  'MSQRTALS@P=23',
  'BRATU2D@P=72',
  'LUKVLE1@N=10000',
  'ORTHREGD@NPTS=2500',
  'CLNLBEAM@NI=2000',
  'ELEC@NP=100',
  'SVANBERG@N=5000',
  'CVXQP1@N=10000',
  'GASOIL@NH=400',
  'DRCAVTY1@M=63',
];

/** NAME[@PARAMETER=VALUE]…, found as `loadSif` finds a name: in $MASTSIF, or in what `cutegrad fetch` brought. */
export function caseOf(text: string): Case {
  const [name, ...settings] = text.split('@');
  const params = Object.fromEntries(settings.map((setting) => setting.split('=')).map(([k, v]) => [k, Number(v)]));
  try {
    return { name, params, file: resolveSif(name) };
  } catch (error) {
    console.error((error as Error).message);
    return process.exit(2);
  }
}

/** The problems named, or else the benchmark's twenty. One of those, named alone, has the benchmark's size. */
export function casesOf(names: readonly string[] = []): Case[] {
  const sized = names.map((name) => BENCHMARK.find((listed) => listed.startsWith(`${name}@`)) ?? name);
  return (names.length ? sized : BENCHMARK).map(caseOf);
}

export function readCommandLine(): { cases: Case[]; chart?: string; only?: string[] } {
  const options = { chart: { type: 'string' }, only: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ allowPositionals: true, options });
  return { cases: casesOf(positionals), chart: values.chart, only: values.only?.split(',') };
}

export function open({ file, params }: Case): Problem {
  return loadSif(file, { params });
}
